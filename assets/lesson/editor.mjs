// The dialog in which a lesson is written: its buttons and its fields. `_web/layout/lesson_dialog.py` lays it out.
import { settings } from "../visit.mjs";
import { focusIn, showCards } from "./cards.mjs";
import { EMPTY } from "./draft.mjs";
import { copyLink, counted, decide, openFiles, saveDraft, savePage, say, stopWriting, takeIn } from "./handing.mjs";
import { withParameter } from "./markdown.mjs";
import { carryCheck, draft, ownLesson, publish } from "./own.mjs";
import { editFor, lessonNamed } from "./presenting.mjs";

const NOT_OF_A_VIEW = ["present", "embed", "lesson", "scene"];
const NEED_A_SCENE = ["present", "save", "copy-link", "write"];

const dialog = () => document.getElementById("lessons");
let takes = 0; // of a view
/** @type {{ number: number, link: string } | null} the draft's scene that was on screen when the dialog opened */
let behind = null;

function show() {
  if (!dialog()) return;
  const count = draft.lesson.scenes.length;
  Object.assign(document.querySelector("header > [data-lesson=open]"), { textContent: `My lesson (${count})`, hidden: !count });
  if (!dialog().open) return;
  showCards(draft.lesson, ownLesson());
  for (const name of NEED_A_SCENE) dialog().querySelector(`[data-lesson=${name}]`).disabled = !count;
  dialog().querySelector("[data-lesson=undo]").disabled = !draft.canUndo;
  const [{ title, scenes }, row] = [lessonNamed("received"), dialog().querySelector("[data-ready=received]")];
  row.hidden = !scenes.length;
  [row.querySelector("b").textContent, row.querySelector("small").textContent] = [title, `${counted(scenes.length)}, from a link`];
}

function open() {
  if (dialog().open) return;
  powerparts.gate.play(false);
  settings.commit();
  for (const other of document.querySelectorAll("dialog[open]")) other.close();
  const number = settings.chosen("lesson") === "own" ? Number(settings.chosen("scene")) : 0;
  behind = number ? { number, link: draft.lesson.scenes[number - 1]?.link } : null;
  dialog().showModal();
  show();
}

/** The bar must not show one scene's words over another's picture. */
function afterClosing() {
  if (dialog().open) return;
  decide("keep");
  const scene = behind && draft.lesson.scenes[behind.number - 1];
  if (behind && scene?.link !== behind.link) settings.edit(...(scene ? editFor(behind.number, "own") : ["scene", "0"]));
  behind = null;
}

/** @param {Parameters<typeof draft.change>} edit @returns {boolean} whether the lesson has room for it */
function change(...edit) {
  const refusal = draft.change(...edit);
  say(refusal);
  publish();
  return !refusal;
}

/** @param {string} name of a lesson @param {number} number of a scene */
function goTo(name, number) {
  behind = null;
  dialog().close();
  settings.edit(...editFor(number, name));
}

/** The card takes typing at once, and its link follows when the server has answered. @param {number} index of a scene, or the next free one */
async function takeView(index) {
  const take = `take ${++takes}`;
  const question = [...document.querySelectorAll(".heading h2")].find((each) => !each.closest("[hidden]"))?.textContent ?? "";
  const isNew = index === draft.lesson.scenes.length;
  const mark = ({ scenes }) => (scenes[index] = { question: settings.isAnswered ? question : "", link: "", text: "", ...scenes[index], take });
  if (!change(mark, take)) return;
  if (isNew) focusIn(index, "[data-field=question]").select();
  const reply = await settings.answered();
  if (!reply.trail) return say(`The scene did not get this view. ${reply.notice}`);
  const view = NOT_OF_A_VIEW.reduce((link, name) => withParameter(link, name, null), reply.path + reply.query);
  const fill = ({ scenes }) => {
    for (const scene of scenes.filter((each) => each.take === take)) scene.link = isNew ? view : withManner(view, scene.link);
  };
  change(fill, take);
}

/** @returns {string} the link to a view, which holds its answer back and offers sliders as another link does */
function withManner(view, other) {
  const parameters = new URLSearchParams(other.split("?")[1]);
  return ["hide", "slide"].reduce((link, name) => withParameter(link, name, parameters.get(name)?.replaceAll(" ", ",") ?? null), view);
}

