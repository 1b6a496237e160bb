import assert from "node:assert/strict";
import { test } from "node:test";

import { Cells } from "../../assets/selection.mjs";
import { randomFrom } from "./random.mjs";

// Weights from 0 to 999 in hundreds, and lengths from 20 to 39 in twos.
const cells = new Cells([
  { first: "0", width: "100", count: 10, mean: 450 },
  { first: "20", width: "2", count: 10, mean: 30 },
]);
const at = (x, y) => ({ x: cells.x.at(x), y: cells.y.at(y) });

test("a drag takes whole cells in any direction, and is open where it leaves them", () => {
  assert.equal(cells.write(cells.between("xy", at(399.4, 25.6), at(120, 21.4))), "N100..399,M20..27");
  assert.equal(cells.write(cells.between("xy", at(-50, 3), at(5000, 22))), "M0..23");
  assert.equal(cells.write(cells.between("x", at(250, 99), at(1000, 99))), "N200..any");
  assert.equal(cells.write(cells.between("y", at(0, 31), at(0, 31))), "M30..31");
  assert.equal(cells.write(cells.between("xy", at(-1, 0), at(1e9, 1e9))), "");
});

test("every box is read back from its text, and another text takes the cells that it touches", () => {
  const random = randomFrom(1);
  const point = () => at(1400 * random() - 200, 60 * random());
  for (let round = 0; round < 500; round++) {
    const box = cells.between(["x", "y", "xy"][round % 3], point(), point());
    assert.deepEqual(cells.read(cells.write(box)), box);
  }
  assert.equal(cells.write(cells.read("N150..200,M25")), "N100..299,M24..25");
});

test("weights past 2^53 keep their digits", () => {
  const heavy = new Cells([{ first: "0", width: "630000000000000", count: 48, mean: 1e15 }, { first: "0", width: "1", count: 6, mean: 0.5 }]);
  const box = { x: [40, 40], y: heavy.y.whole };
  assert.equal(heavy.write(box), "N25200000000000000..25829999999999999");
  assert.deepEqual(heavy.read(heavy.write(box)), box);
});

test("a box is held only from inside, and stops at the ends with its size", () => {
  const box = cells.read("N100..299,M24..27");
  assert.deepEqual([at(150, 25), at(350, 25), at(150, 29)].map((cell) => cells.grips("xy", box, cell)), [true, false, false]);
  assert.equal(cells.grips("xy", cells.read(""), at(150, 25)), false);
  assert.equal(cells.grips("xy", cells.read("N100..199,M24..25"), at(150, 25)), false);
  assert.equal(cells.write(cells.dragged("xy", box, at(150, 25), at(-900, 29))), "N0..199,M28..31");
  assert.equal(cells.write(cells.dragged("x", box, at(150, 25), at(450, 39))), "N400..599,M24..27");
});

test("the keys begin in the middle, and then move and resize", () => {
  const after = (axes, text, ...key) => cells.write(cells.stepped(axes, cells.read(text), ...key));
  assert.equal(after("xy", "", "x", 1, false), "N400..499,M30..31");
  assert.equal(after("y", "N0..99", "y", -1, false), "N0..99,M30..31");
  assert.equal(after("xy", "N400..499,M30..31", "y", -1, false), "N400..499,M28..29");
  assert.equal(after("x", "N400..499", "x", 1, true), "N400..599");
  assert.equal(after("x", "N400..499", "x", -1, true), "N400..499");
});
