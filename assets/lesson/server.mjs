// What a lesson needs the server for: reading its file, and writing its page. The server keeps nothing of it.
import { checkStatus, Refusal, untilAnswered } from "../connection.mjs";
import { connection } from "../visit.mjs";
import { markdownOf } from "./markdown.mjs";

const LONGEST_FILE = 2 ** 16 - 1; // bytes; enough for the server to say what is wrong with a longer one

/**
 * @param {Blob} file @param {() => boolean} isWanted
 * @returns {Promise<import("./bar.mjs").Lesson | null>} null if it is no longer wanted
 */
export async function readLesson(file, isWanted) {
  const bytes = await file.slice(0, LONGEST_FILE).arrayBuffer().catch(() => {
    throw new Refusal("It could not be read. Choose a file that is on this computer, and not a folder.");
  });
  const lesson = await connection.insist("_lesson", new Blob([bytes]), isWanted);
  return isWanted() ? lesson : null;
}

/** @param {Response} response @param {(done: number) => void} report @returns {Promise<{ html: string, fault: string }>} */
async function readPiece(response, report) {
  await checkStatus(response);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  let unread = "";
  for (;;) {
    const { done, value } = await reader.read();
    if (done) throw new Error("the stream ended before its piece");
    const lines = (unread + value).split("\n");
    unread = lines.pop();
    for (const line of lines.map((each) => JSON.parse(each))) {
      if ("html" in line) return line;
      report(line.done);
    }
  }
}

/**
 * Each scene is a request of its own, so a dropped connection costs only that scene.
 * @param {import("./markdown.mjs").Words} lesson
 * @param {(scene: number, done: number) => void} report hears which scene is being stored, and how much of it is
 * @param {() => boolean} isWanted
 * @returns {Promise<{ page: Blob, faults: string[] } | null>} null if it is no longer wanted
 */
export async function writePage(lesson, report, isWanted) {
  const options = { method: "POST", body: markdownOf(lesson) };
  const pieces = [];
  for (let number = 0; number <= lesson.scenes.length; number++) {
    const read = (response) => readPiece(response, (done) => isWanted() && report(number, done));
    const ask = () => connection.request(`_export/lesson/${number}`, options, read, "endless", isWanted);
    pieces.push(await untilAnswered(ask, isWanted));
    if (!isWanted()) return null;
  }
  const page = new Blob(pieces.map(({ html }) => html), { type: "text/html" });
  return { page, faults: pieces.flatMap(({ fault }, scene) => (fault ? [`Scene ${scene}: ${fault}`] : [])) };
}
