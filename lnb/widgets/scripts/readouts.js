// ipywidgets writes each answer of the kernel into its box, even while the user is typing there.

/** @import { Props } from "./types.js" */

// The browser's own way to read and write the text of a box.
const USUAL = /** @type {{ get(): string, set(text: string): void }} */ (
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value")
);

/**
 * Give the box a `value` of its own, which holds an answer back until the typing has ended.
 * @param {HTMLInputElement} box
 */
function guard(box) {
  let isTyping = false;
  let answer = box.value;

  function write() {
    const start = box.selectionStart ?? 0;
    const end = box.selectionEnd ?? 0;
    const isAllSelected = end - start === box.value.length;
    USUAL.set.call(box, answer);
    if (isAllSelected && document.activeElement === box) box.select();
  }

  Object.defineProperty(box, "value", {
    get: () => USUAL.get.call(box),
    /** @param {string} text */
    set(text) {
      answer = text;
      if (!isTyping) write();
    },
  });
  box.addEventListener("input", () => {
    isTyping = true;
  });
  box.addEventListener("change", () => {
    isTyping = false;
    answer = box.value;
  });
  // Typing that ends as it began sends nothing, so the answer that was held back still stands.
  box.addEventListener("blur", () => {
    isTyping = false;
    write();
  });
}

/** @param {Props} props */
function render({ el }) {
  /** @param {FocusEvent} event */
  function guardIfReadout(event) {
    const target = /** @type {HTMLInputElement} */ (event.target);
    const isOurs = el.closest(".lnb")?.contains(target) && target.matches(".lnb-readout input");
    const isGuarded = Object.hasOwn(target, "value");
    if (isOurs && !isGuarded) guard(target);
  }

  const listening = new AbortController();
  window.addEventListener("focusin", guardIfReadout, { signal: listening.signal });
  return () => listening.abort();
}

export default { render };