/** @param {number} index @param {"up" | "down"} way */
function move(index, way) {
  const to = index + (way === "up" ? -1 : 1);
  change(({ scenes }) => scenes.splice(to, 0, ...scenes.splice(index, 1)));
  focusIn(to, `[data-lesson=${way}]`);
}

function remove(index) {
  change(({ scenes }) => scenes.splice(index, 1));
  say(`Removed scene ${index + 1}. Undo brings it back.`);
  if (!focusIn(Math.min(index, draft.lesson.scenes.length - 1), "[data-lesson=show]")) dialog().querySelector("[data-lesson=undo]").focus();
}

/** @param {number} index @param {string} name @param {string | null} value @param {object} effect on what is known of the link */
function setParameter(index, name, value, effect) {
  const link = withParameter(ownLesson().scenes[index].link, name, value);
  carryCheck(draft.lesson.scenes[index].link, link, effect);
  change(({ scenes }) => (scenes[index].link = link));
}

function toggleSlider(index, toggled) {
  const sliders = ownLesson().scenes[index].sliders.map((each) => ({ ...each, isChosen: each.isChosen !== (each.name === toggled) }));
  const names = sliders.filter(({ isChosen }) => isChosen).map(({ name }) => name);
  const most = Number(document.getElementById("draft").dataset.sliders);
  if (names.length > most) return say(`A scene has at most ${most} sliders. Switch one off first.`);
  setParameter(index, "slide", names.join(",") || "none", { sliders });
}

function pick() {
  const picker = Object.assign(document.createElement("input"), { type: "file", hidden: true });
  picker.addEventListener("change", () => picker.files.length && openFiles([...picker.files]));
  dialog().querySelector("[type=file]")?.remove();
  dialog().appendChild(picker).click();
}

/** @type {Record<string, (at: { index: number, ready?: string, value: string }) => void>} by a button's `data-lesson` */
const COMMANDS = {
  open,
  add() {
    open();
    takeView(draft.lesson.scenes.length);
  },
  present() {
    goTo("own", 1);
    settings.edit("present", "1");
  },
  undo() {
    draft.undo();
    say();
    publish();
  },
  new: () => takeIn(EMPTY),
  pick,
  save: saveDraft,
  "copy-link": copyLink,
  write: ({ ready }) => savePage(ready ? lessonNamed(ready) : draft.lesson),
  stop: stopWriting,
  "save-first": () => decide("save-first"),
  replace: () => decide("replace"),
  keep: () => decide("keep"),
  start: ({ ready }) => goTo(ready, 1),
  copy: ({ ready }) => takeIn(lessonNamed(ready)),
  up: ({ index }) => move(index, "up"),
  down: ({ index }) => move(index, "down"),
  remove: ({ index }) => remove(index),
  show: ({ index }) => goTo("own", index + 1),
  retake: ({ index }) => takeView(index),
  hide({ index }) {
    const hides = !ownLesson().scenes[index].hides;
    setParameter(index, "hide", hides ? "1" : null, { hides });
  },
  slide: ({ index, value }) => toggleSlider(index, value),
};

const indexOf = (element) => Number(element.closest("[data-index]")?.dataset.index);

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-lesson]");
  if (!button) return;
  COMMANDS[button.dataset.lesson]({ index: indexOf(button), ready: button.closest("[data-ready]")?.dataset.ready, value: button.value });
});

document.addEventListener("input", ({ target }) => {
  const [name, index] = [target.dataset.field, indexOf(target)];
  if (name) change((lesson) => ((lesson.scenes[index] ?? lesson)[name] = target.value), `${name} ${index}`);
});

for (const kind of ["dragover", "drop"]) {
  document.addEventListener(kind, (event) => {
    if (!event.dataTransfer?.types.includes("Files") || !dialog()) return;
    event.preventDefault(); // or the file would take the dashboard's place
    if (!event.dataTransfer.files.length || kind !== "drop") return;
    open();
    openFiles([...event.dataTransfer.files]);
  });
}

document.addEventListener("close", ({ target }) => target === dialog() && afterClosing(), true);
document.addEventListener("powerparts:lesson", show);
document.addEventListener("powerparts:frame", show, { once: true });
