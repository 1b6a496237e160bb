import assert from "node:assert/strict";
import { test } from "node:test";

import { colourCells } from "../../assets/painter/colours.mjs";
import { glide, nearest } from "../../assets/painter/glide.mjs";
import { Scale } from "../../assets/painter/scale.mjs";
import { canPaint, sceneOf } from "../../assets/painter/scene.mjs";
import { spansOf } from "../../assets/painter/text.mjs";
import { ticksOf } from "../../assets/painter/ticks.mjs";
import { randomFrom } from "./random.mjs";

const texts = (...parts) => ticksOf(...parts).map(({ text }) => text).join(" ");
const near = (one, other) => assert.ok(Math.abs(one - other) < 1e-6, `${one} is not ${other}`);

function valueOf(text) {
  const [, mantissa, raised] = text.replaceAll(",", "").match(/^(.*?)(?:×?10([⁻⁰¹²³⁴-⁹]+))?$/u);
  const digits = (part) => part.normalize("NFKC").replace("−", "-");
  return Number(`${digits(mantissa).replace(/^-?$/, "$&1")}e${digits(raised ?? "0")}`);
}

test("ticks are written as the page's text is", () => {
  assert.equal(texts({ range: [0, 0.65] }), "0 0.1 0.2 0.3 0.4 0.5 0.6");
  assert.equal(texts({ range: [1e6, 2.2e7], nticks: 5 }), "5×10⁶ 10⁷ 1.5×10⁷ 2×10⁷");
  assert.equal(texts({ range: [-3e4, 3e4], nticks: 3 }), "−20,000 0 20,000");
  assert.equal(texts({ range: [-1e-5, 1e-5], nticks: 2 }), "−10⁻⁵ 0 10⁻⁵");
  assert.equal(texts({ range: [-0.5, 3.5], dtick: 1 }), "0 1 2 3");
  assert.equal(texts({ range: [-5, 0.2], type: "log" }), "10⁻⁵ 10⁻⁴ 0.001 0.01 0.1 1");
  assert.equal(texts({ range: [0, 1], type: "log" }), "1 2 5 10");
  assert.equal(texts({ range: [9.5, -0.5], tickvals: [0, 5, 10], ticktext: ["a", "b", "c"] }), "a b");
});

test("ticks thin out where they would not fit, and an empty range has none", () => {
  assert.equal(texts({ range: [0, 6e5] }, 30), "0 200,000 400,000 600,000");
  assert.equal(texts({ range: [0, 100], dtick: 1 }), "0 20 40 60 80 100");
  for (const range of [[1, 1], [0, NaN], [0, Infinity]]) assert.equal(texts({ range }), "");
});

test("on any range, the ticks are few, inside it, and read back as their values", () => {
  const random = randomFrom(1);
  for (let round = 0; round < 2000; round++) {
    const low = (random() - 0.3) * 10 ** (40 * random() - 20);
    const decades = [30 * random() - 15, 10 ** (4 * random() - 2)];
    const axes = [{ range: [low, low + Math.abs(low) * 10 ** (10 * random() - 8)] }, { type: "log", range: [decades[0], decades[0] + decades[1]] }];
    for (const axis of axes) {
      const [ticks, scale] = [ticksOf(axis), new Scale(axis, 0, 100)];
      assert.ok(ticks.length >= 2 && ticks.length <= 8, JSON.stringify([axis, ticks]));
      for (const { value, text } of ticks) {
        assert.equal(valueOf(text), value, text);
        assert.ok(Math.abs(scale.at(value) - 50) < 50.001);
      }
    }
  }
});

test("on a gliding axis each value moves evenly, as the curves do", () => {
  const [from, to] = [new Scale({ range: [2, 10] }, 60, 500), new Scale({ range: [-5, 400] }, 70, 480)];
  for (const value of [2, 7, 10]) near(from.towards(to, 0.25).at(value), 0.75 * from.at(value) + 0.25 * to.at(value));
});

test("zero lies far below a logarithmic axis, and a gap nowhere", () => {
  const scale = new Scale({ range: [-3, 0], type: "log" }, 300, 0);
  assert.deepEqual([scale.at(0.01), scale.at(0), scale.at(-1), scale.at(null)], [200, 6300, 6300, NaN]);
});

