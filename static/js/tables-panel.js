// The tables beside a task: one column with its neighbours. The student finds the row, and can mark it with a tap.

const panel = document.getElementById("tables-panel");
const opener = document.getElementById("open-tables");
const box = panel.querySelector(".panel-table");
const table = panel.querySelector("table");
const chooser = panel.querySelector("select");
const wide = matchMedia("(min-width: 60rem)");
const KEY = "tables";
const RETRY_MS = 5000;
const FIRST_COLUMNS = { holes: "H7", shafts: "h6", grades: "IT7", hole_letters: "F", shaft_letters: "f" };
const LIKE_A_CLASS = /\b(?:[A-Z]{1,2}|[a-z]{1,2})\d{1,2}\b/g;

let tables = null;
// Sizes and not rows are remembered, because each table has its own rows.
let place = { table: "holes", columns: {}, topMm: 0, markedMm: null };
try {
  place = JSON.parse(sessionStorage.getItem(KEY)) ?? place;
} catch {
  // Storage is switched off, so the place lasts as long as the page.
}

function remember(changes) {
  Object.assign(place, changes);
  try {
    sessionStorage.setItem(KEY, JSON.stringify(place));
  } catch {
    // As above.
  }
}

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

const nameOf = ([name, detail]) => `${name} ${detail}`.trim();
const rowsShown = () => [...table.querySelectorAll("tbody tr")];

function chosenIndex(columns) {
  const named = columns.findIndex((column) => nameOf(column) === place.columns[place.table]);
  return named >= 0 ? named : Math.max(0, columns.findIndex(([name]) => name === FIRST_COLUMNS[place.table]));
}

// A table beyond ISO 286 gets its button only beside a task that needs it.
function addButtons() {
  for (const [name, { tab }] of Object.entries(tables)) {
    if (!tab || panel.querySelector(`[data-table="${name}"]`)) continue;
    const button = element("button", { type: "button" }, tab);
    button.dataset.table = name;
    panel.querySelector(".panel-tables").append(button);
  }
}

function draw() {
  if (tables && !tables[place.table]) place.table = "holes";
  for (const button of panel.querySelectorAll("[data-table]")) {
    button.setAttribute("aria-pressed", button.dataset.table === place.table);
  }
  if (!tables || panel.hidden) return;
  const { title, columns, rows, sizes, notes } = tables[place.table];
  const [chosen, count] = [chosenIndex(columns), wide.matches ? 5 : sizes ? 4 : 3];
  const first = Math.max(0, Math.min(chosen - Math.floor(count / 2), columns.length - count));
  const shown = [...columns.keys()].slice(first, first + count);
  const classOf = (index) => (index === chosen ? "chosen" : "");
  const headings = shown.map((index) => {
    const [name, detail, feature] = columns[index];
    return element("th", { scope: "col", className: `${feature} ${classOf(index)}` }, name, element("small", {}, detail));
  });
  const body = rows.map(([overMm, upToMm, cells], row) => {
    const range = element("th", { scope: "row" }, sizes?.[row] ?? `${overMm} – ${upToMm}`);
    const values = shown.map((index) => element("td", { className: classOf(index) }, cells[index]));
    return element("tr", { overMm, upToMm }, range, ...values);
  });
  table.replaceChildren(
    element("caption", { className: "visually-hidden" }, title),
    element("thead", {}, element("tr", {}, element("th", { scope: "col" }, table.dataset.corner), ...headings)),
    element("tbody", {}, ...body),
  );
  chooser.replaceChildren(...columns.map((column) => element("option", {}, nameOf(column))));
  chooser.selectedIndex = chosen;
  panel.querySelector("[data-notes]").textContent = `${title}. ${notes}`;
  markRows();
  const top = body.find((row) => row.upToMm > place.topMm) ?? body[0];
  box.scrollTop = top.offsetTop - table.tHead.offsetHeight;
}

function markRows() {
  const [overMm, upToMm] = place.markedMm ?? [0, 0];
  for (const row of rowsShown()) row.classList.toggle("marked", row.overMm < upToMm && row.upToMm > overMm);
}

function chooseColumn(index) {
  if (!chooser.options[index]) return;
  remember({ columns: { ...place.columns, [place.table]: chooser.options[index].text } });
  draw();
}

function setOpen(open) {
  panel.hidden = !open;
  opener.setAttribute("aria-expanded", open);
  document.documentElement.classList.toggle("tables-open", open);
  draw();
  if (!open) return opener.focus({ preventScroll: true });
  box.focus({ preventScroll: true });
  // The fields of the question come up from under the panel.
  document.querySelector(".paged .group.current .part")?.scrollIntoView({ block: "nearest" });
}

async function fetchTables(query) {
  const response = await fetch(panel.dataset.address + query);
  if (!response.ok) throw new Error(`The server answered ${response.status}`);
  return response.json();
}

// A teacher's task may name classes that a handbook lacks. Only what the page shows is sent, so no answer is given away.
function otherClasses() {
  const known = new Set(["holes", "shafts", "grades"].flatMap((name) => tables[name].columns.map(nameOf)));
  const places = document.querySelectorAll(".group > legend, .group > .question-text, .group > .figure text, .own-text");
  const words = [...places].map((each) => each.textContent).join(" ");
  return [...new Set(words.match(LIKE_A_CLASS))].filter((name) => !known.has(name)).sort();
}

function otherTables() {
  const names = [...document.querySelectorAll("[data-other-tables]")].flatMap((each) => each.dataset.otherTables.split(" "));
  return [...new Set(names)].sort();
}

async function load() {
  try {
    const also = otherTables().length ? `also=${otherTables().join("+")}` : "";
    tables ??= await fetchTables(also && `?${also}`);
    addButtons();
    draw();
    const others = otherClasses();
    if (others.length) tables = await fetchTables(`?classes=${others.join("+")}${also && `&${also}`}`);
    draw();
  } catch {
    setTimeout(load, RETRY_MS);
  }
  panel.querySelector("[data-failed]").hidden = Boolean(tables);
}

opener.addEventListener("click", () => setOpen(panel.hidden));
chooser.addEventListener("change", () => chooseColumn(chooser.selectedIndex));
wide.addEventListener("change", draw);
panel.addEventListener("keydown", (event) => event.key === "Escape" && setOpen(false));

panel.addEventListener("click", ({ target }) => {
  const [button, row] = [target.closest("button"), target.closest("tbody tr")];
  if (row) {
    remember({ markedMm: row.classList.contains("marked") ? null : [row.overMm, row.upToMm] });
    markRows();
  } else if (button?.dataset.table) {
    remember({ table: button.dataset.table });
    draw();
  } else if (button?.dataset.move) chooseColumn(chooser.selectedIndex + Number(button.dataset.move));
  else if (button) setOpen(false);
});

box.addEventListener("scroll", () => {
  const top = rowsShown().find((row) => row.offsetTop + row.offsetHeight / 2 > box.scrollTop + table.tHead.offsetHeight);
  // Drawing scrolls too. A wider row that holds the remembered size must not replace it.
  if (top && !panel.hidden && !(top.overMm <= place.topMm && place.topMm < top.upToMm)) remember({ topMm: top.overMm });
});

load();
