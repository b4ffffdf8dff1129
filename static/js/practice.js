// Keeps the answers of a practice task through a reload, a switch of language and a slow reply.
// They stay in this tab only, because school computers are shared.
"use strict";

(() => {
  const form = document.querySelector("form[data-keep]");
  if (!form) return;
  const key = "answers " + form.dataset.keep;
  const inputs = () => [...form.querySelectorAll("#result :is(input, select)[name]:not([type=hidden], [readonly])")];
  let kept = { answers: {}, checked: false };
  let opened = [];
  let restoring = false;

  function keep(checked) {
    const answered = inputs().filter((input) => input.type !== "radio" || input.checked);
    kept = { answers: Object.fromEntries(answered.map((input) => [input.name, input.value])), checked };
    try {
      sessionStorage.setItem(key, JSON.stringify(kept));
    } catch {
      // Storage is switched off or full; the page itself still holds the answers.
    }
  }

  function restore() {
    restoring = true;
    for (const input of inputs()) {
      const text = kept.answers[input.name];
      const isRadio = input.type === "radio";
      if (text === undefined || (isRadio ? input.checked || input.value !== text : input.value === text)) continue;
      if (isRadio) input.checked = true;
      else input.value = text;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
    restoring = false;
  }

  form.addEventListener("input", (event) => {
    // A verdict must not stand beside a value that it was not given for.
    event.target.closest(".part")?.classList.add("edited");
    event.target.removeAttribute("aria-invalid");
    if (!restoring) keep(false);
  });
  form.addEventListener("htmx:beforeRequest", (event) => {
    // A reload repeats a check, so asking for a hint must not pass for one.
    const isHint = event.detail.requestConfig.triggeringEvent?.submitter?.name === "hint";
    keep(isHint ? kept.checked : true);
  });
  form.addEventListener("htmx:beforeSwap", () => {
    opened = [...form.querySelectorAll("details[id][open]")].map((details) => details.id);
  });
  form.addEventListener("htmx:afterSwap", () => {
    for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
    restore();
    const news = form.querySelector("[data-announce]");
    if (news) document.getElementById("announce").textContent = news.textContent;
  });

  // After every deferred script, so that htmx and a picture's own script are listening.
  window.addEventListener("load", () => {
    try {
      kept = JSON.parse(sessionStorage.getItem(key)) ?? kept;
    } catch {
      return;
    }
    restore();
    if (kept.checked && Object.values(kept.answers).some(Boolean)) form.querySelector("#check-all").click();
  });
})();
