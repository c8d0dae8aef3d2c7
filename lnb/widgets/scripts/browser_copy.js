// Keeps an explorer's settings and typing in the browser, for Resume.

/** @import { Props, Typing } from "./types.js" */
/** @typedef {{ key: string, text: string, is_heard: boolean }} Traits */
/** @typedef {{ text: string, typed: Record<string, string> }} Sent */

/** @param {string} key */
function read(key) {
  try {
    return localStorage.getItem(key) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} key
 * @param {string} text
 */
function write(key, text) {
  try {
    if (text) localStorage.setItem(key, text);
    else localStorage.removeItem(key);
  } catch {
    // A browser may refuse to store anything. The file beside the notebook then has to do.
  }
}

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  if (!model.get("key")) return;
  const key = `lnb-resume:${model.get("key")}`;
  const typingKey = `${key}:typing`;
  /** @type {Record<string, string>} The text of each editor that is ahead of the kernel. */
  const unheard = {};

  function keepText() {
    if (model.get("is_heard")) write(key, model.get("text"));
  }

  function keepTyping() {
    const isEmpty = Object.keys(unheard).length === 0;
    write(typingKey, isEmpty ? "" : JSON.stringify(unheard));
  }

  /** @param {CustomEvent<Typing>} event */
  function noteTyping(event) {
    const editor = /** @type {Element} */ (event.target);
    if (!el.closest(".lnb")?.contains(editor)) return;
    const { name, text } = event.detail;
    if (text === null) delete unheard[name];
    else unheard[name] = text;
    keepTyping();
  }

  model.on("change:text", keepText);
  model.on("change:is_heard", () => {
    keepText();
    keepTyping();
  });
  window.addEventListener("lnb-typing", noteTyping);

  if (!model.get("is_heard")) {
    const text = read(key);
    const typed = JSON.parse(read(typingKey) || "{}");
    model.send({ text, typed });
  }
  return () => window.removeEventListener("lnb-typing", noteTyping);
}

export default { render };
