const QUIET_MS = 250;

function render({ model, el }) {
  const listening = new AbortController();
  const listen = (type, action) =>
    window.addEventListener(type, action, { capture: true, signal: listening.signal });
  const inside = (event, selector) =>
    el.closest(".lnb")?.contains(event.target) && event.target.closest(selector);

  let held = false;
  let timer;
  const wait = () => {
    clearTimeout(timer);
    if (!model.get("sketch") || held) return;
    timer = setTimeout(() => model.send({ rest: model.get("sketch") }), QUIET_MS);
  };
  const hold = (holding) => {
    held = Boolean(holding);
    wait();
  };
  listen("pointerdown", (event) => hold(inside(event, ".lnb-slider")));
  listen("pointerup", () => hold(false));
  listen("pointercancel", () => hold(false));
  model.on("change:sketch", wait);
  wait();

  return () => {
    clearTimeout(timer);
    listening.abort();
  };
}

export default { render };
