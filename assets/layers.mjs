// Which layers of a plot show, and what `hide` keeps back. `teaching.css` does the same for the words.
const LIMIT_LAYERS = ["limit", "normal", "meangamma", "band"];
const CURVES = ["exact", ...LIMIT_LAYERS];

export const isHeldBack = () => document.body.dataset.hide === "1";
export const arePlotsCovered = () => isHeldBack() && document.body.dataset.withheld === "plots";

/** @param {string} layer @param {boolean} isSwitchedOn */
export function showsLayer(layer, isSwitchedOn) {
  if (isHeldBack() && CURVES.includes(layer)) return false;
  return isSwitchedOn && !(document.body.dataset.limits === "none" && LIMIT_LAYERS.includes(layer));
}

/** A plot is covered if it is the answer itself, or if only its axes would be left. */
document.addEventListener("powerparts:plot", ({ target, detail: { data } }) => {
  const hasSomethingLeft = data.some(({ visible, meta }) => visible && meta !== "tolerance");
  target.closest(".plot").classList.toggle("covered", arePlotsCovered() || (isHeldBack() && !hasSomethingLeft));
});
document.addEventListener("click", ({ target }) => target.closest(".covered .frame") && document.querySelector(".reveal").click());

powerparts.showsLayer = showsLayer;
