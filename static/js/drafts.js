// Typing that the server has not confirmed yet, kept so that it outlives a reload or a new sign-in.
// It lives in this tab only, and goes when it is saved, on signing out, and when anyone else signs in.

const PREFIX = "draft ";
const own = `${PREFIX}${document.querySelector('meta[name="student"]').content} `;

// A browser may forbid storage; the sheet then only loses this safety net.
function withStorage(use) {
  try {
    return use(sessionStorage);
  } catch {
    return null;
  }
}

function forget(unwanted) {
  withStorage((storage) => Object.keys(storage).filter(unwanted).forEach((key) => storage.removeItem(key)));
}

export function readDraft(attempt) {
  return withStorage((storage) => JSON.parse(storage.getItem(own + attempt)));
}

// Gives true if it worked. No draft removes the kept one.
export function keepDraft(attempt, draft) {
  return withStorage((storage) => {
    if (draft) storage.setItem(own + attempt, JSON.stringify(draft));
    else storage.removeItem(own + attempt);
    return true;
  });
}

forget((key) => key.startsWith(PREFIX) && !key.startsWith(own));
