// Counts down from the server's word on how long is left. The device's own date is never read.

const SHOWN_FROM_S = 10.5 * 3600;
const NEARLY_UP_S = 120;

export class Timer {
  constructor(element) {
    this.element = element;
    setInterval(() => this.draw(), 250);
  }

  set(secondsLeft) {
    this.end = secondsLeft === null ? Infinity : performance.now() + 1000 * secondsLeft;
    this.draw();
  }

  get secondsLeft() {
    return Math.max(0, (this.end - performance.now()) / 1000);
  }

  get isNearlyUp() {
    return this.secondsLeft < NEARLY_UP_S;
  }

  get isShown() {
    return this.secondsLeft < SHOWN_FROM_S;
  }

  draw() {
    this.element.hidden = !this.isShown;
    if (!this.isShown) return;
    const left = Math.floor(this.secondsLeft);
    const [hours, minutes, seconds] = [Math.floor(left / 3600), Math.floor(left / 60) % 60, left % 60];
    const two = (value) => String(value).padStart(2, "0");
    this.element.lastElementChild.textContent = `${hours ? `${hours}:${two(minutes)}` : minutes}:${two(seconds)}`;
    this.element.classList.toggle("nearly-up", this.isNearlyUp);
  }
}
