// The bar with a scene's question and text, in the dashboard and in a lesson's own page.
import { isHeldBack } from "../layers.mjs";

// Markdown's code, strong and emphasised words. A star next to a letter or a digit is mathematics, as in ω* and 2*3.
const MARKED = /`([^`\n]+)`|(?<![\p{L}\p{N}*)])(\*\*?)([^\s*](?:[^*\n]*[^\s*])?)\2(?![\p{L}\p{N}*])/gu;

/**
 * @typedef {object} Scene
 * @property {string} question
 * @property {string} link
 * @property {string} text
 * @property {boolean} [hasView] whether its link names a page
 * @property {boolean} hides whether its link holds the answer back
 * @property {string} [fault] what is wrong with its link
 */
/** @typedef {{ title: string, introduction: string, scenes: Scene[] }} Lesson */

const part = (name) => document.querySelector(`[data-tour=${name}]`);
const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });

/** @param {string} text @returns {(string | HTMLElement)[]} its pieces, in which nothing is ever read as HTML */
export function emphasised(text) {
  const pieces = [];
  let end = 0;
  for (const match of text.matchAll(MARKED)) {
    const [whole, code, stars, words] = match;
    pieces.push(text.slice(end, match.index), code ? element("code", code) : element(stars === "*" ? "em" : "strong", words));
    end = match.index + whole.length;
  }
  return [...pieces, text.slice(end)];
}

/**
 * Where a step leads, by the rules of `_web/frames/places.py`: a held answer takes a step of its own either way.
 * @param {Lesson} lesson @param {number} number of the present scene @param {"next" | "back" | number} way
 * @returns {{ number: number, isHeldBack: boolean } | null}
 */
export function stepFrom({ scenes }, number, way) {
  if (way === "next" && isHeldBack()) return { number, isHeldBack: false };
  if (way === "back" && scenes[number - 1]?.hides && !isHeldBack()) return { number, isHeldBack: true };
  const to = { next: number + 1, back: Math.min(number - 1, scenes.length) }[way] ?? way;
  return scenes[to - 1] ? { number: to, isHeldBack: way !== "back" && scenes[to - 1].hides } : null;
}

let shown = "";

/** @param {string} heading @param {string} text @param {string} fault */
export function showWords(heading, text, fault = "") {
  if (shown === JSON.stringify([heading, text, fault])) return; // a screen reader would say it again
  shown = JSON.stringify([heading, text, fault]);
  part("question").replaceChildren(...emphasised(heading));
  part("text").replaceChildren(...emphasised(text.replace(/\n+/g, "\n")));
  if (fault) part("text").prepend(element("mark", fault));
  part("text").scrollTop = 0;
}

/**
 * @param {Lesson} lesson
 * @param {number} number of the present scene; before the first it is 0
 * @param {(number: number) => string} addressOf a scene
 */
export function showScene({ scenes }, number, addressOf) {
  const scene = scenes[number - 1];
  if (scene) showWords(`${number}/${scenes.length}  ${scene.question}`, scene.text, scene.fault);
  document.body.classList.toggle("viewless", scene?.hasView === false);
  document.body.classList.toggle("asking", Boolean(scene?.hides));
  for (const way of ["back", "next"]) {
    const step = stepFrom({ scenes }, number, way);
    if (!step) part(way).removeAttribute("href");
    else if (part(way).getAttribute("href") !== addressOf(step.number)) part(way).href = addressOf(step.number);
  }
  const label = isHeldBack() ? "Reveal" : "Next";
  if (part("next").textContent !== label) part("next").textContent = label;
}
