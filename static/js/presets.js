// Choosing homework or test shows its preset in the form. Without this script the server applies it on saving.

const presets = JSON.parse(document.getElementById("presets").textContent);
const fields = document.getElementById("policy").elements;

for (const option of fields.mode) {
  option.addEventListener("change", () => {
    for (const [name, value] of Object.entries(presets[option.value])) fields[name].value = value ?? "";
    fields.preset_shown.value = option.value;
  });
}
