// A lesson's own page, which has stored frames in the place of a server. `_web/hosting/offline/` writes it.
import { listenToClicker } from "../clicker.mjs";
import "../folds.mjs";
import { isHeldBack } from "../layers.mjs";
import { emphasised, showScene, stepFrom } from "../lesson/bar.mjs";
import { PaintedPlot } from "../painted.mjs";
import "../magnify.mjs";
import "../steady.mjs";
import "../symbols.mjs";
import "../upright.mjs";
import { Archive } from "./archive.mjs";
import { Picture, showNotice } from "./picture.mjs";

const DAMAGED = "This scene is missing from the file, or damaged. Fetch the file again.";
const WIDE = "(min-width: 721px)";

const { body } = document;
const byId = (id) => document.getElementById(id);
/** @type {import("../lesson/bar.mjs").Lesson} */
const lesson = JSON.parse(document.querySelector(".shell").dataset.words);
let number = 0; // of the scene that was last asked for
let turn = 0; // a scene that is still being read is dropped when this has moved on
/** @type {Picture | null} */
let picture = null;
let held = false;

// What the painter asks of the dashboard's conversation with its server.
powerparts.Plot = PaintedPlot;
powerparts.gate = {
  hold: (on) => (held = on),
  state: () => ({ held, playing: Boolean(picture?.isPlaying), settled: true, picture }),
  finishedFigures: (name) => Promise.resolve().then(() => picture?.referred(name)),
};

/** A scene's element may still be on its way. @returns {Promise<Archive | null>} */
async function archiveOf(scene) {
  while (!byId(`scene-${scene}`) && document.readyState === "loading") await new Promise((resume) => setTimeout(resume, 10));
  return Archive.open(byId(`scene-${scene}`)?.value ?? "").catch(() => null);
}

function showBar() {
  showScene(lesson, number, (scene) => `#${scene}`);
  for (const [index, link] of byId("contents").querySelectorAll("a").entries()) link.setAttribute("aria-current", index + 1 === number);
}

/** @param {{ number: number, isHeldBack: boolean }} to */
async function go(to) {
  const isNewScene = to.number !== number;
  number = to.number;
  Object.assign(body.dataset, { scene: number, hide: Number(to.isHeldBack) });
  if (isNewScene) await openScene();
  else picture?.show({ kind: "step" });
  showBar();
}

async function openScene() {
  const own = ++turn;
  picture?.close();
  picture = null;
  byId("page-holder").hidden = true; // its answer must not show under the next question's rules
  showBar();
  const archive = await archiveOf(number);
  if (own !== turn) return;
  const { page, panel = "", state, fault } = archive?.scene ?? { fault: DAMAGED };
  lesson.scenes[number - 1].fault = fault;
  powerparts.plots.clear();
  showNotice("");
  Object.assign(byId("page-holder"), { innerHTML: page ?? "", hidden: false }); // our own markup, with none of the lesson's words
  byId("dials").innerHTML = panel;
  showBar();
  if (page) {
    Object.assign(body.dataset, state);
    document.querySelector(".page").dataset.painted = "";
    picture = new Picture(archive);
    powerparts.markSymbols(byId("dials"));
  }
  document.dispatchEvent(new Event("powerparts:frame"));
  document.querySelector(".stage").scrollTo(0, 0);
  try {
    history.replaceState(null, "", `#${number}`);
  } catch {
    // A sandboxed frame may not change its address.
  }
}

/** @param {"next" | "back" | number} way */
function step(way) {
  const next = stepFrom(lesson, number, way);
  if (next) go(next);
}

function present(on) {
  body.dataset.present = Number(on);
  picture?.show();
}

const ACTIONS = {
  reveal: () => isHeldBack() && step("next"),
  resample: () => picture.resample(),
  play: () => picture.play(!picture.isPlaying),
  leave: () => present(false),
  glossary: () => byId("glossary").showModal(),
  close: () => byId("glossary").close(),
};

document.addEventListener("click", (event) => {
  const { action, name, value, tour, scene } = event.target.closest("button, a")?.dataset ?? {};
  if (tour || scene) {
    event.preventDefault(); // a link would add a step to the course page's Back
    step(tour ?? Number(scene));
  } else if (name === "present") present(true);
  else if (picture && name) picture.choose(name, value);
  else if (picture || !["resample", "play"].includes(action)) ACTIONS[action]?.();
});

function listScenes() {
  byId("introduction").append(...emphasised(lesson.introduction));
  lesson.scenes.forEach(({ question }, index) => {
    const link = Object.assign(document.createElement("a"), { href: `#${index + 1}` });
    link.dataset.scene = index + 1;
    link.append(...emphasised(question || `Scene ${index + 1}`));
    byId("contents").appendChild(document.createElement("li")).append(link);
  });
  const button = document.querySelector("[data-unfolds=scenes]");
  document.dispatchEvent(new Event("powerparts:frame"));
  if (matchMedia(WIDE).matches && button.getAttribute("aria-expanded") !== "true") button.click();
}

function followAddress() {
  const named = Number(location.hash.slice(1));
  step(lesson.scenes[named - 1] ? named : 1);
}

listenToClicker({ isPresenting: () => body.dataset.present === "1", hasSteps: () => true });
addEventListener("hashchange", followAddress);
listScenes();
followAddress();
