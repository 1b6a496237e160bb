// The frames of one drag. Requests overlap, and no stop is asked for twice. Along a slider they aim at where the thumb
// will be. A selection has texts for its stops, which lie on no line, so there they follow the thumb.
const MOST_IN_FLIGHT = 5; // a browser opens six connections to a host
const LATE_MS = 20;
const RECENT_MS = 120; // the thumb's speed comes from its moves within this time
const LONGEST_LEAD_MS = 250;
const WORDS_MS = 130; // between two frames with words. Nobody reads faster, and words cost more than plots.
const BRISK_MS = 150; // at a slower pace, a drag does not spend a request on its first small move
const CAUTION = 0.6; // of the full lead. A frame that comes just after the thumb shows at once, and an early one may never.

/** @typedef {number | string} Stop */
/**
 * @typedef {object} Link a drag's ties to the page
 * @property {(position: Stop, wordless: boolean) => Promise<object | null>} ask null if the stop should be asked for again
 * @property {(reply: object, isAtThumb: boolean) => void} show
 * @property {(reply: object, isAtThumb: boolean) => void} glimpse shows its plots alone
 * @property {() => number} pace the milliseconds between two requests, which the server sets
 * @property {[number, number]} [ends] of a slider
 */

export class Drag {
  /** @type {Map<Stop, object>} */
  #stops = new Map();
  /** @type {Set<Stop>} */
  #inFlight = new Set();
  /** @type {{ position: Stop, time: number }[]} */
  #moves = [];
  /** @type {Map<Stop, number>} when the thumb was last there */
  #visits = new Map();
  #link;
  #thumb = null; // null while the drag is not followed
  #swept = null; // the least and the greatest position that a slider's thumb has reached
  #shown = null;
  #shownAtThumb = false;
  #roundTrip = 0;
  #askedAt = -Infinity;
  #wordsAskedAt = -Infinity;
  #wordsShownAt = -Infinity;
  #askTimer = null;

  /** @param {Link} link */
  constructor(link) {
    this.#link = link;
  }

  /** The thumb's own stop has not been shown yet. */
  get isBehind() {
    return this.#thumb !== null && !this.#shownAtThumb;
  }

  /** That stop is here, or on its way. */
  get hasAskedForThumb() {
    return this.#has(this.#thumb);
  }

  /** @param {Stop} position */
  moveTo(position) {
    const [time, pace] = [performance.now(), this.#link.pace()];
    if (this.#thumb === null && pace > BRISK_MS) this.#askedAt = Math.max(this.#askedAt, time - pace / 2);
    this.#moves = [...this.#moves.filter((move) => time - move.time < RECENT_MS), { position, time }];
    if (this.#link.ends) {
      const [low, high] = this.#swept ?? [position, position];
      this.#swept = [Math.min(low, position), Math.max(high, position)];
    } else this.#visits.set(position, time);
    [this.#thumb, this.#shownAtThumb] = [position, false];
    this.#showNearest();
    this.#askNext();
  }

  /** Ask for and show nothing more, until the thumb moves again. */
  pause() {
    [this.#thumb, this.#shown, this.#moves] = [null, null, []];
    clearTimeout(this.#askTimer);
  }

  #has(position) {
    return this.#stops.has(position) || this.#inFlight.has(position);
  }

  /** Where the thumb will be when a reply comes, if it keeps its speed. */
  #ahead() {
    const [first, last] = [this.#moves[0], this.#moves.at(-1)];
    const [span, silence] = [last.time - first.time, performance.now() - last.time];
    const hasStopped = !span || silence > (2 * span) / (this.#moves.length - 1);
    if (hasStopped || !this.#link.ends) return this.#thumb;
    const lead = ((last.position - first.position) / span) * Math.min(CAUTION * this.#roundTrip, LONGEST_LEAD_MS);
    return Math.min(Math.max(Math.round(this.#thumb + lead), this.#link.ends[0]), this.#link.ends[1]);
  }

  async #askNext() {
    clearTimeout(this.#askTimer);
    if (this.#thumb === null || this.#inFlight.size >= MOST_IN_FLIGHT) return;
    const position = [this.#ahead(), this.#thumb].find((each) => !this.#has(each));
    if (position === undefined) return;
    const now = performance.now();
    const wait = this.#askedAt + this.#link.pace() - now;
    this.#askTimer = setTimeout(() => this.#askNext(), wait > 0 ? wait : this.#link.pace() / 2);
    if (wait > 0) return;

    this.#askedAt = now + Math.max(wait, -LATE_MS); // a late timer is made up for
    this.#inFlight.add(position);
    const wordless = now - this.#wordsAskedAt < WORDS_MS;
    if (!wordless) this.#wordsAskedAt = now;
    const reply = await this.#link.ask(position, wordless);
    this.#inFlight.delete(position);
    if (reply) {
      this.#roundTrip += (performance.now() - now - this.#roundTrip) / (this.#roundTrip ? 4 : 1);
      this.#stops.set(position, reply);
      this.#showNearest();
    }
    this.#askNext();
  }

  /** How far a stop is from the thumb: along the slider, or else in time. One fetched ahead waits until it is reached. */
  #away(position) {
    if (position === this.#thumb) return -1;
    if (!this.#link.ends) return this.#visits.get(this.#thumb) - this.#visits.get(position);
    const wasReached = position >= this.#swept[0] && position <= this.#swept[1];
    return wasReached ? Math.abs(position - this.#thumb) : Infinity;
  }

  #showNearest() {
    if (!this.isBehind) return;
    let best = this.#shown;
    for (const position of this.#stops.keys()) {
      if (this.#away(position) < (best === null ? Infinity : this.#away(best))) best = position;
    }
    if (best === null || (best === this.#shown && best !== this.#thumb)) return;
    [this.#shown, this.#shownAtThumb] = [best, best === this.#thumb];
    const [reply, now] = [this.#stops.get(best), performance.now()];
    const isTooSoon = now - this.#wordsShownAt < WORDS_MS / 2 && !reply.notice;
    if (reply.wordless || isTooSoon) return this.#link.glimpse(reply, this.#shownAtThumb);
    this.#wordsShownAt = now;
    this.#link.show(reply, this.#shownAtThumb);
  }
}

(globalThis.powerparts ??= {}).Drag = Drag;
