const QUIET_MS = 250;

async function render({ model, el }) {
  const play = await model.widget_manager.get_model(model.get("play"));
  const listening = new AbortController();
  const listen = (type, action) =>
    window.addEventListener(type, action, { capture: true, signal: listening.signal });
  const inside = (event, selector) =>
    el.closest(".lnb")?.contains(event.target) && event.target.closest(selector);

  let held = false;
  let timer;
  const wait = () => {
    clearTimeout(timer);
    if (!model.get("sketch") || held || play.get("playing")) return;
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
  play.on("change:playing", wait);
  wait();

  // Rewinding from the kernel would race with the frames that Play has asked for meanwhile.
  listen("click", (event) => {
    if (!inside(event, ".widget-play button:first-child") || play.get("playing")) return;
    const start = model.get("start") ?? play.get("value");
    play.set("value", start < play.get("max") ? start : 0);
  });

  return () => {
    clearTimeout(timer);
    listening.abort();
    play.off("change:playing", wait);
  };
}

export default { render };
