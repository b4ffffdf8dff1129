// Draw a fit on the server's grid. The four deviation fields are the only state: the picture follows them.

const SVG = "http://www.w3.org/2000/svg";
const GRIP_HEIGHT = 22;
const GRIP_REACH = 40; // what a finger can hit is taller than what is drawn
const HATCH_PITCH = 9;
const boards = new WeakMap();

function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

function add(parent, tag, attributes = {}) {
  return parent.appendChild(set(document.createElementNS(SVG, tag), attributes));
}

// µm, or null. The server has the last word on what an answer says; this only places it.
function read(input) {
  const text = input.value.normalize("NFKC").replace(/\s/g, "").replace(/[\p{Pd}−]/gu, "-").replace(",", ".");
  const match = /^([+-]?\d*\.?\d+)(mm|[μu]m?)?$/i.exec(text);
  if (!match) return null;
  return Number((match[1] * (match[2]?.toLowerCase() === "mm" ? 1000 : 1)).toFixed(3));
}

function show(value) {
  const digits = String(Math.abs(Number(value.toFixed(3))));
  const sign = value > 0 ? "+" : value < 0 ? "−" : "";
  return sign + (document.documentElement.lang === "cs" ? digits.replace(".", ",") : digits);
}

function hatching(left, top, width, height, rising) {
  let path = "";
  for (let offset = HATCH_PITCH / 2; offset < width + height; offset += HATCH_PITCH) {
    const start = Math.max(offset - height, 0);
    const run = Math.min(offset, width) - start;
    path += `M${rising ? left + start : left + width - start} ${top + offset - start}l${rising ? run : -run} ${-run}`;
  }
  return path;
}

// `edges` are indexes into a zone's two inputs: [0] the upper edge, [1] the lower one, [0, 1] the whole zone.
class Zone {
  constructor(board, feature, root) {
    const { overhang, zoneWidth, [`${feature}Left`]: left } = board.measures;
    this.board = board;
    this.rising = feature === "hole";
    this.left = left - overhang;
    this.width = Number(zoneWidth) + 2 * overhang;
    this.inputs = ["upper", "lower"].map((edge) => root.querySelector(`input[name$="${feature}_${edge}_um"]`));
    this.symbols = this.inputs.map((input) => input.labels[0].querySelector("b").textContent);

    this.layer = add(board.svg, "g", { class: `own-zone ${feature}` });
    this.layer.classList.toggle("over-right", overhang > 0);
    this.hatch = add(this.layer, "path", { class: "own-hatch" });
    this.body = add(this.layer, "rect", { "data-own": feature, class: "own-body", x: this.left, width: this.width });
    this.grips = ["upper", "lower"].map((name, edge) => this.addGrip(`${feature}-${name}`, edge));
    this.body.addEventListener("pointerdown", (event) => this.drag(event, [0, 1]));
    // Browsers ignore `touch-action` inside an SVG, and the rest of the grid must still scroll the page.
    this.layer.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    this.inputs.forEach((input, edge) => {
      input.addEventListener("focus", () => board.select(this, [edge]));
      input.addEventListener("keydown", (event) => {
        const direction = { ArrowUp: 1, ArrowDown: -1 }[event.key];
        if (!direction) return;
        event.preventDefault();
        this.nudge([edge], direction * (event.shiftKey ? 10 : 1));
      });
    });
  }

  // A grip stands outside its edge, so that the thinnest zone has two and a finger does not hide the edge.
  addGrip(name, edge) {
    const grip = add(this.layer, "g", { "data-grip": name, class: "own-grip" });
    const box = (height) => ({ x: this.left, y: edge ? 0 : -height, width: this.width, height });
    add(grip, "rect", { ...box(GRIP_REACH), class: "own-reach" });
    add(grip, "rect", { ...box(GRIP_HEIGHT), class: "own-tab", rx: 4 });
    add(grip, "text", { x: this.left + this.width / 2, y: edge ? 15.5 : -6.5 });
    grip.addEventListener("pointerdown", (event) => this.drag(event, [edge]));
    return grip;
  }

  // An edge that is not set yet waits near the other one, or near the zero line.
  values() {
    const [upper, lower] = this.inputs.map(read);
    const half = Math.ceil(this.board.reach / 8);
    return [upper ?? (lower ?? -half) + 2 * half, lower ?? (upper ?? half) - 2 * half];
  }

