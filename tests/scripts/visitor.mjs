// The page's own conversation with the server, run without a page. The tests and the lecture hall both use it.
import { readFileSync } from "node:fs";

import { Drag } from "../../assets/drag.mjs";
import { inPieces } from "../../assets/pieces.mjs";

const SOURCE = readFileSync(new URL("../../assets/gate.js", import.meta.url), "utf8");

/**
 * @param {URL} link the page that is opened
 * @param {(request: object) => Promise<object>} post stands in for the network
 * @param {{ frame: Function, notice: Function }} paint is given what the page would show
 * @returns {object} `powerparts.gate`
 */
export function openGate(link, post, paint) {
  const powerparts = { Drag, inPieces, paint: { playing() {}, ...paint } };
  const browser = {
    powerparts,
    window: { powerparts },
    document: { querySelector: () => ({ href: `${link.origin}/` }) },
    location: link,
    history: { pushState() {}, replaceState() {} },
    matchMedia: () => ({ matches: false }),
    addEventListener: (name, listener) => name === "DOMContentLoaded" && listener(),
    fetch: async (_, { body }) => ({ json: () => post(JSON.parse(body)) }),
  };
  new Function(...Object.keys(browser), SOURCE)(...Object.values(browser));
  powerparts.gate.open(link.pathname);
  return powerparts.gate;
}
