// Giving a scene the view that is on screen. Its card takes typing at once, and its link follows with the server's reply.
import { viewsQuestion } from "../pages.mjs";
import { settings } from "../visit.mjs";
import { withParameter } from "./markdown.mjs";
import { change, draft, publish, say } from "./own.mjs";

const NOT_OF_A_VIEW = ["present", "embed", "lesson", "scene"];
const LOST = "The scene did not get its view. Set the view up again, and press Use this view.";

let takes = 0;
let arriving = Promise.resolve();

/** @returns {string} the link to a view, which holds its answer back and offers sliders as another link does */
function withManner(view, other) {
  const parameters = new URLSearchParams(other.split("?")[1]);
  return ["hide", "slide"].reduce((link, name) => withParameter(link, name, parameters.get(name)?.replaceAll(" ", ",") ?? null), view);
}

/** @param {string} take marks the scene, wherever it is moved meanwhile @param {boolean} isNew */
async function fillIn(take, isNew) {
  const place = await settings.placeReached();
  const view = place && NOT_OF_A_VIEW.reduce((link, name) => withParameter(link, name, null), place.path + place.query);
  draft.amend(({ scenes }) => {
    for (const scene of scenes.filter((each) => each.take === take)) {
      if (view) scene.link = isNew ? view : withManner(view, scene.link);
      delete scene.take;
    }
  });
  publish();
  if (!place) say(LOST);
}

/** @param {number} index of a scene, or the next free one @returns {boolean} whether the lesson has room for it */
export function takeView(index) {
  const [take, isNew] = [`take ${++takes}`, index === draft.lesson.scenes.length];
  const question = settings.isAnswered ? viewsQuestion() : "";
  if (!change(({ scenes }) => (scenes[index] = { question, link: "", text: "", ...scenes[index], take }))) return false;
  arriving = Promise.all([arriving, fillIn(take, isNew)]);
  return true;
}

export const awaitsAView = () => draft.lesson.scenes.some(({ take }) => take);

/** @param {() => void} task which needs every scene's link */
export async function withAllViews(task) {
  if (awaitsAView()) {
    say("Waiting for the server to give a scene its view…");
    await arriving;
  }
  task();
}
