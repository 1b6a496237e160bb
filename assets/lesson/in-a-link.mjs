// A short lesson inside a link: the address of its first scene, and after the # its whole file, compressed.
import { Refusal } from "../connection.mjs";
import { homeForOthers, lookUpHomes } from "../invitation.mjs";
import { address } from "../visit.mjs";
import { markdownOf } from "./markdown.mjs";
import { hold, placeOf } from "./presenting.mjs";
import { readLesson } from "./server.mjs";
import { deflated, inflated } from "./zipping.mjs";

const START = "#lesson=";
const LONGEST_LINK = 8000; // characters, which every browser takes and most mail carries
const LONGEST_TEXT = 2 ** 16; // the server refuses less
const DAMAGED = "The lesson's link is cut short or damaged. Copy the whole of it, or ask its author for the file.";

/** @param {import("./bar.mjs").Lesson} lesson @param {import("./markdown.mjs").Words} words as they were typed */
export async function linkOf(lesson, words) {
  const [packed] = await Promise.all([deflated(markdownOf(words)), lookUpHomes()]);
  const [page] = address.linkTo(placeOf("received", 1, lesson), homeForOthers()).split("#");
  const link = page + START + packed;
  if (link.length <= LONGEST_LINK) return link;
  throw new Refusal("This lesson is too long for a link. Save it, or save it as a web page, and send the file.");
}

async function receive() {
  const fragment = location.hash;
  if (!fragment.startsWith(START) || fragment === address.lessonFragment) return;
  address.lessonFragment = fragment;
  const isWanted = () => address.lessonFragment === fragment;
  hold("received", { excuse: "Opening the lesson…" });
  let lesson;
  try {
    const [packed] = fragment.slice(START.length).replace(/%(20|0A|0D|09)/gi, "").match(/^[\w-]*/); // mail adds spaces and stops
    lesson = await readLesson(new Blob([await inflated(packed, LONGEST_TEXT)]), isWanted);
  } catch (error) {
    lesson = { excuse: error instanceof Refusal ? error.message : DAMAGED };
  }
  if (isWanted()) hold("received", lesson);
}

const ESCAPED_START = /%(25)*23lesson(=|%3D)/i; // as some mail filters leave it
if (ESCAPED_START.test(location.search)) location.replace(location.href.replace(ESCAPED_START, START));
addEventListener("popstate", receive);
receive();
