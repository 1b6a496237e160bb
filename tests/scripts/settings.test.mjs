import assert from "node:assert/strict";
import { test } from "node:test";

import { Connection, DOWN, SLOW } from "../../assets/connection.mjs";
import { pass } from "./clock.mjs";
import { randomFrom } from "./random.mjs";
import { edited, ENDS, setUp } from "./server.mjs";

const slow = { latency: () => 300 };

test("half-typed text goes before whatever leaves the page", async () => {
  const { settings, location } = await setUp(slow);
  settings.type("seed", "7");
  settings.edit("page", "/shape");
  settings.type("N", "5000");
  const shared = settings.answered();
  await pass(2000);
  assert.equal((await shared).query, "?N=5000&M=0&seed=7");
  assert.equal(location.href, "http://localhost/shape?N=5000&M=0&seed=7");
});

test("a box keeps its text from the first key until the reply to it", async () => {
  const { settings } = await setUp(slow);
  settings.type("M", "2");
  settings.type("N", "50");
  await pass(400);
  assert.deepEqual([settings.ownsText("M"), settings.ownsText("N")], [false, true]);
  await pass(5000);
  assert.ok(settings.ownsText("N"), "the visitor may still be typing");
  settings.commit();
  assert.ok(settings.ownsText("N"));
  await pass(400);
  assert.ok(!settings.ownsText("N"));
});

test("text applies after a pause without Enter, and the way to it leaves no trace", async () => {
  const { settings, shown, history } = await setUp();
  for (const text of ["1", "12", "", "125"]) {
    settings.type("M", text);
    await pass(1500);
  }
  assert.deepEqual(shown.map(({ figures }) => [figures.M, figures.N]), [["1", "1"], ["12", "1"], ["125", "1"]]);
  assert.equal(history.entries.length, 2);
});

test("the last choice is known before its reply", async () => {
  const { settings } = await setUp(slow);
  settings.edit("seed", "4");
  assert.equal(settings.chosen("seed"), "4");
  assert.equal(settings.chosen("M"), "0");
});

test("Back undoes one gesture, and Forward redoes it, though no reply has come", async () => {
  const { settings, location, go } = await setUp(slow);
  settings.edit("seed", "2");
  settings.edit("M", "3");
  settings.edit("page", "/joint");
  go(-1);
  await pass(1000);
  assert.equal(location.href, "http://localhost/?N=1&M=3&seed=2");
  go(1);
  await pass(1000);
  assert.equal(location.href, "http://localhost/joint?N=1&M=3&seed=2");
});

test("Back and Forward keep half-typed text, and a box that goes takes its text along", async () => {
  const { settings, location, go } = await setUp(slow);
  settings.edit("seed", "2");
  settings.type("N", "8");
  go(-1);
  await pass(1000);
  assert.equal(location.search, "?N=0&M=0&seed=2");
  go(1);
  settings.type("M", "65");
  settings.abandonDraft();
  await pass(2000);
  assert.equal(location.search, "?N=8&M=0&seed=2");
});

test("a held key stays within WebKit's limit, loses no press, and is one step of Back", async () => {
  const { settings, location, history } = await setUp({ latency: () => 5 });
  for (let press = 0; press < 2000; press++, await pass(30)) settings.edit("step");
  await pass(2000);
  assert.deepEqual([location.searchParams.get("step"), history.entries.length], ["2000", 2]);
  for (let press = 1; press <= 600; press++, await pass(100)) settings.edit("seed", String(press));
  await pass(2000);
  assert.equal(location.searchParams.get("seed"), "600");
  assert.ok(history.mostChanges < 100, String(history.mostChanges));
});

test("an address that the browser refuses is written later", async () => {
  const { settings, location, history } = await setUp();
  for (let change = 0; change < 99; change++) history.replaceState(history.state, "", location.href);
  settings.edit("seed", "2");
  await pass(1000);
  assert.ok(settings.isAnswered);
  history.replaceState = history.pushState = (_state, _title, href) => (location.href = href);
  await pass(1000);
  assert.equal(location.searchParams.get("seed"), "2");
});

test("the edits of a long outage all arrive, in requests that the server takes", async () => {
  const { settings, location, network, requests } = await setUp();
  network.state = "down";
  for (let press = 0; press < 300; press++) {
    if (press % 30 === 0) settings.type("source", "1,".repeat(9000));
    settings.edit("resample");
  }
  settings.edit("source", "all");
  settings.slide("N", 9, ENDS);
  await pass(3000);
  network.state = "up";
  await pass(5000);
  assert.equal(location.search, "?N=9&M=0&seed=1&source=all&resample=300");
  assert.ok(requests.every(({ edits }) => edits.length <= 100 && JSON.stringify(edits).length < 10_000));
});

