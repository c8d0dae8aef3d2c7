const USUAL_TYPE = 13;

function render({ model, el }) {
  const button = Object.assign(document.createElement("button"), {
    className: "jupyter-button widget-button lnb-screen",
    textContent: "Full screen",
    hidden: !document.fullscreenEnabled,
    onclick: () => (document.fullscreenElement ? document.exitFullscreen() : explorer().requestFullscreen()),
  });
  el.append(button);
  const explorer = () => el.closest(".lnb");

  const resized = () => {
    if (!explorer()) return;
    button.textContent = document.fullscreenElement === explorer() ? "Leave full screen" : "Full screen";
    model.set("enlarged", parseFloat(getComputedStyle(explorer()).fontSize) / USUAL_TYPE);
    model.save_changes();
  };
  // Shift+Enter goes on to the next cell before there is an explorer, and can leave it off the screen.
  const comeIntoView = () => {
    const cell = el.closest(".jp-Cell");
    if (cell?.matches(".jp-mod-active, :has(+ .jp-mod-active)")) explorer().scrollIntoView({ block: "end" });
  };

  let arrived = false;
  const watcher = new ResizeObserver(() => {
    if (!el.clientHeight) return;
    if (!arrived) setTimeout(comeIntoView, 200); // The still that stood in for it must go first.
    arrived = true;
    resized();
  });
  watcher.observe(el);
  document.addEventListener("fullscreenchange", resized);
  return () => {
    watcher.disconnect();
    document.removeEventListener("fullscreenchange", resized);
  };
}

export default { render };
