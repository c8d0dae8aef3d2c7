// A stretch of a word, in which a click or an arrow key chooses a module.

/** @import { Props } from "./types.js" */
/** @typedef {{ texts: string[], first: number, size: number, lit: number[] }} Traits */
/** @typedef {{ module: number }} Sent */

const LINE_PIXELS = 16;
const NONE = -1;
/** @type {Record<string, number>} */
const STEPS = { ArrowLeft: -1, ArrowRight: 1 };

/** @param {HTMLElement} box */
function scrollToMark(box) {
  const top = box.querySelector("mark")?.offsetTop ?? 0;
  const isAbove = top < box.scrollTop;
  const isBelow = top > box.scrollTop + box.clientHeight - LINE_PIXELS;
  if (isAbove || isBelow) box.scrollTop = top;
}

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  el.tabIndex = 0;
  el.role = "group";
  el.ariaLabel = "The word. Arrow keys choose a module.";
  let chosen = NONE; // A key may be pressed before the kernel has answered a click.

  /** @param {number} position */
  function choose(position) {
    chosen = position;
    model.send({ module: position });
  }

  function paint() {
    const first = model.get("first");
    const texts = model.get("texts");
    const lit = model.get("lit");
    const modules = texts.map((text, index) => {
      const position = first + index;
      const module = document.createElement(lit.includes(position) ? "mark" : "span");
      module.textContent = text;
      module.onclick = () => choose(position);
      return module;
    });

    const before = first ? "… " : "";
    const after = first + texts.length < model.get("size") ? " …" : "";
    el.replaceChildren(before, ...modules, after);
    scrollToMark(el);
  }

  el.addEventListener("keydown", (event) => {
    if (!(event.key in STEPS)) return;
    const position = chosen + STEPS[event.key];
    if (position >= 0 && position < model.get("size")) choose(position);
  });
  model.on("change:lit", () => {
    chosen = model.get("lit")[0] ?? NONE;
    paint();
  });
  model.on("change:first", paint);
  model.on("change:texts", paint);
  model.on("change:size", paint);
  paint();
}

export default { render };