  draw() {
    const typed = this.inputs.map(read);
    const ys = this.values().map((value) => this.board.y(value));
    const [top, height] = [Math.min(...ys), Math.abs(ys[0] - ys[1])];
    this.layer.classList.toggle("unset", typed.includes(null));
    set(this.body, { y: top, height: Math.max(height, 0.5) });
    set(this.hatch, { d: hatching(this.left, top, this.width, height, this.rising) });
    this.grips.forEach((grip, edge) => {
      set(grip, { transform: `translate(0 ${ys[edge]})` });
      grip.classList.toggle("selected", this.board.zone === this && this.board.edges.includes(edge));
      grip.lastChild.textContent = `${this.symbols[edge]} ${typed[edge] === null ? "?" : show(typed[edge])}`;
    });
  }

  // A dragged edge pushes the other ahead of it, so that the upper one stays the upper one.
  move(edges, from, by) {
    const reach = this.board.reach;
    const room = edges.length === 2 ? 0 : 1;
    const highest = reach - (edges[0] ? room : 0) - Math.max(...edges.map((edge) => from[edge]));
    const lowest = (edges[0] ? 0 : room) - reach - Math.min(...edges.map((edge) => from[edge]));
    const shift = Math.min(Math.max(by, lowest), highest);
    for (const edge of edges) this.write(edge, from[edge] + shift);
    const other = 1 - edges[0];
    if (room && read(this.inputs[other]) !== null) {
      const beside = from[edges[0]] + shift + (other ? -1 : 1);
      this.write(other, (other ? Math.min : Math.max)(from[other], beside));
    }
  }

  write(edge, value) {
    const input = this.inputs[edge];
    if (read(input) === value) return;
    input.value = show(value);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  }

  // As in typing, no other field changes. An empty one starts from the zero line.
  nudge(edges, by) {
    for (const edge of edges) this.write(edge, (read(this.inputs[edge]) ?? 0) + by);
  }

  drag(start, edges) {
    if (start.button || this.inputs[0].matches(":disabled")) return;
    start.preventDefault();
    const target = start.currentTarget;
    const from = this.values().map((value) => this.board.within(value));
    const startUm = this.board.valueAt(start);
    const moved = (event) => this.move(edges, from, Math.round(this.board.valueAt(event) - startUm));
    const ended = () => {
      target.removeEventListener("pointermove", moved);
      this.inputs[edges[0]].dispatchEvent(new Event("change", { bubbles: true }));
    };
    this.board.select(this, edges);
    target.setPointerCapture(start.pointerId);
    target.addEventListener("pointermove", moved);
    target.addEventListener("lostpointercapture", ended, { once: true });
  }
}

class Board {
  constructor(root) {
    const ruler = root.closest(".group").querySelector("[data-reach]");
    while (ruler.nextSibling) ruler.nextSibling.remove();
    this.svg = ruler.ownerSVGElement;
    this.measures = ruler.dataset;
    this.reach = Number(ruler.dataset.reach);
    [this.top, this.bottom] = [ruler.y1.baseVal.value, ruler.y2.baseVal.value];
    this.readout = root.querySelector("[data-selected]");
    this.zones = ["hole", "shaft"].map((feature) => new Zone(this, feature, root));
    this.select(this.zones[0], [0]);
    for (const button of root.querySelectorAll("[data-nudge]")) {
      button.addEventListener("click", () => this.zone.nudge(this.edges, Number(button.dataset.nudge)));
    }
    // Captured, so that an event that does not bubble is seen too.
    root.addEventListener("input", () => this.draw(), true);
  }

  within(value) {
    return Math.min(Math.max(value, -this.reach), this.reach);
  }

  y(value) {
    return this.top + ((this.reach - this.within(value)) / (2 * this.reach)) * (this.bottom - this.top);
  }

  valueAt(event) {
    const { y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
    return this.reach - ((y - this.top) / (this.bottom - this.top)) * 2 * this.reach;
  }

  select(zone, edges) {
    Object.assign(this, { zone, edges });
    this.draw();
  }

  draw() {
    for (const zone of this.zones) zone.draw();
    this.readout.textContent = this.edges.map((edge) => this.zone.grips[edge].textContent).join(", ");
  }
}

function start() {
  for (const root of document.querySelectorAll("[data-draw-fit]")) {
    if (!root.querySelector("[data-nudge]")) continue; // a marked drawing cannot be changed
    if (!boards.has(root)) boards.set(root, new Board(root));
    boards.get(root).draw();
  }
}

start();
document.addEventListener("htmx:load", start);
// Going back refills the fields without an event.
addEventListener("pageshow", start);
