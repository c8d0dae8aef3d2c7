const BREATH_MS = 30; // Time for a value that waited for the kernel to be sent ahead of the turn.

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function render({ model, el }) {
  const words = element("span");
  const bar = element("progress", { ariaLabel: "Progress" });
  const button = element("button", { className: "jupyter-button widget-button" });
  el.classList.add("lnb-banner", "lnb-progress");
  el.append(button, bar, words);
  button.onclick = () => model.send(model.get("is_stopped") ? { go_on: true } : { stop: true });

  const paint = () => {
    const [text, isStopped] = [model.get("text"), model.get("is_stopped")];
    el.hidden = !text;
    words.textContent = isStopped ? `Stopped. ${text}.` : text;
    bar.value = model.get("share");
    button.textContent = isStopped ? "Go on" : "Stop";
  };
  const ask = () => {
    const send = () => model.send({ turn: model.get("turn") });
    // A hidden page's timers may wait for a minute.
    if (document.hidden) send();
    else setTimeout(send, BREATH_MS);
  };
  model.on("change:text change:share change:is_stopped", paint);
  model.on("change:turn", ask);
  paint();
  ask(); // This also tells the kernel that there is a browser.
}

export default { render };
