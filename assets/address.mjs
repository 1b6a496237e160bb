// The address bar and the history. WebKit throws an error at the 101st change within 30 seconds, so they are rationed.
const BURST = 20; // changes that may come at once
const REFILL_MS = 400; // for each further one, which makes 95 in 30 seconds
const DELAYS_MS = { soon: 500, "at rest": 350 };
const RELEASE = import.meta.url; // holds the scripts' version. Another's entries are read from their addresses.

/** @typedef {import("./settings.mjs").Place} Place */

export class Address {
  lessonFragment = ""; // of a lesson that has come in a link. Its scenes keep it, for a reload or a bookmark.
  #home;
  #window;
  #isFramed; // the history is then that of a course page, whose Back must lead away from it
  #owed = null; // the change that is still to be made
  #timer = null;
  #formerLinks = [];
  #credit = BURST;
  #creditAt = performance.now();

  /** @param {string} home the address of the first page @param {Pick<Window, "history" | "location" | "self" | "top">} window */
  constructor(home, window) {
    [this.#home, this.#window, this.#isFramed] = [home, window, window.self !== window.top];
  }

  /** @param {{ pathname: string }} link @returns {string} its path below the first page */
  pathOf({ pathname }) {
    return pathname.slice(new URL(this.#home).pathname.length - 1);
  }

  /** @param {{ path: string, query: string }} place @param {string} [home] if not this browser's */
  linkTo({ path, query }, home = this.#home) {
    return home + path.slice(1) + query + (/[?&]lesson=received/.test(query) ? this.lessonFragment : "");
  }

  /** @returns {{ place: Place, edits: [string, string | number][] }} of the present entry */
  read() {
    const { history, location } = this.#window;
    clearTimeout(this.#timer);
    [this.#owed, this.#timer] = [null, null]; // it was meant for the entry that has been left
    return history.state?.release === RELEASE ? history.state : { place: { path: this.pathOf(location), query: location.search }, edits: [] };
  }

  /**
   * @param {Place} place
   * @param {[string, string | number][]} edits that still have to be applied to it
   * @param {"new step" | "now" | "soon" | "at rest"} when the last waits for a pause, as it would cost a drag a frame
   */
  write(place, edits, when) {
    if (when === "new step") this.flush();
    const isNewStep = (when === "new step" && !this.#isFramed) || this.#owed?.isNewStep;
    this.#owed = { state: { release: RELEASE, place, edits }, isNewStep };
    if (!(when in DELAYS_MS)) this.flush();
    else if (when === "at rest" || this.#timer === null) this.#flushIn(DELAYS_MS[when]);
  }

  /** What the present entry holds or is about to, and the addresses that a reload may have started from. */
  get lately() {
    const { history, location } = this.#window;
    return { state: this.#owed?.state ?? history.state, links: [...this.#formerLinks, location.href] };
  }

  /** Make the change that is owed, or as soon as the ration allows. */
  flush() {
    const { history, location } = this.#window;
    if (!this.#owed) return;
    const { state, isNewStep } = this.#owed;
    const link = this.linkTo(state.place);
    const isThereAlready = !isNewStep && link === location.href && JSON.stringify(state) === JSON.stringify(history.state);
    if (!isThereAlready) {
      if (!this.#takeCredit()) return this.#flushIn(REFILL_MS);
      if (link !== location.href) this.#formerLinks = [...this.#formerLinks.slice(-1), location.href];
      try {
        history[isNewStep ? "pushState" : "replaceState"](state, "", link);
      } catch {
        return this.#flushIn(REFILL_MS); // a page around ours may have used up the browser's ration
      }
    }
    this.#owed = null;
  }

  #flushIn(delay) {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#timer = null;
      this.flush();
    }, delay);
  }

  #takeCredit() {
    const now = performance.now();
    this.#credit = Math.min(this.#credit + (now - this.#creditAt) / REFILL_MS, BURST);
    this.#creditAt = now;
    if (this.#credit < 1) return false;
    this.#credit--;
    return true;
  }
}
