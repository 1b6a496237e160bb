// A lecture hall: each visitor runs the page's own scripts, and drags a slider for two seconds in every ten.
// Usage: node hall.mjs ADDRESS VISITORS CYCLES FIRST_SEED SEARCHERS. It prints what it saw as JSON.
import { Agent, request } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { brotliDecompressSync } from "node:zlib";

import { DOWN } from "../assets/connection.mjs";
import { randomFrom } from "../tests/scripts/random.mjs";
import { arriveAt } from "../tests/scripts/visitor.mjs";

const [address, ...counts] = process.argv.slice(2);
const [visitors, cycles, firstSeed, searchers] = counts.map(Number);
const PAGES = ["/", "/distributions", "/shape", "/joint", "/extremes"];
const HEAVIEST_SEARCH = "/search?tab=attempts&q=5&n=999999999999997&m=7&rounds=2500";
const [CYCLE_MS, DRAG_MS, MOVE_MS] = [10_000, 2000, 1000 / 60];
// A drag goes from one of the two stretches to the other: ⟨M⟩ between 2 and 200, and ⟨N⟩ between 10⁸ and 10¹⁴.
const SLIDERS = {
  M: { ends: [-6, 80], stretches: [[6, 20], [32, 46]] },
  N: { ends: [0, 300], stretches: [[160, 200], [240, 280]] },
};
const seen = { waits: [], frames: 0, drags: 0, errors: [] };

/** As a browser does, this tries again if the server had just closed an idle connection. */
function post(agent, body) {
  return new Promise((resolve, reject) => {
    const headers = { "Content-Type": "application/json", "Accept-Encoding": "br" };
    const [route, method] = body ? ["_frame", "POST"] : ["healthz", "GET"];
    const asking = request(`${address}/${route}`, { method, agent, headers }, async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      if (response.statusCode !== 200) return reject(new Error(`status ${response.statusCode}`));
      if (!body) return resolve({});
      const reply = JSON.parse(response.headers["content-encoding"] ? brotliDecompressSync(bytes) : bytes);
      if (body.edits.length && !body.stage && !reply.busy) seen.frames++;
      resolve(reply);
    });
    asking.on("error", (error) => (asking.reusedSocket ? resolve(post(agent, body)) : reject(error)));
    asking.end(body && JSON.stringify(body));
  });
}

/** @param {string} link @returns {object} the gate and the settings of a new visitor, who has a browser's six connections */
function arrive(link) {
  const agent = new Agent({ keepAlive: true, maxSockets: 6 });
  const note = ({ stale, notice }) => stale && seen.errors.push(notice);
  const trouble = (words) => words === DOWN && seen.errors.push(words);
  return arriveAt(new URL(address + link), (body) => post(agent, body), { frame: note, trouble, glimpse() {} });
}

async function drag({ gate, settings }, name, to) {
  const [from, began] = [gate.state().last.controls[name].slider, performance.now()];
  settings.endGesture();
  gate.hold(true);
  for (let position = from; position !== to; ) {
    await sleep(MOVE_MS);
    const next = Math.round(from + (to - from) * Math.min((performance.now() - began) / DRAG_MS, 1));
    if (next !== position) settings.slide(name, (position = next), SLIDERS[name].ends);
  }
  gate.hold(false);
}

/** @returns {Promise<number>} the seconds until the picture is complete, or until the deadline */
async function completion(gate, deadline) {
  const began = performance.now();
  while (!gate.state().settled && performance.now() < deadline) await sleep(20);
  return (performance.now() - began) / 1000;
}

async function visit(number) {
  const random = randomFrom(firstSeed + number);
  const name = number % 2 ? "M" : "N";
  let due = performance.now() + random() * CYCLE_MS;
  await sleep(due - performance.now());
  // Each visitor has a model and a seed of their own, so that the server's cache is no help.
  const settings = `M=${20 + 40 * random()}&N=${name === "M" ? 1e7 : 1e13}&seed=${firstSeed + number}`;
  const visitor = arrive(`${PAGES[number % PAGES.length]}?${settings}`);
  for (let cycle = 0; cycle < cycles; cycle++) {
    await sleep((due += CYCLE_MS) - performance.now());
    const [low, high] = SLIDERS[name].stretches[cycle % 2];
    await drag(visitor, name, Math.round(low + random() * (high - low)));
    seen.drags++;
    seen.waits.push(await completion(visitor.gate, due + CYCLE_MS));
  }
}

async function searchForever() {
  const { gate, settings } = arrive(HEAVIEST_SEARCH);
  for (let seed = 2; ; seed++) {
    await completion(gate, Infinity);
    settings.edit("example", `${HEAVIEST_SEARCH}&seed=${seed}`);
  }
}

for (let searcher = 0; searcher < searchers; searcher++) searchForever();
await Promise.all(Array.from({ length: visitors }, (_, number) => visit(number)));
process.stdout.write(JSON.stringify(seen), () => process.exit());
