// The script of an exported page: a viewer, and a slider through its frames.

const $ = (selector) => document.querySelector(selector);
const plant = JSON.parse($("#plant").textContent);
const slider = $("#step");
const viewer = new Viewer($("#view"), document.title, plant.setting);
let playing = null;

async function show() {
  const frame = plant.frames[slider.value];
  if (!(await viewer.show(frame))) return; // The slider has moved on meanwhile.
  $("#notes").textContent = frame.notes.join(" ");
  $("#value").textContent = frame.value;
  slider.setAttribute("aria-valuetext", frame.value);
}

function pause() {
  playing = null;
  $("#play").textContent = "Play";
}

async function play() {
  const run = (playing = {});
  $("#play").textContent = "Pause";
  const wait = Math.min(600, 5000 / plant.frames.length);
  for (let step = slider.value === slider.max ? 0 : +slider.value + 1; step <= slider.max; step++) {
    slider.value = step;
    await Promise.all([show(), new Promise((done) => setTimeout(done, wait))]);
    if (playing !== run) return;
  }
  pause();
}

$("#play").onclick = () => (playing ? pause() : play());
slider.oninput = () => {
  pause();
  show();
};
slider.max = plant.frames.length - 1;
slider.value = slider.max;
show();
