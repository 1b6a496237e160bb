// Going through a lesson in the dashboard. The browser has its words, and the server gets its links with each step.
import { listenToClicker } from "../clicker.mjs";
import { isHeldBack } from "../layers.mjs";
import { showCode } from "../sharing.mjs";
import { address, settings } from "../visit.mjs";
import { showScene, showWords } from "./bar.mjs";

const NO_LESSON = { title: "", introduction: "", scenes: [] };
const SCREEN = /&(present|embed)=1/g;

/** @typedef {import("./bar.mjs").Lesson} Lesson */
/** @type {Record<string, Lesson | { excuse: string }>} those that the server lacks, by their names in a link */
const held = {};
let shipped = null;
let shown = null; // the last reply

const bar = () => document.querySelector(".tour");

/** @param {string} name @returns {Lesson} */
export function lessonNamed(name) {
  shipped ??= JSON.parse(bar().dataset.shipped);
  return { ...NO_LESSON, ...(held[name] ?? shipped[name]) };
}

/** @param {string} name @param {Lesson | { excuse: string }} lesson or the reason that there is none */
export function hold(name, lesson) {
  held[name] = lesson;
  if (shown) show(shown);
  document.dispatchEvent(new Event("powerparts:lesson"));
}

/** An unanswered step starts with the name of its lesson. */
function presentedName() {
  return settings.chosen("lesson")?.split(" ")[0] ?? new URLSearchParams(location.search).get("lesson") ?? "tour";
}

/** @param {"next" | "back" | number} way @param {string} [name] @returns {[string, string]} as `_web/frames/places.py` reads it */
export function editFor(way, name = presentedName()) {
  const links = lessonNamed(name).scenes.map(({ link }) => link.replace(/\s/g, "+"));
  return ["lesson", [`${name} ${way}`, ...links].join("\n")];
}

/** @param {string} name of a lesson @param {number} number of a scene @returns {{ path: string, query: string }} */
export function placeOf(name, number, { scenes } = lessonNamed(name)) {
  const [, path, query] = scenes[number - 1].link.match(/^(\/\w*)(?:\?(.*))?$/s) ?? [null, "/"];
  const parameters = [query?.replace(/\s/g, "+").replaceAll("#", "%23"), name !== "tour" && `lesson=${name}`, `scene=${number}`];
  return { path, query: `?${parameters.filter(Boolean).join("&")}` };
}

function show(reply) {
  const [name, number] = [reply.controls.lesson.value, Number(reply.controls.scene.value)];
  const lesson = lessonNamed(name);
  const addressOf = (...scene) => address.linkTo(placeOf(...scene)) + (reply.query.match(SCREEN) ?? []).join("");
  bar().hidden = !number;
  document.querySelector("[data-tour=first]").href = addressOf("tour", 1);
  const revealed = address.linkTo({ path: reply.path, query: reply.query.replace("&hide=1", "") });
  showScene(lesson, number, (each) => (each === number && isHeldBack() ? revealed : addressOf(name, each)));
  if (number <= lesson.scenes.length) return;
  const missing = "This lesson is not in this browser. Ask its author for its link or its file.";
  showWords(`Scene ${number}`, lesson.excuse ?? (lesson.scenes.length ? `This lesson ends with scene ${lesson.scenes.length}.` : missing));
}

document.addEventListener("powerparts:frame", ({ detail: reply }) => show((shown = reply)));
listenToClicker({
  isPresenting: () => settings.chosen("present") === "1",
  hasSteps: () => Number(settings.chosen("scene")) > 0 || settings.chosen("hide") === "1" || settings.lastEdit?.name === "lesson",
  isTyping: () => settings.isTyping,
  showCode,
});