/** On axes whose units are pixels, counted from the top left. */
function scene(data, annotations = []) {
  const axis = (range) => ({ range, domain: [0, 1] });
  const layout = { width: 100, height: 100, margin: { l: 0, r: 0, t: 0, b: 0 }, xaxis: axis([0, 100]), yaxis: axis([100, 0]), annotations };
  return sceneOf({ data: data.map((trace) => ({ visible: true, ...trace })), layout });
}
const line = (name, x, y) => ({ type: "scatter", mode: "lines", line: { width: 2 }, name, x, y });
const runsAt = (from, to, share) => glide(scene(from), scene(to))(share).panels[0].marks.map(({ runs }) => runs);

test("a curve glides to its namesake, whatever their numbers of points, and a new one is there at once", () => {
  const to = [line("new", [5, 6], [5, 6]), line("a", [0, 20, 40], [30, 30, 50])];
  assert.deepEqual(runsAt([line("a", [0, 20], [10, 10])], to, 0.5), [[{ x: [5, 6], y: [5, 6] }], [{ x: [0, 20, 30], y: [20, 20, 30] }]]);
});

test("earlier draws stay still when one more joins them", () => {
  const [from, to] = [line("a", [9, 1, null, 5, 1], [0, 1, null, 0, 2]), line("a", [9, 1, null, 5, 1, null, 7, 1], [0, 1, null, 0, 2, null, 0, 3])];
  assert.deepEqual(runsAt([from], [to], 0.5)[0].slice(0, 2), [{ x: [9, 1], y: [0, 1] }, { x: [5, 1], y: [0, 2] }]);
});

test("bars start evenly spread over the old row, with its heights, whatever their colours", () => {
  const bars = (name, x, y, width) => ({ type: "bar", name, x, y, width });
  const from = [bars("kept", [5], [20], 10), bars("dropped", [15, 25, 35, 45, 55], [30, 40, 50, 60, 70], 10)];
  const to = [bars("kept", [75], [0], 50), bars("dropped", [25], [0], 50)];
  assert.deepEqual(runsAt(from, to, 0), [[{ x: [45], y: [60] }], [{ x: [15], y: [30] }]]);
  assert.equal(glide(scene(from), scene(to))(0.5).panels[0].marks[0].width, 40);
  assert.deepEqual(nearest([30, 10, 20], [-5, 14, 16, 99]), [1, 1, 2, 0]);
});

test("sideways bars glide up the side, and a group of bars from its own heights", () => {
  const bars = (legendgroup, x, y) => ({ type: "bar", orientation: "h", name: String(legendgroup), legendgroup, x, y, width: 10 });
  const from = [bars(undefined, [80, 60], [5, 15]), bars("selected", [8, 6], [5, 15])];
  const to = [bars(undefined, [40, 40], [25, 35]), bars("selected", [20, 0], [25, 35])];
  assert.deepEqual(runsAt(from, to, 0.5), [[{ x: [60, 50], y: [15, 25] }], [{ x: [14, 3], y: [15, 25] }]]);
});

test("text is never mixed, and a glide ends on the scene itself", () => {
  const name = (text, x) => ({ name: "title", text, x, y: 0, xref: "x", yref: "y" });
  const [from, to] = [scene([], [name("bins of 10", 20)]), scene([], [name("bins of 30", 20)])];
  assert.equal(glide(from, to)(0.01).panels[0].notes[0].style.text, "bins of 30");
  assert.equal(glide(from, to)(1), to);
});

test("cells take their colours from the scale, and an empty one is clear", () => {
  const { rgba } = colourCells([[null, 5], [15, 99]], [[0, "#000000"], [0.5, "#ff0000"], [1, "#ff00c8"]], 0, 20);
  assert.deepEqual([...rgba], [0, 0, 0, 0, 128, 0, 0, 255, 255, 0, 100, 255, 255, 0, 200, 255]);
});

test("markup is read into spans, and what is not painted is left to Plotly", () => {
  assert.deepEqual(spansOf("ω*<sub>2</sub><br><b>&gt;99%</b>"), [[{ words: "ω*", tag: undefined }, { words: "2", tag: "sub" }], [{ words: ">99%", tag: "b" }]]);
  assert.deepEqual(["bar", "contour"].map((type) => canPaint({ data: [{ type }], layout: {} })), [true, false]);
});
