// The script of an exported page: a viewer, and a slider through its frames.

/** @import { Plant } from "./types.js" */
import { Viewer } from "./viewer.js";

const WHOLE_PLAY_MS = 5000;
const LONGEST_FRAME_MS = 600;

/** @param {string} id One that page.html has. */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Plant} */
const plant = JSON.parse(byId("plant").textContent);
const lastStep = plant.frames.length - 1;
const slider = /** @type {HTMLInputElement} */ (byId("step"));
const playButton = byId("play");
const viewer = new Viewer(byId("view"), document.title, plant.setting);

/** @type {symbol | null} Each press of Play has its own mark, so an earlier run knows to end. */
let playing = null;

async function show() {
  const frame = plant.frames[slider.valueAsNumber];
  const isShown = await viewer.show(frame);
  if (!isShown) return; // The slider has moved on meanwhile.

  byId("notes").textContent = frame.notes.join(" ");
  byId("value").textContent = frame.value;
  slider.setAttribute("aria-valuetext", frame.value);
}

function pause() {
  playing = null;
  playButton.textContent = "Play";
}

async function play() {
  const run = Symbol();
  playing = run;
  playButton.textContent = "Pause";

  const frameMs = Math.min(LONGEST_FRAME_MS, WHOLE_PLAY_MS / plant.frames.length);
  const waitOneFrame = () => new Promise((done) => setTimeout(done, frameMs));
  const firstStep = slider.valueAsNumber === lastStep ? 0 : slider.valueAsNumber + 1;
  for (let step = firstStep; step <= lastStep; step++) {
    slider.value = String(step);
    await Promise.all([show(), waitOneFrame()]);
    if (playing !== run) return;
  }
  pause();
}

playButton.onclick = () => {
  if (playing) pause();
  else play();
};
slider.oninput = () => {
  pause();
  show();
};
slider.max = String(lastStep);
slider.value = slider.max;
show();
