// The frames along one slider. Requests overlap and aim at where the thumb will be, and no stop is asked for twice.
const MOST_IN_FLIGHT = 5; // a browser opens six connections to a host
const LATE_MS = 20;
const RECENT_MS = 120; // the thumb's speed comes from its moves within this time
const LONGEST_LEAD_MS = 250;
const WORDS_MS = 130; // between two frames with words. Nobody reads faster, and words cost more than plots.
const BRISK_MS = 150; // at a slower pace, a drag does not spend a request on its first small move
const CAUTION = 0.6; // of the full lead. A frame that comes just after the thumb shows at once, and an early one may never.

/**
 * @typedef {object} Link a drag's ties to the page
 * @property {(position: number, wordless: boolean) => Promise<object | null>} ask null if the stop should be asked for again
 * @property {(reply: object, isAtThumb: boolean) => void} show
 * @property {(reply: object, isAtThumb: boolean) => void} glimpse shows its plots alone
 * @property {() => number} pace the milliseconds between two requests, which the server sets
 * @property {[number, number]} ends of the slider
 */

export class Drag {
  /** @type {Map<number, object>} */
  #stops = new Map();
  /** @type {Set<number>} */
  #inFlight = new Set();
  /** @type {{ position: number, time: number }[]} */
  #moves = [];
  #link;
  #thumb = null; // null while the drag is not followed
  #swept = null; // the least and the greatest position that the thumb has reached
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

  /** @param {number} position */
  moveTo(position) {
    const [time, pace] = [performance.now(), this.#link.pace()];
    if (this.#thumb === null && pace > BRISK_MS) this.#askedAt = Math.max(this.#askedAt, time - pace / 2);
    this.#moves = [...this.#moves.filter((move) => time - move.time < RECENT_MS), { position, time }];
    const [low, high] = this.#swept ?? [position, position];
    this.#swept = [Math.min(low, position), Math.max(high, position)];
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
    if (hasStopped) return this.#thumb;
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

  /** A stop that was fetched ahead shows only once the thumb has been there. */
  #showNearest() {
    if (!this.isBehind) return;
    const away = (position) => Math.abs(position - this.#thumb);
    let best = this.#shown;
    for (const position of this.#stops.keys()) {
      const wasReached = position >= this.#swept[0] && position <= this.#swept[1];
      if (wasReached && (best === null || away(position) < away(best))) best = position;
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