for (const state of ["down", "hung", "lossy"]) {
  test(`a server that is ${state} is reported within seconds, and the page mends itself`, async () => {
    const { settings, location, network, troubles, connection } = await setUp();
    network.state = state;
    const began = performance.now();
    settings.edit("page", "/shape");
    await pass(40_000);
    assert.ok(troubles[0].time - began <= 3500);
    assert.ok(troubles.find(({ words }) => words === DOWN).time - began <= 5000);
    assert.deepEqual([connection.trouble, location.pathname], [DOWN, "/"]);
    network.state = "up";
    await pass(state === "lossy" ? 25_000 : 2500);
    assert.deepEqual([connection.trouble, location.pathname], ["", "/shape"]);
  });
}

test("long honest work is waited for, and is not called an outage", async () => {
  const { settings, troubles, gate, requests } = await setUp({ latency: (request) => (request?.stage ? 20_000 : 10) });
  settings.slide("N", 5, ENDS);
  await pass(21_000);
  assert.deepEqual([troubles, gate.state().settled, requests.length], [[], true, 2]);
});

test("a first frame that takes longer than a lost one would is answered in the end", async () => {
  const { settings, troubles } = await setUp({ latency: (request) => (request?.edits.length ? 15_000 : 10) });
  settings.edit("seed", "2");
  await pass(40_000);
  assert.ok(settings.isAnswered);
  assert.deepEqual([...new Set(troubles.map(({ words }) => words))], [SLOW, ""]);
});

test("random visitors end where patient ones would, at any latency and through outages", async () => {
  for (let seed = 1; seed <= 300; seed++) {
    const random = randomFrom(seed);
    const pick = (items) => items[Math.floor(items.length * random())];
    const most = 500 * random();
    const { settings, gate, location, network, shown, history, go } = await setUp({ latency: () => most * random(), isBusy: () => random() < 0.05 });
    const places = [{ path: "/", query: location.search }]; // as a patient visitor's history would hold them
    for (let act = 0; act < 9; act++) {
      const [kind, name] = [pick(["type", "type", "drag", "click", "page", "back", "outage"]), pick(["N", "M", "seed"])];
      let edit = null;
      if (kind === "outage") network.state = pick(["down", "hung", "lossy", "up", "up"]);
      else if (kind === "back") {
        if (places.length > 1) places.pop(), go(-1);
      } else {
        if (kind === "type") settings.commit(); // or the text would go on
        settings.endGesture();
        edit = { click: ["resample", ""], page: ["page", pick(["/", "/shape"])] }[kind];
        if (edit) settings.edit(...edit);
        gate.hold(kind === "drag");
        for (let move = edit ? 0 : 4; move > 0; move--) {
          edit = [name, Math.floor(12 * random())];
          if (kind === "drag") settings.slide(...edit, ENDS);
          else settings.type(name, String(edit[1]));
          await pass(1500 * random() ** 4);
        }
        gate.hold(false);
        if (kind === "type" && random() < 0.5) settings.commit();
        places.push(edited(places.at(-1), edit));
      }
      await pass(2000 * random() ** 3);
    }
    network.state = "up";
    await pass(60_000);
    const { path, query } = places.at(-1);
    const pictured = [shown.at(-1)?.path ?? "/", shown.length ? `?${new URLSearchParams(shown.at(-1).figures)}` : query];
    assert.deepEqual([location.pathname, location.search], [path, query], `seed ${seed}`);
    assert.deepEqual([...pictured, gate.state().settled, history.index], [path, query, true, places.length - 1], `seed ${seed}`);
  }
});

test("a long refinement is withdrawn once the visitor has moved on, and nobody is told of an outage", async () => {
  const signals = [];
  const hang = (url, { signal }) => {
    if (url.endsWith("healthz")) return Promise.resolve({ ok: true });
    signals.push(signal);
    return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
  };
  let isWanted = true;
  const connection = new Connection("/", hang, assert.fail);
  const ended = assert.rejects(connection.post("_frame", {}, "long", () => isWanted));
  await pass(5000);
  assert.ok(!signals[0].aborted);
  isWanted = false;
  await pass(1100);
  assert.ok(signals[0].aborted);
  await ended;
});
