// The dialog in which a lesson is written: its buttons and its fields. `_web/layout/lesson_dialog.py` lays it out.
import { settings } from "../visit.mjs";
import { focusIn, showCards } from "./cards.mjs";
import { EMPTY } from "./draft.mjs";
import { copyLink, counted, decide, openFiles, saveDraft, savePage, stopWriting, takeIn } from "./handing.mjs";
import { withParameter } from "./markdown.mjs";
import { carryCheck, change, draft, ownLesson, publish, say } from "./own.mjs";
import { editFor, lessonNamed } from "./presenting.mjs";
import { takeView, withAllViews } from "./views.mjs";

const NEED_A_SCENE = ["present", "save", "copy-link", "write"];

const dialog = () => document.getElementById("lessons");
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

/** @param {string} name of a lesson @param {number} number of a scene */
function goTo(name, number) {
  behind = null;
  dialog().close();
  settings.edit(...editFor(number, name));
}

function present() {
  goTo("own", 1);
  settings.edit("present", "1");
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
    const index = draft.lesson.scenes.length;
    if (takeView(index)) focusIn(index, "[data-field=question]").select();
  },
  present: () => withAllViews(present),
  undo() {
    draft.undo();
    say();
    publish();
  },
  new: () => takeIn(EMPTY),
  pick,
  save: saveDraft,
  "copy-link": () => withAllViews(copyLink),
  write: ({ ready }) => (ready ? savePage(lessonNamed(ready)) : withAllViews(() => savePage(draft.lesson))),
  stop: stopWriting,
  "save-first": () => decide("save-first"),
  replace: () => decide("replace"),
  keep: () => decide("keep"),
  start: ({ ready }) => goTo(ready, 1),
  copy: ({ ready }) => takeIn(lessonNamed(ready)),
  up: ({ index }) => move(index, "up"),
  down: ({ index }) => move(index, "down"),
  remove: ({ index }) => remove(index),
  show: ({ index }) => withAllViews(() => goTo("own", index + 1)),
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
