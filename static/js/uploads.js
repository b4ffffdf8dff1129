// A chosen file: refuse a large one before it is sent, and show a picture at once.
"use strict";

document.addEventListener("change", ({ target: input }) => {
  if (!input.matches("[data-most-bytes]")) return;
  input.parentElement.querySelector(".errorlist")?.remove();
  // The server would drop the whole form with it, and all that was typed.
  if (input.files[0]?.size > Number(input.dataset.mostBytes)) {
    input.value = "";
    const fault = Object.assign(document.createElement("p"), { className: "errorlist", role: "alert" });
    fault.textContent = input.dataset.tooLarge;
    input.after(fault);
  }
  const shown = document.getElementById("chosen-picture");
  if (!shown || !input.files[0]) return;
  const reader = new FileReader();
  reader.onload = () => {
    const image = Object.assign(new Image(), { alt: input.files[0].name, src: reader.result });
    image.onload = () => shown.replaceChildren(image);
  };
  reader.readAsDataURL(input.files[0]);
});
