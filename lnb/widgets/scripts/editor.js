// A text area whose letters are transparent, over the same text in colour.

/** @import { Model, Props, Typing } from "./types.js" */
import { coloredLines, underline } from "./coloring.js";
import { Editing, keyName } from "./editing.js";
import { difference, woven } from "./weaving.js";

/**
 * @typedef {object} Traits
 * @property {[edits: number, text: string]} typing
 * @property {[editsHeard: number, before: string, after: string]} answer
 * @property {string} name
 * @property {string} help
 * @property {[line: number, column: number, kind: string, text: string][]} marks
 * @property {number[]} lit
 * @property {number} heard
 */
/** @typedef {{ line: number }} Sent */

const LINE_PIXELS = 16;

/**
 * A text area holds its text in this form.
 * @param {string} text
 */
function withPlainLineEnds(text) {
  return text.replace(/\r\n?/g, "\n");
}

/** @param {Model<Traits, Sent>} model */
function countEdits(model) {
  const [edits] = model.get("typing");
  return edits;
}

/** @param {Model<Traits, Sent>} model */
function latestText(model) {
  const [edits, typed] = model.get("typing");
  const [editsHeard, , answered] = model.get("answer");
  return edits > editsHeard ? typed : answered;
}

/**
 * @param {Model<Traits, Sent>} model
 * @param {string} text
 */
function markedLines(model, text) {
  const lines = coloredLines(text);
  for (const number of model.get("lit")) lines[number - 1]?.classList.add("lnb-lit");
  for (const [number, column, kind, message] of model.get("marks")) {
    const line = lines[number - 1];
    if (!line) continue;
    line.classList.add(`lnb-has-${kind}`);
    line.setAttribute("title", message);
    if (column) underline(line, column);
  }
  return lines;
}

/**
 * A click or an arrow key chooses the rule on the cursor's line.
 * @param {Model<Traits, Sent>} model
 * @param {HTMLTextAreaElement} area
 */
function reportChosenLine(model, area) {
  function choose() {
    const beforeCursor = area.value.slice(0, area.selectionStart);
    model.send({ line: beforeCursor.split("\n").length });
  }
  area.addEventListener("click", choose);
  area.addEventListener("keyup", (event) => {
    if (event.key === "ArrowUp" || event.key === "ArrowDown") choose();
  });
}

/**
 * Shift+Enter would run the cell, so of Jupyter's shortcuts only the one that saves is let through.
 * @param {HTMLTextAreaElement} area
 * @param {AbortSignal} signal
 */
function suppressShortcuts(area, signal) {
  /** @param {KeyboardEvent} event */
  function decide(event) {
    if (event.target !== area) return;
    const saves = keyName(event) === "Ctrl+s";
    area.toggleAttribute("data-lm-suppress-shortcuts", !saves);
  }
  window.addEventListener("keydown", decide, { capture: true, signal });
}

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  const area = document.createElement("textarea");
  area.spellcheck = false;
  area.value = latestText(model);
  area.setAttribute("aria-label", `${model.get("help")} Press Escape, then Tab, to leave.`);
  const shown = document.createElement("div");
  shown.ariaHidden = "true";
  const sheet = document.createElement("div");
  sheet.append(shown, area);
  el.append(sheet);

  const editing = new Editing(area, send);
  /** @type {Map<string, string>} */
  const rewritten = new Map();

  function paint() {
    shown.replaceChildren(...markedLines(model, area.value));
    area.scrollTo(0, 0);
  }

  /** @param {string} selector Of the line to scroll to, unless the user is typing. */
  function reveal(selector) {
    paint();
    const line = /** @type {HTMLElement | null} */ (shown.querySelector(selector));
    if (!line) return;
    const top = line.offsetTop - el.scrollTop;
    const isHidden = top < 0 || top > el.clientHeight - LINE_PIXELS;
    if (isHidden && document.activeElement !== area) el.scrollTop += top - el.clientHeight / 3;
  }

  /**
   * The browser keeps the text for Resume, until the kernel has heard of it.
   * @param {string | null} text
   */
  function announce(text) {
    /** @type {Typing} */
    const detail = { name: model.get("name"), text };
    el.dispatchEvent(new CustomEvent("lnb-typing", { bubbles: true, detail }));
  }

  function send() {
    announce(area.value);
    paint();
    model.set("typing", [countEdits(model) + 1, area.value]);
    model.save_changes();
  }

  /**
   * Only what differs is replaced, so the cursor stays with its letters.
   * @param {string} text
   */
  function adopt(text) {
    if (text === area.value) return;
    editing.record("kernel");
    const { start, endBefore, endAfter } = difference(area.value, text);
    area.setRangeText(text.slice(start, endAfter), start, endBefore, "preserve");
    paint();
  }

  function takeAnswer() {
    const [editsHeard, ...texts] = model.get("answer");
    const [before, after] = texts.map(withPlainLineEnds);
    if (editsHeard === countEdits(model)) {
      adopt(after);
      return;
    }
    const merged = woven(before, after, area.value, rewritten);
    if (merged === area.value) return;
    adopt(merged);
    send();
  }

  model.on("change:answer", takeAnswer);
  model.on("change:typing", () => {
    const [, text] = model.get("typing"); // It may be from a second view.
    adopt(text);
  });
  model.on("change:heard", () => {
    if (model.get("heard") === countEdits(model)) announce(null);
  });
  model.on("change:marks", () => reveal(".lnb-has-error"));
  model.on("change:lit", () => reveal(".lnb-lit"));

  const listening = new AbortController();
  reportChosenLine(model, area);
  suppressShortcuts(area, listening.signal);
  paint();
  return () => listening.abort();
}

export default { render };
