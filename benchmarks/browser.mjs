// What a browser with an empty cache asks of the server, over its six connections, which it keeps open.
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { gunzipSync } from "node:zlib";

import { DOWN } from "../assets/connection.mjs";
import { arriveAt } from "../tests/scripts/visitor.mjs";

const NAMED_FILE = /<(?:script|link)\b[^>]*?(?:src|href)="(\/[^"]+\.[^"]+)"/g;
const PLOTLY = /<meta name="plotly" content="([^"]+)"/;
const HEADERS = { "Content-Type": "application/json", "Accept-Encoding": "gzip, deflate" }; // Brotli needs HTTPS

export const secondsSince = (time) => (performance.now() - time) / 1000;

export class Browser {
  gate; // the page's own, once it is open
  settings;
  plotly; // a promise of its arrival
  movingFrames = 0;
  #agent = new Agent({ keepAlive: true, maxSockets: 6 });
  #address;
  #errors;

  /** @param {string} address of the server @param {string[]} errors is given all that the visitor would be told */
  constructor(address, errors) {
    [this.#address, this.#errors] = [address, errors];
  }

  /** Resolves when the page has all that it needs but its picture. plotly.js follows that. @param {string} link */
  async open(link) {
    const page = await this.#text(link);
    await Promise.all([...page.matchAll(NAMED_FILE)].map(([, path]) => this.fetch(path)));
    const paint = {
      frame: ({ stale, notice }) => stale && this.#errors.push(notice),
      trouble: (words) => words === DOWN && this.#errors.push(words),
      glimpse() {},
    };
    ({ gate: this.gate, settings: this.settings } = arriveAt(new URL(this.#address + link), (body) => this.#ask(body), paint));
    await Promise.all([this.fetch("/_dash-layout"), this.fetch("/_dash-dependencies")]);
    this.plotly = this.completion().then(() => this.fetch(page.match(PLOTLY)[1])).then(() => {});
  }

  /** @returns {Promise<number>} the seconds until the picture is complete, or until the deadline */
  async completion(deadline = Infinity) {
    const began = performance.now();
    while (!this.gate.state().settled && performance.now() < deadline) await sleep(20);
    return secondsSince(began);
  }

  /**
   * As a browser does, this tries again if the server had just closed an idle connection.
   * @returns {Promise<{ bytes: Buffer, isPacked: boolean }>}
   */
  fetch(path, body) {
    return new Promise((resolve, reject) => {
      let isAnswered = false;
      const options = { method: body ? "POST" : "GET", agent: this.#agent, headers: HEADERS };
      const asking = request(this.#address + path, options, (response) => {
        isAnswered = true;
        if (response.statusCode !== 200) reject(new Error(`status ${response.statusCode} for ${path}`));
        const isPacked = "content-encoding" in response.headers;
        response.toArray().then((chunks) => resolve({ bytes: Buffer.concat(chunks), isPacked }), reject);
      });
      asking.on("error", (error) => (asking.reusedSocket && !isAnswered ? resolve(this.fetch(path, body)) : reject(error)));
      asking.end(body && JSON.stringify(body));
    });
  }

  async #text(path, body) {
    const { bytes, isPacked } = await this.fetch(path, body);
    return String(isPacked ? gunzipSync(bytes) : bytes);
  }

  async #ask(body) {
    if (!body) return this.fetch("/healthz");
    const reply = JSON.parse(await this.#text("/_frame", body));
    if (body.edits.length && !body.stage && !reply.busy) this.movingFrames++;
    return reply;
  }
}
