// Marking written answers from the keyboard. The page works without it.
"use strict";

const marking = document.querySelector("[data-written]");
const earlier = [...document.querySelectorAll(".earlier-comment")];

function useAgain(button) {
  marking.elements.comment.value = button.dataset.comment;
  marking.elements.points.value = button.dataset.points;
  marking.elements.points.focus();
  marking.elements.points.select();
}

for (const button of earlier) button.addEventListener("click", () => useAgain(button));

marking?.addEventListener("keydown", (event) => {
  // By the key's place: a Czech keyboard has letters in its row of digits. AltGr comes with Ctrl, and types signs.
  const button = earlier[/^Digit(\d)$/.exec(event.code)?.[1] - 1];
  if (event.altKey && !event.ctrlKey && button) {
    event.preventDefault();
    useAgain(button);
  } else if (event.key === "Enter" && !event.shiftKey && event.target.matches("input, textarea")) {
    event.preventDefault();
    if (!event.repeat) marking.querySelector("[type=submit]").click();
  }
});
marking?.elements.points.select();
