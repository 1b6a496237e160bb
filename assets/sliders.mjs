// A slider, which is the browser's own input in a control's track.
import { onMeantMoves } from "./touch.mjs";

export const ARROWS = { ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1 };

/** Colour the track up to the thumb. @param {HTMLInputElement} slider */
export function tint(slider) {
  const { valueAsNumber: position, min, max } = slider;
  slider.style.setProperty("--share", (position - min) / (max - min));
}

/** @param {HTMLElement} control @param {() => void} moved @returns {HTMLInputElement} */
export function newSlider(control, moved) {
  const track = control.querySelector(".track");
  const slider = Object.assign(document.createElement("input"), { type: "range", min: track.dataset.min, max: track.dataset.max });
  const words = control.querySelectorAll(".name > :is(b, small)");
  slider.setAttribute("aria-label", [...words].map((part) => part.textContent).join(" "));
  slider.addEventListener("pointerdown", () => powerparts.gate.hold(true));
  const slide = () => {
    tint(slider);
    moved();
  };
  onMeantMoves(slider, slide, () => tint(slider));
  track.append(slider);
  return slider;
}

for (const letGo of ["pointerup", "pointercancel", "contextmenu", "blur"]) {
  addEventListener(letGo, () => powerparts.gate.hold(false));
}
