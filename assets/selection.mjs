// A selection as a box of whole cells, and its text in a link. `Rectangle` in `_web/state/control_kinds.py` reads that text.

/** @typedef {[number, number]} Span the first and the last cell along one axis */
/** @typedef {{ x: Span, y: Span }} Box */

const SYMBOLS = { x: "N", y: "M" };

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** The cells along one axis, counted from 0. One more at each end stands for all the values beyond them. */
export class Strips {
  #first;
  #width;

  /** @param {{ first: string, width: string, count: number, mean: number }} bins weights may pass 2^53, so they are text */
  constructor({ first, width, count, mean }) {
    [this.#first, this.#width] = [BigInt(first), BigInt(width)];
    /** @type {Span} */
    this.whole = [this.#first ? -1 : 0, count];
    this.middle = this.at(mean);
  }

  /** @param {number} value on the axis @returns {number} its cell */
  at(value) {
    return clamp(Math.floor((value + 0.5 - Number(this.#first)) / Number(this.#width)), ...this.whole);
  }

  /** @param {Span} span @returns {[number, number]} its two borders on the axis */
  borders([low, high]) {
    const before = (cell) => Number(this.#startOf(cell)) - 0.5;
    return [low < 0 ? -0.5 : before(low), high === this.whole[1] ? Infinity : before(high + 1)];
  }

  /** @param {Span} span */
  isWhole(span) {
    return String(span) === String(this.whole);
  }

  /** @param {Span} span @returns {Span} as far along as it can go, up to so many cells */
  shifted([low, high], cells) {
    const step = clamp(cells, this.whole[0] - low, this.whole[1] - high);
    return [low + step, high + step];
  }

  /** @param {Span} span @returns {Span} with its upper end moved */
  resized([low, high], cells) {
    return [low, clamp(high + cells, low, this.whole[1])];
  }

  /** @param {Span} span @returns {string} such as 100..199 */
  write([low, high]) {
    return `${low < 0 ? 0 : this.#startOf(low)}..${high === this.whole[1] ? "any" : this.#startOf(high + 1) - 1n}`;
  }

  /** @param {string} text @returns {Span} the cells that it touches */
  read(text) {
    const [low, high = low] = text.split("..");
    const cellOf = (value) => (value < this.#first ? -1 : Math.min(Number((value - this.#first) / this.#width), this.whole[1]));
    return [cellOf(BigInt(low)), high === "any" ? this.whole[1] : cellOf(BigInt(high))];
  }

  #startOf(cell) {
    return this.#first + BigInt(cell) * this.#width;
  }
}

/** The cells of the cloud. A box that has them all is no selection. */
export class Cells {
  /** @param {object[]} bins of the weight and of the length, as `Strips` takes them */
  constructor([weights, lengths]) {
    [this.x, this.y] = [new Strips(weights), new Strips(lengths)];
  }

  /** @param {(strips: Strips, axis: "x" | "y") => Span} spanOf @returns {Box} */
  box(spanOf) {
    return { x: spanOf(this.x, "x"), y: spanOf(this.y, "y") };
  }

  /** @param {Box} box @returns {string} */
  write(box) {
    const limited = Object.keys(SYMBOLS).filter((axis) => !this[axis].isWhole(box[axis]));
    return limited.map((axis) => SYMBOLS[axis] + this[axis].write(box[axis])).join(",");
  }

  /** @param {string} text as the server or `write` spells it @returns {Box} */
  read(text) {
    return this.box((strips, axis) => {
      const span = text.split(",").find((each) => each.startsWith(SYMBOLS[axis]));
      return span ? strips.read(span.slice(1)) : strips.whole;
    });
  }

  /**
   * The box between two cells. Along an axis that the panel lacks it has everything.
   * @param {string} axes those of the panel: "x", "y" or "xy"
   * @param {{ x: number, y: number }} from @param {{ x: number, y: number }} to
   */
  between(axes, from, to) {
    const ordered = (axis) => [Math.min(from[axis], to[axis]), Math.max(from[axis], to[axis])];
    return this.box((strips, axis) => (axes.includes(axis) ? ordered(axis) : strips.whole));
  }

  /** Whether a press on this cell takes hold of the box, and so moves it. One on a single cell begins a new box. */
  grips(axes, box, cell) {
    const limited = [...axes].filter((axis) => !this[axis].isWhole(box[axis]));
    const isInside = (axis) => box[axis][0] <= cell[axis] && cell[axis] <= box[axis][1];
    return limited.length === axes.length && limited.every(isInside) && limited.some((axis) => box[axis][0] < box[axis][1]);
  }

  /** @param {Box} box @returns {Box} moved as the pointer has, along the axes of its panel */
  dragged(axes, box, from, to) {
    return this.box((strips, axis) => strips.shifted(box[axis], axes.includes(axis) ? to[axis] - from[axis] : 0));
  }

  /**
   * The box after an arrow key. Where it has all of the panel's axes, or of the arrow's, it shrinks to the middle cell.
   * @param {Box} box @param {"x" | "y"} way @param {1 | -1} step @param {boolean} isResizing
   */
  stepped(axes, box, way, step, isResizing) {
    const isNew = [...axes].every((axis) => this[axis].isWhole(box[axis]));
    return this.box((strips, axis) => {
      const span = box[axis];
      if (isNew ? axes.includes(axis) : axis === way && strips.isWhole(span)) return [strips.middle, strips.middle];
      if (isNew || axis !== way) return span;
      return isResizing ? strips.resized(span, step) : strips.shifted(span, step);
    });
  }
}
