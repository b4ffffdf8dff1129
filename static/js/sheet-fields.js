// Read, fill and annotate the answer fields by name, whether typed or chosen.

const form = document.getElementById("sheet");
export const inputs = [...form.querySelectorAll("#answers input[name], #answers textarea")];
export const names = [...new Set(inputs.map((input) => input.name))];

export const valueOf = (name) => (form.elements[name].value.trim() ? form.elements[name].value : "");

export function fill(name, text) {
  if (valueOf(name) === text) return;
  for (const input of inputs.filter((each) => each.name === name)) {
    if (input.type === "radio") input.checked = input.value === text;
    else input.value = text;
    input.dispatchEvent(new Event("input")); // for a drawing that follows its fields
  }
  note(name, "");
}

export function note(name, text) {
  const line = Object.assign(document.createElement("p"), { className: "verdict unreadable", textContent: text });
  document.getElementById(`${name}-note`)?.replaceChildren(...(text ? [line] : []));
  document.getElementById(name)?.setAttribute("aria-invalid", Boolean(text));
}

export function labelOf(name, value) {
  const option = inputs.find((input) => input.type === "radio" && input.name === name && input.value === value);
  return option ? option.labels[0].textContent.trim() : value;
}

// What the server sent, whatever was typed before the script ran.
export function asRendered() {
  const filled = inputs.filter((input) => (input.type === "radio" ? input.defaultChecked : input.defaultValue.trim()));
  return Object.fromEntries([...names.map((name) => [name, ""]), ...filled.map((one) => [one.name, one.defaultValue])]);
}
