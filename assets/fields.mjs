// The boxes and sliders. They are the browser's own inputs, read through its `input` and `change` events.

/** @type {WeakMap<HTMLInputElement, string>} what each box held when it was last filled or sent */
const agreed = new WeakMap();

const LONGEST_TEXT = 5000; // the server refuses far less with its reason, and far more without one

const newInput = (properties) => Object.assign(document.createElement("input"), properties);

/** Colour the track up to the thumb. @param {HTMLInputElement} slider */
function tint(slider) {
  const { valueAsNumber: position, min, max } = slider;
  slider.style.setProperty("--share", (position - min) / (max - min));
}

/** Some browsers drop the line breaks of a pasted column, which joins its numbers. @param {ClipboardEvent} event */
function pasteOnOneLine(event) {
  const text = event.clipboardData.getData("text");
  if (!/[\r\n]/.test(text)) return;
  event.preventDefault();
  // Unlike a new value, this counts as typing, so `change` follows and Undo works.
  document.execCommand("insertText", false, text.trim().replace(/\s*[\r\n]\s*/g, "; "));
}

/** @param {HTMLElement} control @returns {HTMLInputElement} its box, which is made on first use */
function boxOf(control) {
  const found = control.querySelector(".box input");
  if (found) return found;
  const box = newInput({ type: "text", name: control.dataset.control, autocomplete: "off", spellcheck: false });
  box.addEventListener("change", () => {
    agreed.set(box, box.value);
    powerparts.gate.edit(box.name, box.value.slice(0, LONGEST_TEXT));
  });
  box.addEventListener("paste", pasteOnOneLine);
  control.querySelector(".box").append(box);
  return box;
}

/** @param {HTMLElement} control @returns {HTMLInputElement} its slider, likewise */
function sliderOf(control) {
  const track = control.querySelector(".track");
  if (track.firstChild) return track.firstChild;
  const slider = newInput({ type: "range", min: track.dataset.min, max: track.dataset.max });
  slider.setAttribute("aria-label", [...control.querySelector(".name").children].map((part) => part.textContent).join(" "));
  slider.addEventListener("pointerdown", () => powerparts.gate.hold(true));
  slider.addEventListener("input", () => {
    tint(slider);
    powerparts.gate.edit(control.dataset.control, slider.valueAsNumber, [Number(slider.min), Number(slider.max)]);
  });
  track.append(slider);
  return slider;
}

/** @param {Element} element */
function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== value) element.setAttribute(name, value);
}

/**
 * Show a control's value from a frame.
 * @param {HTMLElement} control
 * @param {{ box: string, slider?: number }} state
 * @param {{ keepText: boolean, keepThumb: boolean, refused: boolean, placeholder: string }} options
 */
function fill(control, state, { keepText, keepThumb, refused, placeholder }) {
  const box = boxOf(control);
  // Only a new value is written, so that a frame does not wipe what is being typed.
  if (!keepText && agreed.get(box) !== state.box) {
    agreed.set(box, state.box);
    box.value = state.box;
  }
  setAttribute(box, "aria-invalid", String(refused));
  setAttribute(box, "placeholder", placeholder);
  if (state.slider === undefined) return;
  const slider = sliderOf(control);
  if (!keepThumb && slider.valueAsNumber !== state.slider) slider.valueAsNumber = state.slider;
  tint(slider);
  setAttribute(slider, "aria-valuetext", state.box);
}

for (const letGo of ["pointerup", "pointercancel", "contextmenu", "blur"]) {
  addEventListener(letGo, () => powerparts.gate.hold(false));
}

powerparts.fillField = fill;
