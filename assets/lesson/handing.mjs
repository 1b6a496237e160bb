// A lesson on its way in or out of the editor: as a file, as a link, or as a web page.
import { Refusal } from "../connection.mjs";
import { isPrivate } from "../invitation.mjs";
import { save } from "../sharing.mjs";
import { linkOf } from "./in-a-link.mjs";
import { fileNameOf, markdownOf } from "./markdown.mjs";
import { draft, ownLesson, publish, say } from "./own.mjs";
import { readLesson, writePage } from "./server.mjs";
import { awaitsAView } from "./views.mjs";

const ONLY_HERE = "It works on this computer only. For others, save the lesson as a web page, or see Share for a link that reaches further.";

const byId = (id) => document.getElementById(id);
export const counted = (count) => `${count} scene${count === 1 ? "" : "s"}`;
/** @type {{ lesson: import("./markdown.mjs").Words, report: string[] } | null} waits for leave to replace the draft */
let incoming = null;
let opening = null; // the file that is being read
let writing = null; // the lesson whose page is being written

function sayWhy(error, what) {
  say(`${what} ${error instanceof Refusal ? error.message : "That broke off. Try again in a moment."}`);
}

/** It needs no server, and so does not wait for one. @returns {string} what it has said */
export function saveDraft() {
  const name = `${fileNameOf(draft.lesson.title)}.md`;
  save(name, new Blob([markdownOf(draft.lesson)], { type: "text/markdown" }));
  draft.markSaved();
  const report = `Saved ${name}. ${awaitsAView() ? "A scene still waits for its view, so save again once the server has answered." : ""}`;
  say(report);
  return report;
}

/** Put a lesson in the draft's place, after asking if that holds unsaved work. @param {string[]} report for afterwards */
export function takeIn(lesson, ...report) {
  incoming = { lesson, report };
  if (!draft.hasUnsavedWork) return decide("replace");
  const other = lesson.scenes.length ? `“${lesson.title}”` : "An empty lesson";
  byId("unsaved").querySelector("p").textContent = `Your lesson has changes that are not saved. ${other} would take its place.`;
  byId("unsaved").hidden = false;
  byId("unsaved").querySelector("[data-lesson=keep]").focus();
  say();
}

/** @param {"save-first" | "replace" | "keep"} choice */
export function decide(choice) {
  if (byId("unsaved").contains(document.activeElement)) byId("lessons").querySelector("[data-lesson=add]").focus();
  byId("unsaved").hidden = true;
  if (incoming && choice !== "keep") {
    const saved = choice === "save-first" && saveDraft();
    draft.replace(incoming.lesson);
    publish();
    say(saved, ...incoming.report);
    byId("draft").scrollTo(0, 0);
  }
  incoming = null;
}

/** @param {File[]} files */
export async function openFiles(files) {
  if (files.length > 1) return say(`Those are ${files.length} files. Open one at a time.`);
  const file = (opening = files[0]);
  say(`Opening ${file.name}…`);
  try {
    const lesson = await readLesson(file, () => opening === file);
    if (lesson) takeIn(lesson, `Opened ${file.name}, with ${counted(lesson.scenes.length)}.`, ...lesson.scenes.map(({ located }) => located));
  } catch (error) {
    if (opening === file) sayWhy(error, `${file.name} was not opened.`);
  }
}

export async function copyLink() {
  say("Making the link…");
  try {
    const link = await linkOf(ownLesson(), draft.lesson);
    if (await powerparts.copy(link)) say(`Copied a link that holds the whole lesson. ${isPrivate(link) ? ONLY_HERE : ""}`);
    else say("The browser would not copy. Here is the link:", link);
  } catch (error) {
    sayWhy(error, "No link was copied.");
  }
}

/** @param {import("./markdown.mjs").Words} lesson */
export async function savePage(lesson) {
  if (writing) return say("A page is being written. Wait for it, or press Stop.");
  const own = (writing = { ...lesson });
  const [count, name] = [lesson.scenes.length, `${fileNameOf(lesson.title)}.html`];
  const report = (scene, done) => {
    byId("writing").querySelector("span").textContent = `Writing scene ${Math.max(scene, 1)} of ${count}`;
    byId("writing").querySelector("progress").value = Math.max(scene - 1 + done, 0) / count;
  };
  report(0, 0);
  byId("writing").hidden = false;
  say();
  try {
    const written = await writePage(own, report, () => writing === own);
    if (!written) return;
    save(name, written.page);
    say(`Saved ${name}, ${(written.page.size / 1e6).toFixed(1)} MB. It opens in a browser, with no server.`, ...written.faults);
  } catch (error) {
    sayWhy(error, "No page was saved.");
  }
  if (writing === own) stopWriting();
}

export function stopWriting() {
  writing = null;
  byId("writing").hidden = true;
}
