// One stored scene on the screen: its sliders and buttons, and the frame at which they stand.
import { showsLayer } from "../layers.mjs";
import { ARROWS, newSlider, tint } from "../sliders.mjs";
import { fillSlots } from "../slots.mjs";

const REST_MS = 120; // after a move, until the curves' names find their best places
const PLAY_MS = 9000; // for all the stops
const PAUSE_MS = [120, 900]; // the shortest and the longest between two of them
const CALM_MS = 600; // the shortest, for those who ask for less motion

/** @typedef {{ name: string, kind: string, start: number, positions: number[], values: string[] }} Dial */

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** @param {string} message */
export function showNotice(message) {
  document.querySelector(".notice p").textContent = message;
  for (const name of ["noticing", "stale"]) document.body.classList.toggle(name, Boolean(message));
}

export class Picture {
  /** @type {import("./archive.mjs").Frame} */
  frame;
  #archive;
  /** @type {Dial[]} */
  #dials;
  #positions;
  #playTimer = null;
  #restTimer = null;

  /** @param {import("./archive.mjs").Archive} archive of a scene whose markup is on the page */
  constructor(archive) {
    [this.#archive, this.#dials] = [archive, archive.scene.dials];
    this.#positions = this.#dials.map(({ start }) => start);
    for (const control of document.querySelectorAll(".control")) this.#addSlider(control);
    const choice = this.#dials.find(({ kind }) => kind === "choice");
    if (choice?.positions.length === 1) document.querySelector(`figcaption:has([data-name=${choice.name}])`).remove();
    for (const name of ["pin", "lock"]) powerparts.plots.refer(name, archive.referred(name) ? name : "");
    this.show();
  }

  get isPlaying() {
    return this.#playTimer !== null;
  }

  referred(name) {
    return this.#archive.referred(name);
  }

  /** @param {import("../painted.mjs").Motion} [motion] */
  show(motion) {
    clearTimeout(this.#restTimer);
    this.frame = this.#archive.frameAt(this.#positions);
    const { notice, text, presented, limits, figures } = this.frame;
    showNotice(notice ? `${notice} Move a slider back.` : "");
    this.#showDials();
    if (notice) return;
    document.body.dataset.limits = limits;
    fillSlots(presented && document.body.dataset.present === "1" ? { ...text, answer: presented } : text);
    const { off } = this.#archive.scene;
    powerparts.plots.show(figures, (layer) => showsLayer(layer, !off.includes(layer)), motion);
    if (motion?.isGlimpse) this.#restTimer = setTimeout(() => this.show({ kind: "drag" }), REST_MS);
  }

  resample() {
    const index = this.#indexOf("samples");
    this.#turn(index, this.#next(index, 1) ?? this.#dials[index].positions[0], { kind: "step" });
  }

  /** @param {string} name of a choice @param {string} value */
  choose(name, value) {
    const index = this.#dials.findIndex((dial) => dial.name === name);
    const { positions, values } = this.#dials[index];
    this.#turn(index, positions[values.indexOf(value)], { kind: "step" });
  }

  /** Play stops at the last stop, and starts again from the first. @param {boolean} on */
  play(on) {
    clearTimeout(this.#playTimer);
    this.#playTimer = null;
    if (on) this.#playOn();
    const button = document.querySelector("[data-action=play]");
    if (button) button.textContent = this.isPlaying ? "Pause" : "Play";
  }

  close() {
    this.play(false);
    clearTimeout(this.#restTimer);
  }

  #playOn() {
    const index = this.#indexOf("play");
    const { positions } = this.#dials[index];
    const shortest = matchMedia("(prefers-reduced-motion: reduce)").matches ? CALM_MS : PAUSE_MS[0];
    const pause = clamp(PLAY_MS / positions.length, shortest, PAUSE_MS[1]);
    this.#turn(index, this.#next(index, 1) ?? positions[0], { kind: "play", pause });
    if (this.#next(index, 1) !== undefined) this.#playTimer = setTimeout(() => this.play(true), pause);
  }

  #indexOf(kind) {
    return this.#dials.findIndex((dial) => dial.kind === kind);
  }

  /** @param {number} way 1 or −1 @returns {number | undefined} the position of a dial's next stop that way */
  #next(index, way) {
    const { positions } = this.#dials[index];
    return positions[positions.indexOf(this.#positions[index]) + way];
  }

  #turn(index, position, motion) {
    if (position === undefined || position === this.#positions[index]) return;
    this.#positions[index] = position;
    this.show(motion);
  }

  /** The thumb moves freely, and goes to the nearest stop when it is let go. @param {HTMLElement} control */
  #addSlider(control) {
    const index = this.#dials.findIndex(({ name }) => name === control.dataset.control);
    const slider = newSlider(control, () => {
      const distance = (position) => Math.abs(position - slider.valueAsNumber);
      const nearest = this.#dials[index].positions.reduce((best, each) => (distance(each) < distance(best) ? each : best));
      this.#turn(index, nearest, { kind: "drag", isGlimpse: true });
    });
    slider.step = "any";
    slider.addEventListener("change", () => setTimeout(() => this.#showDials()));
    slider.addEventListener("keydown", (event) => {
      if (!(event.key in ARROWS)) return;
      event.preventDefault();
      this.#turn(index, this.#next(index, ARROWS[event.key]), { kind: "step" });
    });
    control.querySelector(".box").append(document.createElement("output"));
  }

  #showDials() {
    this.#dials.forEach(({ name, positions, values }, index) => {
      const value = values[positions.indexOf(this.#positions[index])];
      for (const button of document.querySelectorAll(`button[data-name=${name}]`)) button.setAttribute("aria-pressed", button.dataset.value === value);
      const slider = document.querySelector(`[data-control=${name}] [type=range]`);
      if (!slider) return;
      const words = this.frame.boxes[index];
      if (!powerparts.gate.state().held) slider.valueAsNumber = this.#positions[index];
      tint(slider);
      slider.setAttribute("aria-valuetext", words);
      slider.closest(".control").querySelector("output").textContent = words;
    });
  }
}
