// Reads a scene that `_web/hosting/offline/archive.py` has written.
import { inflated } from "../lesson/zipping.mjs";

/**
 * @typedef {object} Frame
 * @property {number[]} at the position of each dial
 * @property {string} [notice] why these settings have no picture; it then has only `at` and `boxes`
 * @property {string} link of the same picture in the dashboard
 * @property {string[]} boxes the value of each dial, in words
 * @property {Record<string, string>} text by the name of the slot
 * @property {string} [presented] the answer in Present, if that is shorter
 * @property {string} limits
 * @property {Record<string, object>} figures
 */

/** @returns {(number | null)[]} */
function unpacked({ values, step, log, differences }) {
  let steps = 0;
  const value = () => (log ? 10 ** (steps * step) : steps * step);
  return values ?? differences.map((difference) => (difference === null ? null : ((steps += difference), value())));
}

export class Archive {
  /** @type {object} the description of the scene, from `_web/hosting/offline/scene.py` */
  scene;
  #lists = []; // each is a line of JSON until it is first needed
  #frames = new Map();
  #references = {};

  /** @param {string} text in Base64 */
  static async open(text) {
    const archive = new Archive();
    for (const line of (await inflated(text)).trimEnd().split("\n")) archive.#take(line);
    return archive;
  }

  #take(line) {
    if (/^\{"(values|step)"/.test(line)) return this.#lists.push(line);
    const record = JSON.parse(line);
    if (record.scene) this.scene = record.scene;
    else if (record.reference) this.#references[record.reference] = record;
    else this.#frames.set(String(record.at), record);
  }

  /** @param {number[]} positions of the dials @returns {Frame} */
  frameAt(positions) {
    return this.#whole(this.#frames.get(String(positions)));
  }

  /** @param {"pin" | "lock"} name @returns {Record<string, object> | undefined} */
  referred(name) {
    return this.#references[name] && this.#whole(this.#references[name]).figures;
  }

  #whole(record) {
    for (const trace of Object.values(record.figures).flatMap(({ data }) => data)) {
      for (const name of "xyz") if (trace[name]?.list !== undefined) trace[name] = this.#list(trace[name].list);
    }
    return record;
  }

  #list(number) {
    if (typeof this.#lists[number] === "string") this.#lists[number] = unpacked(JSON.parse(this.#lists[number]));
    return this.#lists[number];
  }
}
