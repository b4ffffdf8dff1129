// Changed settings are not lost on the way to another page: a draft's are saved first, and any other's ask.

const form = document.getElementById("policy");
let unsaved = "unsaved" in form.dataset;

// Only a saved form is answered with a redirect. Otherwise it is sent again in the open, to show what is wrong.
async function saveAndThen(event, goOn) {
  if (!unsaved || !("draft" in form.dataset)) return;
  event.preventDefault();
  if (!form.reportValidity()) return;
  const reply = await fetch(location.pathname, { method: "POST", body: new FormData(form), redirect: "manual" });
  unsaved = false;
  if (reply.type === "opaqueredirect") goOn();
  else form.submit();
}

form.addEventListener("input", () => (unsaved = true));

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]:not([href^='#'])");
  if (link && !event.ctrlKey && !event.metaKey && !event.shiftKey) saveAndThen(event, () => link.click());
});

// While capturing, so that site.js does not take the second sending for a double click.
document.addEventListener(
  "submit",
  (event) => {
    if (event.target === form) unsaved = false;
    else saveAndThen(event, () => event.target.requestSubmit(event.submitter));
  },
  true,
);

addEventListener("beforeunload", (event) => unsaved && event.preventDefault());
