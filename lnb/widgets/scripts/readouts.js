// ipywidgets writes each answer of the kernel into its box, even while the user is typing there.

const USUAL = Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, "value");

function guard(box) {
  let isTyping = false;
  let answer = box.value;
  const write = () => {
    const isAllSelected = box.selectionEnd - box.selectionStart === box.value.length;
    USUAL.set.call(box, answer);
    if (isAllSelected && document.activeElement === box) box.select();
  };
  Object.defineProperty(box, "value", {
    get: () => USUAL.get.call(box),
    set(text) {
      answer = text;
      if (!isTyping) write();
    },
  });
  box.addEventListener("input", () => (isTyping = true));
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

function render({ el }) {
  const listening = new AbortController();
  const focused = ({ target }) => {
    const isOurs = el.closest(".lnb")?.contains(target) && target.matches(".lnb-readout input");
    if (isOurs && !Object.hasOwn(target, "value")) guard(target);
  };
  window.addEventListener("focusin", focused, { signal: listening.signal });
  return () => listening.abort();
}

export default { render };
