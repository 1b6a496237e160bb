// The page's own conversation with the server, run without a page. The tests and the lecture hall both use it.
import { readFileSync } from "node:fs";

import { Address } from "../../assets/address.mjs";
import { Connection } from "../../assets/connection.mjs";
import { Drag } from "../../assets/drag.mjs";
import { inPieces } from "../../assets/pieces.mjs";
import { Settings } from "../../assets/settings.mjs";

const SOURCE = readFileSync(new URL("../../assets/gate.js", import.meta.url), "utf8");

/** A tab's history, which keeps WebKit's limit on changes. */
export class History {
  entries;
  index = 0;
  #location;
  #changedAt = [];

  /** @param {URL} location follows the present entry */
  constructor(location) {
    this.#location = location;
    this.entries = [{ href: location.href, state: null }];
  }

  get state() {
    return this.entries[this.index].state;
  }

  pushState(state, _, href) {
    this.#count();
    this.entries.splice(this.index + 1, Infinity, { href, state: structuredClone(state) });
    this.go(1);
  }

  replaceState(state, _, href) {
    this.#count();
    this.entries[this.index] = { href, state: structuredClone(state) };
    this.go(0);
  }

  go(steps) {
    this.index += steps;
    this.#location.href = this.entries[this.index].href;
  }

  /** The most that came within 30 seconds. */
  get mostChanges() {
    const within = (start) => this.#changedAt.filter((time) => time >= start && time <= start + 30_000).length;
    return Math.max(0, ...this.#changedAt.map(within));
  }

  #count() {
    const now = performance.now();
    this.#changedAt.push(now);
    if (this.#changedAt.filter((time) => now - time <= 30_000).length > 100) throw new Error("SecurityError");
  }
}

/**
 * @param {URL} location the page that is opened
 * @param {(request: object | null, signal?: AbortSignal) => Promise<object>} network null asks if the server is there
 * @param {{ frame: Function, glimpse: Function, trouble: Function }} paint is given what the page would show
 */
export function arriveAt(location, network, paint) {
  const [home, history] = [`${location.origin}/`, new History(location)];
  async function fetch(_, { body = "null", signal }) {
    const givenUp = new Promise((_resume, reject) => signal?.addEventListener("abort", () => reject(new Error("aborted"))));
    const reply = await Promise.race([network(JSON.parse(body), signal), givenUp]);
    return { ok: true, status: 200, json: async () => reply };
  }
  const settings = new Settings(new Address(home, { history, location }));
  const connection = new Connection(home, fetch, paint.trouble);
  const powerparts = { Drag, inPieces, settings, connection, paint: { playing() {}, ...paint } };
  const browser = {
    powerparts,
    window: { powerparts },
    document: { querySelector: () => ({ href: home }) },
    location,
    history,
    matchMedia: () => ({ matches: false }),
    addEventListener: (name, listener) => name === "DOMContentLoaded" && listener(),
    fetch,
  };
  new Function(...Object.keys(browser), SOURCE)(...Object.values(browser));
  function go(steps) {
    history.go(steps);
    settings.open();
  }
  return { gate: powerparts.gate, settings, connection, history, go };
}
