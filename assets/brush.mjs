// Selecting draws on a plot, with a mouse, a finger or the keys. Each change is a move of a drag, as a slider's is.
import { scalesOf } from "./painter/scale.mjs";
import { Cells } from "./selection.mjs";
import { steady } from "./steady.mjs";
import { settings } from "./visit.mjs";

const CONTROL = "select";
const DRAG_PIXELS = { mouse: 3, pen: 6, touch: 6 }; // a shorter move is still a click
const STEEP = 3; // a swipe with this slope or more scrolls the page, where that can scroll
const ARROWS = { ArrowRight: ["x", 1], ArrowLeft: ["x", -1], ArrowUp: ["y", 1], ArrowDown: ["y", -1] };
const CLEARING = ["Delete", "Backspace", "Escape"];

/** @type {{ frame: HTMLElement, layout: object, cells: Cells, query: string } | null} the plot as it was last shown */
let plot = null;
/** @type {{ area: HTMLElement, start: PointerEvent, held: object | null, isDrag: boolean } | null} */
let press = null;
const prepared = new WeakSet();

const chosenText = () => settings.chosen(CONTROL).split("?")[0];
const chosenBox = () => plot.cells.read(chosenText());
const clamp = (value, one, other) => Math.min(Math.max(value, Math.min(one, other)), Math.max(one, other));

/** @param {HTMLElement} element @param {number[]} across its two sides in pixels @param {number[]} up */
function place(element, [left, right], [foot, top]) {
  const style = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${foot - top}px;`;
  if (element.style.cssText !== style) element.style.cssText = style;
}

/** The cell under a pointer. Beyond the cloud's panel it is the one that stands for all further values. */
function cellAt({ clientX, clientY }) {
  const { left, top } = plot.frame.getBoundingClientRect();
  const scales = scalesOf(plot.layout, "");
  const along = (axis, pixel) => plot.cells[axis].at(scales[axis].axis.range[0] + (pixel - scales[axis].start) / scales[axis].slope);
  return { x: along("x", clientX - left), y: along("y", clientY - top) };
}

/** The plots wait for the server, so this outline leads the way. @param {import("./selection.mjs").Box} box */
function outline(box) {
  const scales = scalesOf(plot.layout, "");
  const sides = (axis) => {
    const { start, end } = scales[axis];
    if (plot.cells[axis].isWhole(box[axis])) return [start, end];
    return plot.cells[axis].borders(box[axis]).map((border) => clamp(scales[axis].at(border), start, end));
  };
  const element = plot.frame.querySelector(".brushed");
  place(element, sides("x"), sides("y"));
  element.hidden = false;
}

function hideOutlineAtRest() {
  if (plot && !press && settings.isAnswered) plot.frame.querySelector(".brushed").hidden = true;
}

/** @param {import("./selection.mjs").Box} box */
function select(box) {
  const text = plot.cells.write(box);
  if (text === chosenText()) return;
  outline(box);
  steady();
  settings.slide(CONTROL, `${text}?${plot.query}`); // the settings may have moved on since this plot was made
}

/** On a phone the sheet of controls covers the diagrams. It stays if the cloud would slide from under the finger. */
function makeRoom() {
  const handle = document.querySelector(".handle[aria-expanded=true]");
  const { scrollHeight, scrollTop, clientHeight } = document.querySelector(".stage");
  const covered = document.querySelector(".panel").offsetHeight;
  if (handle?.offsetHeight && scrollHeight - scrollTop - clientHeight >= covered) handle.click();
}

/** @param {PointerEvent} event */
function begin(event) {
  if (!event.isPrimary) return finish(); // a second finger means to zoom
  if (event.button) return;
  const [area, box] = [event.currentTarget, chosenBox()];
  press = { area, start: event, held: plot.cells.grips(area.dataset.axes, box, cellAt(event)) ? box : null, isDrag: false };
  area.setPointerCapture(event.pointerId);
  powerparts.gate.hold(true);
}

/** A finger must be able to scroll past the plot. A range of lengths, and a box that is held, need every direction. */
function meansToScroll({ area, start, held }, across, down) {
  const mayScroll = start.pointerType !== "mouse" && getComputedStyle(area).touchAction === "manipulation";
  return mayScroll && !held && Math.abs(down) > STEEP * Math.abs(across);
}

/** @param {PointerEvent} event */
function move(event) {
  const { currentTarget: area } = event;
  const { axes } = area.dataset;
  if (!press) return area.classList.toggle("grips", plot.cells.grips(axes, chosenBox(), cellAt(event)));
  if (!event.isPrimary) return;
  if (!press.isDrag) {
    const [across, down] = [event.clientX - press.start.clientX, event.clientY - press.start.clientY];
    if (Math.hypot(across, down) < (DRAG_PIXELS[event.pointerType] ?? DRAG_PIXELS.mouse)) return;
    if (meansToScroll(press, across, down)) return finish();
    press.isDrag = true;
    makeRoom();
  }
  const [{ held }, from, to] = [press, cellAt(press.start), cellAt(event)];
  select(held ? plot.cells.dragged(axes, held, from, to) : plot.cells.between(axes, from, to));
}

function release() {
  if (press && !press.isDrag) {
    const cell = cellAt(press.start);
    select(plot.cells.between(press.area.dataset.axes, cell, cell));
    makeRoom();
  }
  finish();
}

function finish() {
  press = null;
  hideOutlineAtRest();
}

/** The keys that it takes do not reach the clicker. @param {KeyboardEvent} event */
function onKey(event) {
  const { axes } = event.currentTarget.dataset;
  const [way, step] = ARROWS[event.key] ?? [];
  const isClearing = CLEARING.includes(event.key) && chosenText();
  if (event.ctrlKey || event.metaKey || event.altKey || !(isClearing || axes.includes(way))) return;
  event.preventDefault();
  event.stopPropagation();
  document.getElementById("tip").hidden = true;
  if (isClearing) settings.edit(CONTROL, "");
  else select(plot.cells.stepped(axes, chosenBox(), way, step, event.shiftKey));
}

/** @param {HTMLElement} area */
function prepare(area) {
  prepared.add(area);
  const listeners = { pointerdown: begin, pointermove: move, pointerup: release, lostpointercapture: finish, keydown: onKey };
  for (const [name, listener] of Object.entries(listeners)) area.addEventListener(name, listener);
  // Only this keeps the browser from scrolling, once a finger has begun to select.
  area.addEventListener("touchmove", (event) => press?.isDrag && event.cancelable && event.preventDefault(), { passive: false });
}

document.addEventListener("powerparts:plot", ({ target, detail: { layout } }) => {
  if (!layout.meta.cells) return;
  if (plot?.frame !== target.parentElement) press = null;
  plot = { frame: target.parentElement, layout, cells: new Cells(layout.meta.cells.strips), query: layout.meta.cells.query };
  for (const area of plot.frame.querySelectorAll(".brush")) {
    if (!prepared.has(area)) prepare(area);
    const { x, y } = scalesOf(layout, area.dataset.panel);
    place(area, [x.start, x.end], [y.start, y.end]);
  }
});
document.addEventListener("powerparts:frame", hideOutlineAtRest);
