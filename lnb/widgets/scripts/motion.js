// Tells the kernel when the user has let go, so that it can follow a sketch with the full picture.

/** @import { Props } from "./types.js" */
/** @typedef {{ sketch: number }} Traits */
/** @typedef {{ rest: number }} Sent */

const QUIET_MS = 250;

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  let isHeld = false;
  let timer = 0;

  function waitForRest() {
    clearTimeout(timer);
    if (!model.get("sketch") || isHeld) return;
    timer = setTimeout(() => model.send({ rest: model.get("sketch") }), QUIET_MS);
  }

  /** @param {PointerEvent} event */
  function press(event) {
    const target = /** @type {Element} */ (event.target);
    const isOurs = el.closest(".lnb")?.contains(target);
    isHeld = Boolean(isOurs && target.closest(".lnb-slider"));
    waitForRest();
  }

  function release() {
    isHeld = false;
    waitForRest();
  }

  const listening = new AbortController();
  const options = { capture: true, signal: listening.signal };
  window.addEventListener("pointerdown", press, options);
  window.addEventListener("pointerup", release, options);
  window.addEventListener("pointercancel", release, options);
  model.on("change:sketch", waitForRest);
  waitForRest();

  return () => {
    clearTimeout(timer);
    listening.abort();
  };
}

export default { render };
