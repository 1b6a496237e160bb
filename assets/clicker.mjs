// The keys of a lecture. A clicker cannot move the focus, so they work wherever that has been left.
import { showCode } from "./sharing.mjs";
import { settings } from "./visit.mjs";

const press = (selector) => () => document.querySelector(selector).click();
const [next, back] = [press("[data-tour=next]"), press("[data-tour=back]")];

/** @type {Record<string, () => void>} */
const KEYS = {
  pagedown: next,
  pageup: back,
  arrowright: next,
  arrowleft: back,
  " ": press("[data-action=play]"),
  s: press("[data-action=step]"),
  r: press("[data-action=resample]"),
  q: showCode,
  escape: press("[data-action=leave]"),
};
const PAGE_KEYS = ["pagedown", "pageup"];
const ARROWS = ["arrowright", "arrowleft"];

const isPresenting = () => settings.chosen("present") === "1";
const isOnTour = () => Number(settings.chosen("scene")) > 0;
const openDialogs = () => [...document.querySelectorAll("dialog[open]")];

/** Whether a key means something where the focus is. @param {string} key @param {Element} focus */
function isTaken(key, focus) {
  if (PAGE_KEYS.includes(key)) return false;
  if (openDialogs().length) return ![...ARROWS, "q"].includes(key);
  if (!focus.getClientRects().length) return false;
  if (focus.matches("[type=range]")) return ARROWS.includes(key);
  if (focus.matches("input")) return settings.isTyping && [...ARROWS, " "].includes(key);
  return focus.matches("button") && key === " ";
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const key = event.key?.toLowerCase(); // a browser that fills a box in sends none
  const applies = isPresenting() || (isOnTour() && PAGE_KEYS.includes(key));
  if (!applies || !KEYS[key] || event.ctrlKey || event.metaKey || event.altKey || isTaken(key, event.target)) return;
  event.preventDefault();
  const wasShowingCode = document.getElementById("hall-code").open;
  for (const dialog of openDialogs()) dialog.close();
  if (event.target.matches("[type=text]")) event.target.blur();
  if (!(key === "q" && wasShowingCode)) KEYS[key]();
}

/** Only the Tab key leaves the focus on a button, a slider or a plot, which then keeps Space or the arrows for itself. */
function releaseFocus() {
  const focus = document.activeElement;
  if (isPresenting() && focus.matches("button, [type=range], .brush") && !focus.closest("dialog")) focus.blur();
}

document.addEventListener("keydown", onKey);
document.addEventListener("pointerup", releaseFocus, true);
document.addEventListener("click", ({ detail: clicks }) => clicks && releaseFocus(), true); // a tap focuses only now
