// The draft of a lesson: what it keeps, what it undoes and what it refuses.
import assert from "node:assert/strict";
import { test } from "node:test";

import { Draft, EMPTY } from "../../assets/lesson/draft.mjs";
import { fileNameOf, withParameter } from "../../assets/lesson/markdown.mjs";
import { deflated, inflated } from "../../assets/lesson/zipping.mjs";

const limits = () => ({ bytes: 200, scenes: 2 });
const add = (question) => (lesson) => lesson.scenes.push({ question, link: "/shape", text: "" });
const questions = (draft) => draft.lesson.scenes.map(({ question }) => question);

function newStorage() {
  const items = new Map();
  const storage = { getItem: (key) => items.get(key) ?? null, setItem: (key, value) => items.set(key, value) };
  return () => storage;
}

test("a reload and another tab find the draft, and know whether it is saved", () => {
  const storage = newStorage();
  const [one, other] = [new Draft(storage, limits), new Draft(storage, limits)];
  assert.equal(one.hasUnsavedWork, false);
  one.change(add("Why?"));
  other.load();
  assert.deepEqual([questions(other), other.hasUnsavedWork], [["Why?"], true]);
  other.markSaved();
  assert.equal(new Draft(storage, limits).hasUnsavedWork, false);
});

test("typing is undone as one, and so is a replacement, whose predecessor is unsaved again", () => {
  const draft = new Draft(newStorage(), limits);
  draft.change(add("Why?"));
  for (const title of ["A", "AB", "ABC"]) draft.change((lesson) => (lesson.title = title), "title");
  draft.replace(EMPTY);
  draft.undo();
  assert.deepEqual([draft.lesson.title, draft.hasUnsavedWork], ["ABC", true]);
  draft.undo();
  assert.deepEqual([draft.lesson.title, questions(draft)], ["", ["Why?"]]);
});

test("a change beyond the limits is refused, and a lesson beyond them can be shortened", () => {
  const draft = new Draft(newStorage(), limits);
  assert.deepEqual(["One", "Two"].map((question) => draft.change(add(question))), ["", ""]);
  assert.match(draft.change(add("Three")), /at most 2 scenes/);
  assert.match(draft.change((lesson) => (lesson.title = "é".repeat(100))), /longer than 0.2 kB/);
  assert.deepEqual([draft.lesson.title, questions(draft)], ["", ["One", "Two"]]);
  draft.replace({ ...EMPTY, title: "é".repeat(150) });
  assert.equal(draft.change((lesson) => (lesson.title = "é".repeat(149))), "");
});

test("a draft works where storage is blocked or holds something else", () => {
  const blocked = new Draft(() => assert.fail("blocked"), limits);
  blocked.change(add("Why?"));
  assert.deepEqual([questions(blocked), blocked.isStored], [["Why?"], false]);
  for (const junk of ["{", "null", '{"lesson": {"scenes": 3}}']) assert.deepEqual(new Draft(() => ({ getItem: () => junk })).lesson, EMPTY);
});

test("one parameter of a link changes, and the others stay as they are written", () => {
  assert.equal(withParameter("/shape?hide=0&pin=q%3D2%26hide%3D1", "hide", "1"), "/shape?pin=q%3D2%26hide%3D1&hide=1");
  assert.equal(withParameter("/shape?hide=1", "hide", null), "/shape");
});

test("any title gives a file's name", () => {
  assert.deepEqual(["Waring's problem", "../a:b?", "", "Урок 1"].map(fileNameOf), ["warings-problem", "a-b", "lesson", "урок-1"]);
});

test("a link that is cut short is rejected, and one that swells is not read to its end", async () => {
  const packed = await deflated("⟨M⟩ ".repeat(1e6));
  await assert.rejects(inflated(packed.slice(0, -40)));
  assert.ok((await inflated(packed, 1000)).length < 1e6);
});
