// Names for a screen reader. ipywidgets, bqplot and pythreejs have no options for these attributes.

/** @import { Props } from "./types.js" */
/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */

const LOOK_FOR_PARENT_MS = 50;

/**
 * @param {Element | null} parent
 * @param {string} selector
 */
function textWithin(parent, selector) {
  return parent?.querySelector(selector)?.textContent.trim();
}

/**
 * Python can give a widget only classes, so a picture carries its title in one of them.
 * @param {Element | null} picture
 */
function titleOf(picture) {
  const encoded = picture?.className.match(/lnb-title:(\S+)/)?.[1];
  return decodeURIComponent(encoded ?? "");
}

/** @param {Element} element A menu, or a box to type in. */
function fieldAttributes(element) {
  const field = /** @type {HTMLInputElement | HTMLSelectElement} */ (element);
  const ourLabel = textWithin(field.closest(".lnb-control"), ".lnb-label");
  if (ourLabel !== undefined) return { "aria-label": ourLabel };

  const ownLabel = field.labels?.[0]?.textContent;
  const tooltip = field.closest("[title]")?.getAttribute("title") ?? undefined;
  return { "aria-label": ownLabel || tooltip };
}

/** @param {Element} handle */
function handleAttributes(handle) {
  const control = handle.closest(".lnb-control");
  return {
    "aria-label": textWithin(control, ".lnb-label"),
    "aria-valuetext": control?.querySelector("input")?.value,
  };
}

/**
 * @param {Element} view
 * @param {Element} root
 */
function sceneAttributes(view, root) {
  const title = titleOf(view.parentElement);
  const headline = textWithin(root, ".lnb-headline");
  return { role: "img", tabindex: 0, "aria-label": `${title}. ${headline}. Arrow keys turn it.` };
}

/**
 * @param {Element} element
 * @param {Attributes} attributes
 */
function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined) continue;
    const text = String(value);
    if (element.getAttribute(name) !== text) element.setAttribute(name, text);
  }
}

/** @param {Element} root */
function nameAll(root) {
  /**
   * @param {string} selector
   * @param {(element: Element) => Attributes} attributesOf
   */
  function each(selector, attributesOf) {
    for (const element of root.querySelectorAll(selector)) {
      setAttributes(element, attributesOf(element));
    }
  }

  each("select, .lnb-readout input, .lnb-text input", fieldAttributes);
  each(".noUi-handle", handleAttributes);
  each(".lnb-fold", (button) => ({ "aria-expanded": button.matches(".lnb-on") }));
  each(".lnb-tab, .lnb-choice", (button) => ({ "aria-pressed": button.matches(".lnb-on") }));
  each(".lnb-status", () => ({ role: "status" }));
  each(".lnb-scrolls", () => ({ tabindex: 0 }));
  each(".bqplot.figure", (figure) => ({ role: "img", "aria-label": titleOf(figure) }));
  each(".jupyter-threejs", (view) => sceneAttributes(view, root));
  each(".lnb-picture", (image) => ({ alt: titleOf(image) }));
  each(".jupyter-threejs img", () => ({ alt: "" }));
}

/** @param {Props} props */
function render({ el }) {
  let request = 0;

  function nameSoon() {
    if (request) return;
    request = requestAnimationFrame(() => {
      request = 0;
      if (el.parentElement) nameAll(el.parentElement);
    });
  }

  const watcher = new MutationObserver(nameSoon);
  // This element is given its parent only later.
  const arrival = setInterval(() => {
    if (!el.parentElement) return;
    clearInterval(arrival);
    const changes = { subtree: true, childList: true, attributeFilter: ["class"] };
    watcher.observe(el.parentElement, changes);
    nameSoon();
  }, LOOK_FOR_PARENT_MS);

  return () => {
    cancelAnimationFrame(request);
    watcher.disconnect();
    clearInterval(arrival);
  };
}

export default { render };
