// A text area whose letters are transparent, over the same text in colour.

const MOST_COLORED = 100_000; // characters
const PAUSE_MS = 700; // Typing with shorter pauses is undone in one go.
const KINDS = {
  comment: /\/\*[^]*?(?:\*\/|$(?![^]))/,
  keyword:
    /(?<=^[ \t]*)(?:#\s*\w+|(?:module|function|table|blade|homomorphism|decomposition|endlsystem)\b|[A-Za-z ]{3,}(?=:(?!.*->)))|\b(?:if|else|while|repeat)\b/,
  arrow: /-->|->|→/,
  call: /\b[a-z]\w+(?=\()/,
  name: /[A-Z]\w*/,
  word: /[a-z_]\w*/,
  number: /\d*\.?\d+(?:e[-+]?\d+)?/,
  bracket: /[[\]]/,
};
const TOKEN = new RegExp(
  Object.entries(KINDS)
    .map(([kind, pattern]) => `(?<${kind}>${pattern.source})`)
    .join("|") + "|[^]",
  "gm",
);

function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/** As a text area holds it. */
function withPlainLineEnds(text) {
  return text.replace(/\r\n?/g, "\n");
}

function coloredLines(text) {
  const lines = [element("div")];
  const tokens = text.length < MOST_COLORED ? text.matchAll(TOKEN) : [[text]];
  for (const { 0: token, groups = {} } of tokens) {
    const kind = Object.keys(groups).find((name) => groups[name]);
    token.split("\n").forEach((piece, index) => {
      if (index) lines.push(element("div"));
      const span = kind && element("span", { className: `lnb-is-${kind}`, textContent: piece });
      lines.at(-1).append(span || piece);
    });
  }
  return lines;
}

/** The piece of a line that holds this column, or else its last. */
function underline(line, column) {
  const pieces = [...line.childNodes];
  const piece = pieces.find((each) => (column -= each.textContent.length) <= 0) ?? pieces.at(-1);
  const mark = element("u");
  piece?.replaceWith(mark);
  mark.append(piece);
}

function render({ model, el }) {
  const edits = () => model.get("typing")[0];
  const latest = () => (edits() > model.get("answer")[0] ? model.get("typing")[1] : model.get("answer")[2]);
  const [sheet, shown, area] = ["div", "div", "textarea"].map((tag) => element(tag));
  Object.assign(area, { spellcheck: false, value: latest() });
  area.setAttribute("aria-label", `${model.get("help")} Press Escape, then Tab, to leave.`);
  shown.ariaHidden = true;
  sheet.append(shown, area);
  el.append(sheet);

  const paint = () => {
    const lines = coloredLines(area.value);
    for (const line of model.get("lit")) lines[line - 1]?.classList.add("lnb-lit");
    for (const [line, column, kind, text] of model.get("marks")) {
      lines[line - 1]?.classList.add(`lnb-has-${kind}`);
      lines[line - 1]?.setAttribute("title", text);
      if (column && lines[line - 1]) underline(lines[line - 1], column);
    }
    shown.replaceChildren(...lines);
    area.scrollTo(0, 0);
  };
  const reveal = (selector) => {
    paint();
    const line = shown.querySelector(selector);
    const top = line?.offsetTop - el.scrollTop;
    const isHidden = top < 0 || top > el.clientHeight - 16;
    if (isHidden && document.activeElement !== area) el.scrollTop += top - el.clientHeight / 3;
  };
  /** The browser keeps the text for Resume, until the kernel has heard of it. */
  const announce = (text) =>
    el.dispatchEvent(new CustomEvent("lnb-typing", { bubbles: true, detail: { name: model.get("name"), text } }));
  const send = () => {
    announce(area.value);
    paint();
    model.set("typing", [edits() + 1, area.value]);
    model.save_changes();
  };

  // The browser's own history would end each time that a slider rewrites its number.
  const [undone, done] = [[], []];
  let lastEdit = 0;
  const state = () => [area.value, area.selectionStart, area.selectionEnd];
  const record = (kind) => {
    if (kind !== done.kind || Date.now() - lastEdit > PAUSE_MS) done.push(state());
    [done.kind, lastEdit, undone.length] = [kind, Date.now(), 0];
  };
  const travel = (from, to) => {
    if (!from.length) return;
    to.push(state());
    [area.value, area.selectionStart, area.selectionEnd] = from.pop();
    lastEdit = 0;
    send();
  };
  const replace = (text, start, end, selection) => {
    record(Symbol());
    area.setRangeText(text, start, end, selection);
    send();
  };

  let isLeaving = false;
  area.addEventListener("keydown", (event) => {
    const [text, start, end] = state();
    const lineStart = text.slice(0, start).lastIndexOf("\n") + 1;
    const key = (event.ctrlKey || event.metaKey ? "Ctrl+" : "") + event.key.toLowerCase();
    const wasLeaving = isLeaving;
    isLeaving = key === "escape" || (isLeaving && key === "shift");
    if (key === "Ctrl+y" || (key === "Ctrl+z" && event.shiftKey)) travel(undone, done);
    else if (key === "Ctrl+z") travel(done, undone);
    else if (key === "enter") replace(`\n${text.slice(lineStart, start).match(/^ */)}`, start, end, "end");
    else if (key !== "tab" || wasLeaving) return;
    else if (start === end && !event.shiftKey) replace("    ", start, end, "end");
    else {
      const stop = event.shiftKey ? end + text.slice(end).search(/\n|$/) : end;
      const lines = text.slice(lineStart, stop);
      const moved = event.shiftKey ? lines.replace(/^ {1,4}/gm, "") : lines.replace(/^(?=.)/gm, "    ");
      replace(moved, lineStart, stop, start === end ? "end" : "select");
    }
    event.preventDefault();
  });
  area.addEventListener("beforeinput", (event) => {
    if (!event.inputType.startsWith("history")) return record(event.inputType);
    event.preventDefault();
    event.inputType === "historyUndo" ? travel(done, undone) : travel(undone, done);
  });
  area.addEventListener("input", send);

  const choose = () => model.send({ line: area.value.slice(0, area.selectionStart).split("\n").length });
  area.addEventListener("click", choose);
  area.addEventListener("keyup", (event) => /^Arrow(Up|Down)/.test(event.key) && choose());

  /** Only what differs is replaced, so the cursor stays with its letters. */
  const adopt = (text) => {
    if (text === area.value) return;
    record("kernel");
    const { start, endBefore, endAfter } = difference(area.value, text);
    area.setRangeText(text.slice(start, endAfter), start, endBefore, "preserve");
    paint();
  };
  const rewritten = new Map();
  model.on("change:answer", () => {
    const heard = model.get("answer")[0];
    const [before, after] = model.get("answer").slice(1).map(withPlainLineEnds);
    if (heard === edits()) return adopt(after);
    const merged = woven(before, after, area.value, rewritten);
    if (merged === area.value) return;
    adopt(merged);
    send();
  });
  model.on("change:typing", () => adopt(model.get("typing")[1])); // It may be from a second view.
  model.on("change:heard", () => model.get("heard") === edits() && announce(null));

  // Shift+Enter would run the cell, so of Jupyter's shortcuts only the one that saves is let through.
  const listening = new AbortController();
  const sort = (event) => {
    const saves = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "s";
    if (event.target === area) area.toggleAttribute("data-lm-suppress-shortcuts", !saves);
  };
  window.addEventListener("keydown", sort, { capture: true, signal: listening.signal });

  model.on("change:marks", () => reveal(".lnb-has-error"));
  model.on("change:lit", () => reveal(".lnb-lit"));
  paint();
  return () => listening.abort();
}

export default { render };
