// One plot on the canvas, which glides from each figure to the next.
import { labels, namesOf } from "./labels.mjs";
import { arrange, withPinnedTitles } from "./painter/arrange.mjs";
import { paint } from "./painter/canvas.mjs";
import { glide } from "./painter/glide.mjs";
import { canPaint, sceneOf } from "./painter/scene.mjs";

const STEP_MS = 180; // the glide after a click or a typed value
const DRAG_MS = [100, 400]; // the shortest and the longest glide of a drag
const OVERLAP = 2; // a glide outlasts the usual wait for the next frame, so that a late one causes no halt
const LOOK_MS = 60; // between two looks at whether all is still
const PATIENCE_MS = 500; // between two refinements, after which the plot rests meanwhile
const calm = matchMedia("(prefers-reduced-motion: reduce)");

/** @typedef {import("./painter/arrange.mjs").Figure} Figure */
/**
 * @typedef {object} Motion what has brought a new figure
 * @property {"none" | "step" | "drag" | "play"} kind
 * @property {boolean} [isGlimpse] the frame will hardly show, so the names of its curves may stay where they are
 * @property {number} [pause] of Play, in milliseconds
 */

const evenly = (share) => share;
const slowing = (share) => 1 - (1 - share) ** 3;

export class PaintedPlot {
  /** @type {Figure | null} as it is on screen, with its names and titles placed */
  figure = null;
  element;
  #canvas;
  #colour;
  #bare = null; // the figure before its names are placed
  #places = null; // of those names along their curves
  #pinnedNames = []; // the same names, fixed to the panel rather than to its axes
  #scene = null; // as last painted
  #shownAt = -Infinity;
  #meanWait = DRAG_MS[0]; // between the frames of a drag
  turn = 0; // work for an earlier figure stops when this has moved on

  /** @param {HTMLElement} element @param {(name: string) => string} colour of a CSS variable */
  constructor(element, colour) {
    [this.element, this.#colour] = [element, colour];
    this.#canvas = element.parentElement.querySelector(":scope > canvas");
  }

  /** @param {Figure} figure @param {Motion} motion */
  show(figure, motion) {
    figure.layout.annotations ??= [];
    if (!figure.layout.scene) arrange(figure);
    const hasSameNames = this.#places && namesOf(figure) === namesOf(this.#bare);
    this.#bare = figure;
    const isRunning = motion.kind === "drag" || motion.kind === "play";
    if (motion.isGlimpse && hasSameNames) this.#finish(this.#pinnedNames);
    else this.placeNames(isRunning ? this.#places : null);
    if (canPaint(figure)) this.#glide(motion, isRunning);
    else {
      this.#scene = null;
      this.cannotPaint(++this.turn);
    }
    this.#shownAt = performance.now();
    this.element.dispatchEvent(new CustomEvent("powerparts:plot", { bubbles: true, detail: figure }));
  }

  clear() {
    this.turn++;
  }

  /** @param {object | null} heldPlaces those to keep while they are tolerable */
  placeNames(heldPlaces) {
    if (this.#bare.layout.scene) {
      [this.figure, this.#places] = [this.#bare, null];
      return;
    }
    const { annotations, pinned, places } = labels(this.#bare, this.#colour, heldPlaces);
    [this.#places, this.#pinnedNames] = [places, pinned];
    this.#finish(annotations);
  }

  #finish(names) {
    const { data, layout } = this.#bare;
    this.figure = withPinnedTitles({ data, layout: { ...layout, annotations: [...layout.annotations, ...names] } });
  }

  #timing({ kind, pause }) {
    if (kind === "none" || calm.matches || !this.#scene) return { duration: 0, ease: evenly };
    if (kind === "step") return { duration: STEP_MS, ease: slowing };
    if (kind === "play") return { duration: 1.1 * pause + DRAG_MS[0] / 2, ease: slowing };
    const wait = performance.now() - this.#shownAt;
    if (wait < 4 * DRAG_MS[1]) this.#meanWait += (Math.min(wait, DRAG_MS[1]) - this.#meanWait) / 4;
    return { duration: Math.min(Math.max(OVERLAP * this.#meanWait, DRAG_MS[0]), DRAG_MS[1]), ease: evenly };
  }

  #glide(motion, namesAreHeld) {
    const [turn, target] = [++this.turn, sceneOf(this.figure)];
    const { duration, ease } = this.#timing(motion);
    const sceneAt = duration ? glide(this.#scene, target) : () => target;
    const began = performance.now() - 8; // half a frame of the display, so that the first picture has moved
    const step = (now) => {
      if (turn !== this.turn) return;
      const share = duration ? Math.min(Math.max(now - began, 1) / duration, 1) : 1;
      this.#scene = sceneAt(ease(share));
      paint(this.#canvas, this.#scene);
      this.setSurface("canvas");
      if (share < 1) requestAnimationFrame(step);
      else this.#whenStill(turn, namesAreHeld);
    };
    requestAnimationFrame(step);
  }

  /** Names that have kept their places during a drag glide to those of the link. */
  async #whenStill(turn, namesAreHeld) {
    this.afterGlide();
    if (!(await this.stillness(turn))) return;
    if (namesAreHeld && this.#releaseNames()) this.#glide({ kind: "step" }, false);
    else await this.atRest(turn);
  }

  // These three are for a plot that has more than the canvas.
  afterGlide() {}
  atRest() {}
  cannotPaint() {}

  /** @returns {Promise<boolean>} false if another figure came first */
  async stillness(turn) {
    for (;;) {
      await new Promise((resume) => setTimeout(resume, LOOK_MS));
      if (turn !== this.turn) return false;
      const { held, playing, settled } = powerparts.gate.state();
      if (!held && !playing && (settled || performance.now() - this.#shownAt > PATIENCE_MS)) return true;
    }
  }

  /** Put the names where the link alone would. @returns {boolean} whether any has moved */
  #releaseNames() {
    const held = JSON.stringify(this.#places);
    this.placeNames(null);
    return JSON.stringify(this.#places) !== held;
  }

  /** @param {"canvas" | "plotly" | "words"} surface the one that shows */
  setSurface(surface, words = "") {
    const frame = this.element.parentElement;
    if (frame.dataset.surface === surface && surface !== "words") return;
    frame.dataset.surface = surface;
    frame.querySelector(".instead").textContent = words;
  }
}
