// Shows how far slow work has got, with a button to stop it, and asks for each next turn.

/** @import { Props } from "./types.js" */
/** @typedef {{ text: string, share: number, turn: number, is_stopped: boolean }} Traits */
/** @typedef {{ go_on: true } | { stop: true } | { turn: number }} Sent */

// A value that was waiting for the kernel is sent within this time, and so ahead of the turn.
const BREATH_MS = 30;

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  const words = document.createElement("span");
  const bar = document.createElement("progress");
  bar.ariaLabel = "Progress";
  const button = document.createElement("button");
  button.className = "jupyter-button widget-button";
  button.onclick = () => {
    if (model.get("is_stopped")) model.send({ go_on: true });
    else model.send({ stop: true });
  };
  el.classList.add("lnb-banner", "lnb-progress");
  el.append(button, bar, words);

  function paint() {
    const text = model.get("text");
    const isStopped = model.get("is_stopped");
    el.hidden = !text;
    words.textContent = isStopped ? `Stopped. ${text}.` : text;
    bar.value = model.get("share");
    button.textContent = isStopped ? "Go on" : "Stop";
  }

  function askForTurn() {
    const send = () => model.send({ turn: model.get("turn") });
    // A hidden page's timers may wait for a minute.
    if (document.hidden) send();
    else setTimeout(send, BREATH_MS);
  }

  model.on("change:text", paint);
  model.on("change:share", paint);
  model.on("change:is_stopped", paint);
  model.on("change:turn", askForTurn);
  paint();
  askForTurn(); // This also tells the kernel that there is a browser.
}

export default { render };
