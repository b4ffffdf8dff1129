// The lists type into the box, and follow what is typed there.
"use strict";

const box = document.getElementById("q");
const pickers = document.getElementById("pickers");

function typeIntoBox(commonFit) {
  const picked = new FormData(pickers);
  const classes = ["hole", "shaft"]
    .filter((feature) => picked.get(`${feature}_letter`))
    .map((feature) => picked.get(`${feature}_letter`) + picked.get(`${feature}_grade`));
  box.value = `${picked.get("size")} ${commonFit || classes.join("/")}`.trim();
  box.dispatchEvent(new Event("input", { bubbles: true }));
}

pickers.addEventListener("input", () => typeIntoBox());
pickers.addEventListener("submit", (event) => {
  event.preventDefault();
  typeIntoBox(event.submitter?.value);
});

document.addEventListener("htmx:afterSwap", () => {
  const fresh = document.getElementById("lists-now");
  const lists = document.getElementById("lists");
  if (fresh && !lists.contains(document.activeElement)) lists.replaceChildren(fresh.content.cloneNode(true));
});
