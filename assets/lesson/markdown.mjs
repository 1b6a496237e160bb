// A lesson as Markdown, in version 1 of the format. `_web/lessons/reading.py` reads it.
const ITEM = /^([-*+•>]|\d+[.)]|#{3,})\s/; // of a list
const LIKE_A_HEADING_OR_CODE = /^(?=\\*(#|```))/;

/** @typedef {{ title: string, introduction: string, scenes: { question: string, link: string, text: string }[] }} Words */

const oneLine = (text) => text.replace(/\s+/g, " ").trim();

/** @param {string} marks @param {string} words */
const heading = (marks, words) => `${marks} ${oneLine(words).replaceAll("#", "\\#")}`.trim();

/** A line break that was typed stays one, by Markdown's backslash. @param {string} text */
function paragraphs(text) {
  const lines = text.split(/[\n\r\v\f\u2028\u2029]/).map((line) => oneLine(line).replace(LIKE_A_HEADING_OR_CODE, "\\"));
  const ended = lines.map((line, index) => {
    const next = lines[index + 1];
    const wouldBeJoined = line && next && !(ITEM.test(next) && (ITEM.test(line) || line.endsWith(":")));
    return wouldBeJoined || line.endsWith("\\") ? `${line}\\` : line;
  });
  return ended.join("\n").trim();
}

/** @param {Words} lesson */
export function markdownOf({ title, introduction, scenes }) {
  const blocks = [heading("#", title), paragraphs(introduction)];
  for (const { question, link, text } of scenes) {
    blocks.push(`${heading("##", question)}\n${paragraphs(oneLine(link))}`.trim(), paragraphs(text));
  }
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}

/** @param {string} title @returns {string} without an ending, and with nothing that a file system refuses */
export function fileNameOf(title) {
  const words = title.toLowerCase().replace(/['’]/g, "").match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["lesson"];
  return [...words.join("-")].slice(0, 60).join("");
}

/** @param {string} link @param {string} name of a parameter @param {string | null} value null to leave it out */
export function withParameter(link, name, value) {
  const [, path, query] = link.trim().match(/^([^?]*)\??(.*)$/s);
  const others = query.split("&").filter((each) => each && each.split("=")[0] !== name);
  return [path, [...others, ...(value === null ? [] : [`${name}=${value}`])].join("&")].filter(Boolean).join("?");
}
