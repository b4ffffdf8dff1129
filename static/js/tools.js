// The tools' forms stay in place while their results are swapped, so faults are carried over to their fields here.
"use strict";

function showFaults() {
  for (const fresh of document.getElementById("faults")?.content.children ?? []) {
    const id = fresh.dataset.for;
    const slot = document.querySelector(`[data-field="${id}"] .faults`);
    if (!slot) continue;
    // Left alone when unchanged, or a screen reader would repeat it at every key.
    if (slot.textContent !== fresh.textContent) slot.replaceChildren(...fresh.childNodes);
    const input = document.getElementById(id);
    if (fresh.dataset.placeholder) input.placeholder = fresh.dataset.placeholder;
    if (slot.childElementCount) slot.closest("details")?.setAttribute("open", "");
    input?.setAttribute("aria-invalid", slot.childElementCount > 0);
    const described = [`${id}_helptext`, `${id}_error`].filter((other) => document.getElementById(other));
    input?.setAttribute("aria-describedby", described.join(" "));
  }
}

// A screen reader hears the headline of a new result, and not all of its working.
function announceResult() {
  const headlines = document.querySelectorAll("#result > :is(h2:not(.working), .figures, .notice), #result mark");
  document.getElementById("result-status").textContent = [...headlines].map((each) => each.innerText).join(". ");
}

// Scrolls the table alone: the page must not jump away from the field being typed in.
function centreMarkedCell() {
  const box = document.querySelector(".handbook-box");
  const cell = document.getElementById("marked") ?? box?.querySelector("tr.marked th, th.marked");
  if (!cell) return;
  const [outer, inner] = [box.getBoundingClientRect(), cell.getBoundingClientRect()];
  box.scrollBy(inner.left - outer.left - outer.width / 2, inner.top - outer.top - outer.height / 3);
}

document.addEventListener("htmx:afterSwap", (event) => {
  if (event.target.id !== "result") return;
  showFaults();
  announceResult();
  centreMarkedCell();
});
centreMarkedCell();
