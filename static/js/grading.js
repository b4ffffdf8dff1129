// The teacher's results pages. Each works without this.
"use strict";

// The dashboard's refresh: htmx gives the focus back by id, and this keeps the rest as the teacher left it.
{
  const isPoll = (event) => event.detail.requestConfig?.elt.id === "live";
  const topOf = (element) => element.getBoundingClientRect().top;
  let left = null;

  // What must not move when the lists above it grow: the focused element, else the one nearest the window's middle.
  function readingPlace() {
    if (document.getElementById("live").getBoundingClientRect().bottom > 0) return null;
    const visible = [...document.querySelectorAll("#marks [id], #marks-out")].filter(
      (element) => topOf(element) > 0 && topOf(element) < innerHeight && !element.closest("details:not([open]) > ul"),
    );
    const offMiddle = (element) => Math.abs(topOf(element) - innerHeight / 2);
    if (visible.includes(document.activeElement)) return document.activeElement;
    return visible.sort((one, other) => offMiddle(one) - offMiddle(other))[0];
  }

  document.addEventListener("htmx:beforeRequest", (event) => {
    const resting = document.hidden || document.getElementById("keep-live")?.checked === false;
    if (isPoll(event) && resting) event.preventDefault();
  });

  document.addEventListener("htmx:beforeSwap", (event) => {
    if (!isPoll(event) || !event.detail.shouldSwap) return;
    // The session has ended, and this is the sign-in page.
    if (new URL(event.detail.xhr.responseURL).pathname !== location.pathname) {
      event.preventDefault();
      return location.reload();
    }
    const anchor = readingPlace();
    left = {
      open: [...document.querySelectorAll("main details[id]")].map((details) => [details.id, details.open]),
      gridScroll: document.getElementById("grid")?.scrollLeft,
      focus: document.activeElement.id,
      anchor: anchor?.id,
      anchorTop: anchor && topOf(anchor),
    };
  });

  document.addEventListener("htmx:afterSwap", () => {
    if (!left) return;
    for (const [id, open] of left.open) document.getElementById(id)?.toggleAttribute("open", open);
    document.getElementById("grid")?.scrollTo({ left: left.gridScroll });
    // Again, for a link in a list that has only just been opened.
    document.getElementById(left.focus)?.focus({ preventScroll: true });
    const anchor = left.anchor && document.getElementById(left.anchor);
    if (anchor) scrollBy(0, topOf(anchor) - left.anchorTop);
    left = null;
  });
}

// A student's sheet: the arrow keys go to the neighbours, and leaving never drops what was typed unasked.
{
  let sent = null;

  document.addEventListener("keydown", (event) => {
    const relation = { ArrowLeft: "prev", ArrowRight: "next" }[event.key];
    const modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
    if (!relation || modified || event.target.closest("input, textarea, select")) return;
    document.querySelector(`a[rel=${relation}]`)?.click();
  });

  document.addEventListener("submit", (event) => (sent = event.target));

  addEventListener("beforeunload", (event) => {
    const comment = document.querySelector(".sheet-form textarea");
    if (comment && comment.form !== sent && comment.value !== comment.defaultValue) event.preventDefault();
  });

  // `autofocus` is ignored when the address has a fragment.
  addEventListener("load", () => {
    const form = document.querySelector("[data-first-focus]");
    const input = form?.querySelector("[aria-invalid]") ?? form?.querySelector("input[type=text]");
    input?.focus();
    input?.select();
  });
}
