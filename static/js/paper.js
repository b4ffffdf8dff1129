// Printing, and typing in papers from the keyboard. Both pages work without it.
"use strict";

if (document.querySelector("[data-print-now]")) {
  // Coming back to this page, or reloading it, must not print again.
  const address = new URL(location);
  address.searchParams.delete("now");
  history.replaceState(null, "", address);
  addEventListener("load", () => window.print());
}

document.querySelector("[data-print-options]")?.addEventListener("change", (event) => event.currentTarget.submit());

document.querySelector("[data-jump]")?.addEventListener("keydown", (event) => {
  if (event.key !== "Enter") return;
  event.preventDefault();
  event.target.form.submit();
});

function typeInPaper(form) {
  const inputs = [...form.querySelectorAll("input:not([type=hidden])")];
  const named = (name) => inputs.filter((input) => input.name === name);
  const names = [...new Set(inputs.map((input) => input.name))];

  function focus(name) {
    const input = named(name).find((option) => option.checked) ?? named(name)[0];
    input.focus();
    input.select();
  }

  form.addEventListener("keydown", (event) => {
    const input = event.target;
    if (!inputs.includes(input)) return;
    const next = names[names.indexOf(input.name) + 1];
    // By the key's place: a Czech keyboard has letters in its row of digits.
    const digit = /^(?:Digit|Numpad)(\d)$/.exec(event.code)?.[1];
    if (event.key === "Enter") {
      event.preventDefault();
      if (event.repeat) return;
      if (next && !event.ctrlKey && !event.metaKey) focus(next);
      else form.requestSubmit();
    } else if (input.type === "radio" && digit && !event.ctrlKey && !event.metaKey && !event.altKey) {
      const options = named(input.name);
      if (digit > options.length) return;
      event.preventDefault();
      options.forEach((option, index) => (option.checked = index + 1 === Number(digit)));
      focus(input.name);
    }
  });
  focus((form.querySelector("[aria-invalid=true]") ?? inputs[0]).name);
}

document.querySelectorAll("[data-paper-entry]").forEach(typeInPaper);
