// ipywidgets, bqplot and pythreejs have no options for these attributes.

function label(root) {
  const each = (selector, attributes) => {
    for (const element of root.querySelectorAll(selector)) {
      for (const [name, value] of Object.entries(attributes(element))) {
        if (value != null && element.getAttribute(name) !== String(value)) {
          element.setAttribute(name, value);
        }
      }
    }
  };
  const text = (element, selector) => element?.querySelector(selector)?.textContent.trim();
  const control = (element) => element.closest(".lnb-control");
  const tooltip = (element) => element.closest("[title]")?.title;
  const title = (picture) => decodeURIComponent(picture.className.match(/lnb-title:(\S+)/)?.[1] ?? "");

  each("select, .lnb-readout input, .lnb-text input", (field) => ({
    "aria-label": text(control(field), ".lnb-label") ?? (field.labels[0]?.textContent || tooltip(field)),
  }));
  each(".noUi-handle", (handle) => ({
    "aria-label": text(control(handle), ".lnb-label"),
    "aria-valuetext": control(handle).querySelector("input")?.value,
  }));
  each(".lnb-fold", (button) => ({ "aria-expanded": button.matches(".lnb-on") }));
  each(".lnb-tab, .lnb-choice", (button) => ({ "aria-pressed": button.matches(".lnb-on") }));
  each(".lnb-status", () => ({ role: "status" }));
  each(".lnb-scrolls", () => ({ tabindex: 0 }));
  each(".bqplot.figure", (figure) => ({ role: "img", "aria-label": title(figure) }));
  each(".jupyter-threejs", (view) => ({
    role: "img",
    tabindex: 0,
    "aria-label": `${title(view.parentElement)}. ${text(root, ".lnb-headline")}. Arrow keys turn it.`,
  }));
  each(".lnb-picture", (image) => ({ alt: title(image) }));
  each(".jupyter-threejs img", () => ({ alt: "" }));
}

function render({ el }) {
  let request;
  const soon = () => {
    request ||= requestAnimationFrame(() => {
      request = 0;
      label(el.parentElement);
    });
  };
  const watcher = new MutationObserver(soon);
  // This element is given its parent only later.
  const arrival = setInterval(() => {
    if (!el.parentElement) return;
    clearInterval(arrival);
    watcher.observe(el.parentElement, { subtree: true, childList: true, attributeFilter: ["class"] });
    soon();
  }, 50);
  return () => {
    cancelAnimationFrame(request);
    watcher.disconnect();
    clearInterval(arrival);
  };
}

export default { render };
