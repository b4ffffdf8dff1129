// A button that fills the projector with one element. It stays hidden where the browser cannot do that.
"use strict";

for (const button of document.querySelectorAll("[data-full-screen]")) {
  button.hidden = !document.fullscreenEnabled;
  button.addEventListener("click", () => document.getElementById(button.dataset.fullScreen).requestFullscreen());
}
