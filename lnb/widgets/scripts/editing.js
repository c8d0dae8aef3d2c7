// What a plain text area lacks for writing code: indenting, and an undo that lasts.

const PAUSE_MS = 700; // Typing with shorter pauses is undone in one go.
const INDENT = "    ";

/** @typedef {{ text: string, start: number, end: number }} Snapshot A text and its selection. */

/** The browser's own history would end each time that a slider rewrites its number. */
export class Editing {
  #area;
  #onEdit;
  /** @type {Snapshot[]} */
  #done = [];
  /** @type {Snapshot[]} */
  #undone = [];
  /** @type {string | symbol | null} */
  #lastKind = null;
  #lastTime = 0;
  #isLeaving = false; // After Escape, Tab moves the focus and does not indent.

  /**
   * @param {HTMLTextAreaElement} area
   * @param {() => void} onEdit Is called after each change that the user makes.
   */
  constructor(area, onEdit) {
    this.#area = area;
    this.#onEdit = onEdit;
    area.addEventListener("keydown", (event) => this.#onKey(event));
    area.addEventListener("beforeinput", (event) => this.#beforeInput(event));
    area.addEventListener("input", onEdit);
  }

  /**
   * Call this before a change. Changes of one kind in quick succession are undone together.
   * @param {string | symbol} kind
   */
  record(kind) {
    const hasPaused = Date.now() - this.#lastTime > PAUSE_MS;
    if (kind !== this.#lastKind || hasPaused) this.#done.push(this.#snapshot());
    this.#lastKind = kind;
    this.#lastTime = Date.now();
    this.#undone = [];
  }

  /** @returns {Snapshot} */
  #snapshot() {
    const area = this.#area;
    return { text: area.value, start: area.selectionStart, end: area.selectionEnd };
  }

  #undo() {
    this.#travel(this.#done, this.#undone);
  }

  #redo() {
    this.#travel(this.#undone, this.#done);
  }

  /**
   * @param {Snapshot[]} from
   * @param {Snapshot[]} to
   */
  #travel(from, to) {
    const wanted = from.pop();
    if (!wanted) return;
    to.push(this.#snapshot());
    this.#area.value = wanted.text;
    this.#area.selectionStart = wanted.start;
    this.#area.selectionEnd = wanted.end;
    this.#lastTime = 0;
    this.#onEdit();
  }

  /** @param {InputEvent} event */
  #beforeInput(event) {
    if (!event.inputType.startsWith("history")) {
      this.record(event.inputType);
      return;
    }
    event.preventDefault();
    if (event.inputType === "historyUndo") this.#undo();
    else this.#redo();
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const key = keyName(event);
    const wasLeaving = this.#isLeaving;
    this.#isLeaving = key === "escape" || (wasLeaving && key === "shift");

    const asksToRedo = key === "Ctrl+y" || (key === "Ctrl+z" && event.shiftKey);
    const isOurTab = key === "tab" && !wasLeaving;
    if (asksToRedo) this.#redo();
    else if (key === "Ctrl+z") this.#undo();
    else if (key === "enter") this.#breakLine();
    else if (isOurTab && event.shiftKey) this.#outdent();
    else if (isOurTab) this.#indent();
    else return;
    event.preventDefault();
  }

  /** The new line is indented as far as the one that it leaves. */
  #breakLine() {
    const { text, start, end } = this.#snapshot();
    const beforeCursor = text.slice(startOfLine(text, start), start);
    const spaces = beforeCursor.match(/^ */)?.[0] ?? "";
    this.#replace(`\n${spaces}`, start, end, "end");
  }

  #indent() {
    const { text, start, end } = this.#snapshot();
    if (start === end) {
      this.#replace(INDENT, start, end, "end");
      return;
    }
    const first = startOfLine(text, start);
    const indented = text.slice(first, end).replace(/^(?=.)/gm, INDENT);
    this.#replace(indented, first, end, "select");
  }

  #outdent() {
    const { text, start, end } = this.#snapshot();
    const first = startOfLine(text, start);
    const last = end + text.slice(end).search(/\n|$/);
    const outdented = text.slice(first, last).replace(/^ {1,4}/gm, "");
    this.#replace(outdented, first, last, start === end ? "end" : "select");
  }

  /**
   * @param {string} text
   * @param {number} start
   * @param {number} end
   * @param {SelectionMode} selection
   */
  #replace(text, start, end, selection) {
    this.record(Symbol()); // A kind like no other, so this change is undone by itself.
    this.#area.setRangeText(text, start, end, selection);
    this.#onEdit();
  }
}

/**
 * Such as "tab" or "Ctrl+z". A Mac's Command key counts as Ctrl.
 * @param {KeyboardEvent} event
 */
export function keyName(event) {
  const key = event.key.toLowerCase();
  return event.ctrlKey || event.metaKey ? `Ctrl+${key}` : key;
}

/**
 * @param {string} text
 * @param {number} position
 */
function startOfLine(text, position) {
  return text.slice(0, position).lastIndexOf("\n") + 1;
}
