// On a phone a sheet shows one question at a time. The others stay in the form, so saving and checking do not change.

const form = document.querySelector("[data-questions]");
const strip = document.getElementById("question-strip");
const [title, text] = document.getElementById("question-now").children;
const phone = matchMedia("(max-width: 40rem)");
const SIGNS = { empty: "", done: "●", right: "✓", wrong: "✗" };
const FIELDS = "input[name]:not([type=hidden]), textarea";

const all = (selector, within = form) => [...within.querySelectorAll(selector)];
const isOpen = (input) => !input.readOnly && !input.matches(":disabled");
const isAnswered = (part) => all(FIELDS, part).some((input) => (input.type === "radio" ? input.checked : input.value.trim()));

function stateOf(group) {
  const parts = all(".part", group);
  if (group.querySelector(".part:not(.edited) .verdict:not(.correct, .blank)")) return "wrong";
  if (all(".part:not(.edited) .verdict.correct", group).length === parts.length) return "right";
  return parts.every(isAnswered) ? "done" : "empty";
}

const firstThatIs = (state) => all(".group").findIndex((group) => stateOf(group) === state);
// On the path, one address has one task after another.
const sheet = form.dataset.keep ?? "";
let current = history.state?.sheet === sheet ? history.state.question : Math.max(0, firstThatIs("empty"));

function drawStrip(groups) {
  while (strip.children.length < groups.length) {
    strip.append(Object.assign(document.createElement("button"), { type: "button" }));
  }
  groups.forEach((group, index) => {
    const [button, state] = [strip.children[index], stateOf(group)];
    button.textContent = `${index + 1}${SIGNS[state]}`;
    button.dataset.state = state;
    button.setAttribute("aria-label", `${button.textContent}: ${strip.dataset[state]}`);
    button.setAttribute("aria-current", index === current);
  });
  strip.hidden = groups.length < 2;
  form.classList.toggle("at-end", current === groups.length - 1 || groups.every((group) => stateOf(group) !== "empty"));
}

function draw() {
  const groups = all(".group");
  current = Math.min(current, groups.length - 1);
  const group = groups[current];
  form.classList.toggle("paged", phone.matches);
  for (const each of all(".group, .task")) each.classList.toggle("current", each.contains(group));
  title.textContent = group.querySelector(":scope > legend")?.textContent ?? "";
  text.replaceChildren(...(group.querySelector(":scope > .question-text")?.cloneNode(true).childNodes ?? []));
  for (const button of all("[data-step]")) button.hidden = !groups[current + Number(button.dataset.step)];
  drawStrip(groups);
  document.dispatchEvent(new Event("questionshown"));
  // A field that takes the focus must not land under the bar, which is as high as the question's text.
  document.documentElement.style.scrollPaddingTop = `${form.querySelector(".sheet-bar").offsetHeight + 32}px`;
}

function goTo(index) {
  if (index === current) return;
  current = index;
  history.replaceState({ sheet, question: index }, ""); // for a reload; Back still leaves the sheet
  draw();
  if (!phone.matches) return;
  if (form.getBoundingClientRect().top < 0) scrollBy(0, form.getBoundingClientRect().top);
  const button = strip.children[index];
  strip.scrollLeft = button.offsetLeft - (strip.clientWidth - button.offsetWidth) / 2;
}

export function focusField(input) {
  if (!input) return;
  goTo(all(".group").indexOf(input.closest(".group")));
  input.focus();
}

export function fieldAfter(input) {
  const fields = all(`.group :is(${FIELDS})`).filter(isOpen);
  return fields.slice(fields.indexOf(input)).find((each) => each.name !== input.name);
}

form.addEventListener("click", (event) => {
  const button = event.target.closest("#question-strip button, [data-step]");
  if (!button) return;
  goTo(button.dataset.step ? current + Number(button.dataset.step) : [...strip.children].indexOf(button));
  // A screen reader goes on from the question, and no keyboard springs up over it.
  if (button.dataset.step) Object.assign(all(".group")[current], { tabIndex: -1 }).focus({ preventScroll: true });
});

// In Practice on a laptop, and in the last field anywhere, Enter is left to do what it does in any form.
form.addEventListener("keydown", (event) => {
  if (event.key !== "Enter" || !event.target.matches("input") || event.defaultPrevented || !phone.matches) return;
  const next = fieldAfter(event.target);
  if (!next) return;
  event.preventDefault();
  focusField(next);
});

// While capturing, because a script that fills a field sends an event that does not bubble.
form.addEventListener("input", () => setTimeout(() => drawStrip(all(".group"))), true);

form.addEventListener("htmx:afterSwap", (event) => {
  draw();
  const pressed = event.detail.requestConfig.triggeringEvent?.submitter;
  if (pressed?.value !== "marks" || pressed.closest(".group")) return;
  // After a check of the whole sheet, on to what needs attention.
  const waiting = [firstThatIs("wrong"), document.getElementById("early") ? firstThatIs("empty") : -1];
  goTo(waiting.find((index) => index >= 0) ?? current);
});

phone.addEventListener("change", draw);
draw();
