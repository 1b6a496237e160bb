// A lecture hall: each visitor opens a page, and then drags a slider for two seconds in every ten.
// Usage: node hall.mjs ADDRESS VISITORS CYCLES FIRST_SEED SEARCHERS. It prints what it saw as JSON.
import { setTimeout as sleep } from "node:timers/promises";

import { randomFrom } from "../tests/scripts/random.mjs";
import { Browser } from "./browser.mjs";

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

async function visit(number) {
  const random = randomFrom(firstSeed + number);
  const name = number % 2 ? "M" : "N";
  let due = performance.now() + random() * CYCLE_MS;
  await sleep(due - performance.now());
  // Each visitor has a model and a seed of their own, so that the server's cache is no help.
  const settings = `M=${20 + 40 * random()}&N=${name === "M" ? 1e7 : 1e13}&seed=${firstSeed + number}`;
  const visitor = new Browser(address, seen.errors);
  await visitor.open(`${PAGES[number % PAGES.length]}?${settings}`);
  await visitor.completion();
  if (performance.now() > due + CYCLE_MS) seen.errors.push("A first picture came after its drag was due.");
  for (let cycle = 0; cycle < cycles; cycle++) {
    await sleep((due += CYCLE_MS) - performance.now());
    const [low, high] = SLIDERS[name].stretches[cycle % 2];
    await drag(visitor, name, Math.round(low + random() * (high - low)));
    seen.drags++;
    seen.waits.push(await visitor.completion(due + CYCLE_MS));
  }
  seen.frames += visitor.movingFrames;
}

async function searchForever() {
  const visitor = new Browser(address, seen.errors);
  await visitor.open(HEAVIEST_SEARCH);
  for (let seed = 2; ; seed++) {
    await visitor.completion();
    visitor.settings.edit("example", `${HEAVIEST_SEARCH}&seed=${seed}`);
  }
}

for (let searcher = 0; searcher < searchers; searcher++) searchForever();
await Promise.all(Array.from({ length: visitors }, (_, number) => visit(number)));
process.stdout.write(JSON.stringify(seen), () => process.exit());
