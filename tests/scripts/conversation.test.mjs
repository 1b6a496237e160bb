import assert from "node:assert/strict";
import { test } from "node:test";

import { inPieces } from "../../assets/pieces.mjs";
import { after, pass } from "./clock.mjs";
import { randomFrom } from "./random.mjs";
import { ENDS, setUp } from "./server.mjs";

test("requests overlap, so latency costs no frames, and fetching ahead hides a part of it", async () => {
  const { requests, shown, network, sweep } = await setUp({ latency: () => 150 });
  const began = performance.now();
  await sweep(0, 120);
  assert.ok(shown.length >= 42, `${shown.length} frames in two seconds`);
  assert.ok(network.mostLoad >= 4 && requests.length <= 52);
  const lags = shown.slice(10).map(({ N, time }) => time - began - ((N - 1) * 1000) / 60);
  assert.ok(Math.min(...lags) >= -1e-6, "a stop showed before the thumb had reached it");
  assert.ok(Math.max(...lags) < 100, `${Math.max(...lags)} ms behind the thumb`);
});

test("no stop is asked for twice, and one already seen shows at once", async () => {
  const { settings, requests, shown, sweep } = await setUp();
  await sweep(0, 60);
  const seen = shown[5].N;
  await sweep(60, 1);
  settings.slide("N", seen, ENDS);
  assert.equal(shown.at(-1).N, seen);
  const positions = requests.map(({ edits }) => edits.at(-1)[1]);
  assert.equal(new Set(positions).size, positions.length);
});

test("a busy server's pace is kept, and the drag ends with a single request", async () => {
  const { gate, requests, shown, sweep } = await setUp({ pace: 800 });
  await sweep(0, 120);
  gate.hold(false);
  await pass(100);
  assert.deepEqual(requests.map(({ stage }) => stage), [0, 0, 1]);
  assert.ok(requests[1].time - requests[0].time >= 780);
  assert.deepEqual([shown.at(-1).N, shown.at(-1).drawn], [120, 100]);
});

test("words come with about a third of a drag's frames", async () => {
  const { shown, sweep } = await setUp();
  await sweep(0, 120);
  const share = shown.filter(({ drawn }) => drawn).length / shown.length;
  assert.ok(share > 0.2 && share < 0.4, String(share));
});

test("a selection's requests overlap too, its frames never go back, and the last is the whole one", async () => {
  const random = randomFrom(7);
  const { gate, settings, requests, shown, network } = await setUp({ latency: () => 60 + 120 * random() });
  gate.hold(true);
  for (let cell = 1; cell <= 120; cell++, await pass(1000 / 60)) settings.slide("select", `M${cell}`);
  const cells = shown.map(({ figures }) => Number(figures.select.slice(1)));
  assert.ok(cells.length >= 36 && network.mostLoad >= 3, `${cells.length} frames in two seconds`);
  assert.deepEqual(cells, [...cells].sort((one, other) => one - other));
  assert.ok(requests.every((request) => request.shown === 100), "it asked for fewer draws than were shown");
  settings.slide("select", `M${cells[3]}`);
  assert.equal(shown.at(-1).figures.select, `M${cells[3]}`);
  gate.hold(false);
  await pass(1000);
  assert.deepEqual([shown.at(-1).figures.select, shown.at(-1).drawn, gate.state().settled], [`M${cells[3]}`, 100, true]);
});

test("a drag that begins before the next page has come takes place on that page", async () => {
  const { gate, settings, shown, sweep } = await setUp({ latency: () => 200 });
  await sweep(0, 30);
  settings.edit("page", "/shape");
  shown.length = 0;
  await sweep(30, 60);
  gate.hold(false);
  await pass(1000);
  assert.ok(shown.every(({ path }) => path !== "/"));
  assert.deepEqual([shown.at(-1).path, shown.at(-1).N, gate.state().settled], ["/shape", 60, true]);
});

test("whatever the network does, the last picture is the whole one of the last settings", async () => {
  for (let seed = 1; seed <= 150; seed++) {
    const random = randomFrom(seed);
    const server = { latency: () => 400 * random() ** 3, pace: random() < 0.7 ? 40 : 600, isBusy: () => random() < 0.15 };
    const { gate, settings, shown } = await setUp(server);
    const wanted = { N: "0", M: "0", seed: "1" };
    for (let gesture = 0; gesture < 6; gesture++) {
      const name = ["N", "N", "q", "seed"][Math.floor(4 * random())];
      gate.hold(name !== "seed");
      for (let move = 0; move < (name === "seed" ? 1 : 8); move++) {
        const position = Math.floor(12 * random());
        wanted[name] = String(position);
        if (name === "seed") settings.edit(name, String(position));
        else settings.slide(name, position, ENDS);
        await pass(250 * random() ** 3);
      }
      gate.hold(false);
      await pass(800 * random() ** 2);
    }
    await pass(20_000);
    assert.deepEqual([shown.at(-1).figures, shown.at(-1).drawn, gate.state().settled], [wanted, 100, true], `seed ${seed}`);
    assert.equal(gate.state().last.query, `?${new URLSearchParams(wanted)}`);
  }
});

test("a piece is restored from what its own request claimed, though replies cross", async () => {
  const values = { a: [1, 2], b: [3, 4] };
  const ask = inPieces(async ({ name, delay, known }) => {
    await after(delay);
    return { figures: { data: [{ x: known.includes(name) ? { piece: name } : { piece: name, value: values[name] } }] }, known };
  });
  const replies = [ask({ name: "a", delay: 1 })];
  await pass(5);
  replies.push(ask({ name: "a", delay: 50 }), ask({ name: "b", delay: 1 }));
  await pass(100);
  const [first, slow, other] = await Promise.all(replies);
  assert.deepEqual([first, slow, other].map(({ figures }) => figures.data[0].x), [values.a, values.a, values.b]);
  assert.deepEqual(slow.known, ["a"]);
});
