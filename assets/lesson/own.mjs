// The visitor's own lesson as it is presented: the draft's words, with what the server has made of its links.
import { Draft, DRAFT_KEY } from "./draft.mjs";
import { markdownOf } from "./markdown.mjs";
import { hold } from "./presenting.mjs";
import { readLesson } from "./server.mjs";

const PAUSE_MS = 300; // in the typing, after which the links are checked
const NOT_STORED = "This browser will not keep your lesson, so save it before you leave or reload.";
const WAITING = "Waiting for the server to give this scene its view…";
const HOST_AND_PREFIX = /^[^?]*\//;
const HIDES = /[?&]hide=1(&|$)/;

export const draft = new Draft(() => localStorage, () => document.getElementById("draft").dataset);
let checks = new Map(); // the server's reading of a scene, by its link as typed, and by that link with its text
let checked = ""; // the file that it was last asked to read
let timer = null;

/** Until the server has spoken, a link is taken at its word. @returns {import("./bar.mjs").Lesson} */
export function ownLesson() {
  const scenes = draft.lesson.scenes.map(({ question, link, text, take }) => {
    const found = checks.get(`${link}\n${text}`) ?? checks.get(link) ?? { link: link.trim().replace(HOST_AND_PREFIX, "/"), hides: HIDES.test(link) };
    return { ...found, question, text, ...(take && { fault: WAITING }) };
  });
  return { ...draft.lesson, scenes };
}

/** What is known of one link holds for another. @param {string} link @param {string} other @param {object} differences */
export function carryCheck(link, other, differences) {
  if (checks.has(link)) checks.set(other, { ...checks.get(link), link: other, ...differences });
}

async function check() {
  const [{ scenes }, file] = [draft.lesson, markdownOf(draft.lesson)];
  if (file === checked || !scenes.length) return;
  checked = file;
  const read = await readLesson(new Blob([file]), () => markdownOf(draft.lesson) === file).catch(() => null);
  if (read) checks = new Map(scenes.flatMap(({ link, text }, index) => [link, `${link}\n${text}`].map((key) => [key, read.scenes[index]])));
  else if (checked === file) checked = "";
  hold("own", ownLesson());
}

/** Show a change of the draft wherever it matters. */
export function publish() {
  hold("own", ownLesson());
  clearTimeout(timer);
  timer = setTimeout(check, PAUSE_MS);
}

/** @param {string[]} lines */
export function say(...lines) {
  document.getElementById("lesson-status").textContent = [...lines, !draft.isStored && NOT_STORED].filter(Boolean).join("\n");
}

/** @param {Parameters<typeof draft.change>} edit @returns {boolean} whether the lesson has room for it */
export function change(...edit) {
  const refusal = draft.change(...edit);
  say(refusal);
  publish();
  return !refusal;
}

function reload() {
  if (draft.isStored) draft.load();
  publish();
}

addEventListener("storage", ({ key }) => key === DRAFT_KEY && reload());
addEventListener("pageshow", reload); // a page that Back brings out of the browser's cache has heard of nothing
addEventListener("beforeunload", (event) => {
  const wouldLoseWork = (!draft.isStored && draft.hasUnsavedWork) || draft.lesson.scenes.some(({ take }) => take);
  if (wouldLoseWork) event.preventDefault();
});
publish();
