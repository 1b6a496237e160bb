// The lesson that is being written. It lives in this browser's storage, where every tab of the dashboard sees it.
import { markdownOf } from "./markdown.mjs";

export const DRAFT_KEY = "powerparts-lesson";
export const EMPTY = { title: "", introduction: "", scenes: [] };
const VERSION = 1; // of what is stored, which every later release must read
const MOST_UNDONE = 100;

/** @typedef {import("./markdown.mjs").Words} Words */

const bytesOf = (lesson) => new Blob([markdownOf(lesson)]).size;

/** @returns {Words} without whatever the server has said of it */
function wordsOf({ title, introduction, scenes }) {
  return { title, introduction, scenes: scenes.map(({ question, link, text }) => ({ question, link, text })) };
}

export class Draft {
  /** @type {Words} */
  lesson = EMPTY;
  isStored = true; // false once the browser has refused to keep it
  #saved = markdownOf(EMPTY); // as it was last saved or opened
  #earlier = [];
  #gesture = null;
  #storage;
  #limits;

  /** @param {() => Storage} storage which may be blocked @param {() => { bytes: number, scenes: number }} limits */
  constructor(storage, limits) {
    [this.#storage, this.#limits] = [storage, limits];
    this.load();
    this.#earlier = [];
  }

  get hasUnsavedWork() {
    return ![this.#saved, markdownOf(EMPTY)].includes(markdownOf(this.lesson));
  }

  get canUndo() {
    return this.#earlier.length > 0;
  }

  /** Take over what is stored, which another tab may have changed. */
  load() {
    try {
      const { lesson, saved } = JSON.parse(this.#storage().getItem(DRAFT_KEY));
      if (markdownOf(lesson) !== markdownOf(this.lesson)) this.#set(lesson, "another tab");
      this.#saved = saved;
    } catch {
      // Nothing is stored, or the storage is blocked.
    }
  }

  /**
   * @param {(lesson: Words) => void} edit changes a copy
   * @param {string} [gesture] changes that follow each other under the same name are undone together
   * @returns {string} the reason that it is refused, if it is
   */
  change(edit, gesture) {
    const changed = structuredClone(this.lesson);
    edit(changed);
    const { bytes, scenes } = this.#limits();
    if (changed.scenes.length > scenes) return `A lesson has at most ${scenes} scenes. Save this one, and start another.`;
    if (bytesOf(changed) > Math.max(bytes, bytesOf(this.lesson))) {
      return `That would make the lesson longer than ${bytes / 1000} kB. Shorten it, or save it and start another.`;
    }
    this.#set(changed, gesture);
    this.#store();
    return "";
  }

  /** Complete an earlier change, in the lesson and in all that Undo can bring back. @param {(lesson: Words) => void} edit */
  amend(edit) {
    for (const lesson of [...this.#earlier, this.lesson]) edit(lesson);
    this.#store();
  }

  /** @param {Words} lesson which exists elsewhere, and so is not unsaved work */
  replace(lesson) {
    this.#saved = markdownOf(lesson);
    this.#set(wordsOf(lesson));
    this.#store();
  }

  markSaved() {
    this.#saved = markdownOf(this.lesson);
    this.#store();
  }

  undo() {
    [this.lesson, this.#gesture] = [this.#earlier.pop() ?? this.lesson, null];
    this.#store();
  }

  #set(lesson, gesture) {
    if (!gesture || gesture !== this.#gesture) this.#earlier = [...this.#earlier.slice(1 - MOST_UNDONE), this.lesson];
    [this.lesson, this.#gesture] = [lesson, gesture];
  }

  #store() {
    try {
      this.#storage().setItem(DRAFT_KEY, JSON.stringify({ version: VERSION, lesson: wordsOf(this.lesson), saved: this.#saved }));
      this.isStored = true;
    } catch {
      this.isStored = false;
    }
  }
}
