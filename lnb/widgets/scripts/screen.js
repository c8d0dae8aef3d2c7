// The button for the full screen. This also scrolls to an explorer whose cell has just run.

/** @import { Props } from "./types.js" */
/** @typedef {{ enlarged: number }} Traits */

const USUAL_TYPE_PIXELS = 13;
const STILL_GONE_MS = 200; // The still that stood in for the explorer must go before any scrolling.

/** @param {Props<Traits>} props */
function render({ model, el }) {
  const findExplorer = () => el.closest(".lnb");

  const button = document.createElement("button");
  button.className = "jupyter-button widget-button lnb-screen";
  button.textContent = "Full screen";
  button.hidden = !document.fullscreenEnabled;
  button.onclick = () => {
    if (document.fullscreenElement) document.exitFullscreen();
    else findExplorer()?.requestFullscreen();
  };
  el.append(button);

  function followSize() {
    const explorer = findExplorer();
    if (!explorer) return;
    const isFull = document.fullscreenElement === explorer;
    button.textContent = isFull ? "Leave full screen" : "Full screen";

    const typePixels = parseFloat(getComputedStyle(explorer).fontSize);
    model.set("enlarged", typePixels / USUAL_TYPE_PIXELS);
    model.save_changes();
  }

  /** Shift+Enter goes on to the next cell before there is an explorer, which may then be hidden. */
  function comeIntoView() {
    const cell = el.closest(".jp-Cell");
    const hasJustRun = cell?.matches(".jp-mod-active, :has(+ .jp-mod-active)");
    if (hasJustRun) findExplorer()?.scrollIntoView({ block: "end" });
  }

  let hasArrived = false;
  const watcher = new ResizeObserver(() => {
    if (!el.clientHeight) return;
    if (!hasArrived) setTimeout(comeIntoView, STILL_GONE_MS);
    hasArrived = true;
    followSize();
  });
  watcher.observe(el);
  document.addEventListener("fullscreenchange", followSize);

  return () => {
    watcher.disconnect();
    document.removeEventListener("fullscreenchange", followSize);
  };
}

export default { render };
