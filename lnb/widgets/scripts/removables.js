// A list in which each item is a button that removes it.

/** @import { Props } from "./types.js" */
/** @typedef {{ title: string, items: string[] }} Traits */
/** @typedef {{ item: string }} Sent */

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  el.classList.add("lnb-removables");
  el.role = "group";
  el.ariaLabel = model.get("title");

  /** @param {string} item */
  function buttonFor(item) {
    const button = document.createElement("button");
    button.className = "jupyter-button widget-button";
    button.textContent = item;
    button.title = "Take this back";
    button.ariaLabel = `Remove ${item}`;
    button.onclick = () => model.send({ item });
    return button;
  }

  function paint() {
    const buttons = model.get("items").map(buttonFor);
    const hadFocus = el.contains(document.activeElement);
    el.replaceChildren(...buttons);
    el.hidden = !buttons.length;
    el.scrollTop = el.scrollHeight; // The latest is the last.
    if (hadFocus) buttons.at(-1)?.focus();
  }

  model.on("change:items", paint);
  paint();
}

export default { render };
