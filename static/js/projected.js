// A projected example is set as large as fits the screen, also once its mistake is shown.

const SMALLEST_PX = 12;
const example = document.querySelector(".projected");
const reveal = example.querySelector(".reveal");

function fit() {
  example.style.fontSize = "";
  const wasOpen = reveal.open;
  reveal.open = true;
  // The worked solution below it is for scrolling to.
  const bottom = () => example.querySelector(":scope > details > summary").getBoundingClientRect().bottom + scrollY;
  let size = parseFloat(getComputedStyle(example).fontSize);
  while (innerWidth > innerHeight && bottom() > innerHeight - 16 && size > SMALLEST_PX) {
    size -= 0.5;
    example.style.fontSize = `${size}px`;
  }
  reveal.open = wasOpen;
}

for (const event of ["load", "resize"]) addEventListener(event, fit);
