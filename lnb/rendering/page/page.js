// The script of an exported page. In the scene, the largest side of the plant's box is 1.

const $ = (selector) => document.querySelector(selector);
const plant = JSON.parse($("#plant").textContent);
const [view, canvas, slider] = [$("#view"), $("canvas"), $("#step")];
const largest = Math.max(...plant.size) || 1;
const size = new THREE.Vector3(...plant.size).divideScalar(largest);
const clamp = THREE.Math.clamp;

// ---- Unpacking what frames.py packed ----

async function unpack(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  let at = 4 + new DataView(bytes.buffer).getUint32(0, true);
  const [vertices, faces, names, labels] = JSON.parse(new TextDecoder().decode(bytes.subarray(4, at)));

  function summed(Kind, rows, columns) {
    const numbers = new Kind(rows * columns);
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) {
        let step = 0;
        for (let byte = 0; byte < Kind.BYTES_PER_ELEMENT; byte++)
          step |= bytes[at + byte * numbers.length + column * rows + row] << (8 * byte);
        numbers[row * columns + column] = step + (row ? numbers[(row - 1) * columns + column] : 0);
      }
    }
    at += numbers.byteLength;
    return numbers;
  }
  const places = Float32Array.from(summed(Uint16Array, vertices, 3), (step) => step / plant.steps);
  const colors = Float32Array.from(summed(Uint8Array, vertices, 3), (step) => step / 63);
  return { places, colors, corners: summed(Uint32Array, faces, 3), owners: summed(Uint32Array, faces, 1), names, labels };
}

function geometry(frame, corners) {
  const made = new THREE.BufferGeometry();
  made.addAttribute("position", new THREE.BufferAttribute(frame.places, 3));
  made.addAttribute("color", new THREE.BufferAttribute(frame.colors, 3));
  made.setIndex(new THREE.BufferAttribute(corners, 1));
  return made;
}

// A face whose last two corners are one vertex is a line.
function lineCorners(corners) {
  const ends = [];
  for (let at = 0; at < corners.length; at += 3)
    if (corners[at + 1] === corners[at + 2]) ends.push(corners[at], corners[at + 1]);
  return Uint32Array.from(ends);
}

// ---- The scene ----

let renderer;
try {
  renderer = new THREE.WebGLRenderer({ canvas, antialias: true, alpha: true, preserveDrawingBuffer: true });
} catch (error) {
  $("#name").textContent = "This page needs WebGL, which this browser does not offer.";
  throw error;
}
renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
renderer.shadowMap.enabled = plant.ground;
renderer.shadowMap.type = THREE.PCFSoftShadowMap;
if (plant.background) view.style.background = plant.background;

const vertexColors = THREE.VertexColors;
const surface = new THREE.Mesh(undefined, new THREE.MeshPhongMaterial({ vertexColors, side: THREE.DoubleSide, shininess: 25, specular: 0x141414 }));
const lines = new THREE.LineSegments(undefined, new THREE.LineBasicMaterial({ vertexColors }));
const stage = new THREE.Group().add(surface, lines);
stage.position.copy(size).multiplyScalar(-0.5);
surface.castShadow = true;

const sun = new THREE.DirectionalLight(0xffffff, 0.32);
sun.position.set(-0.6, 3, 0.9);
sun.castShadow = true;
sun.shadow.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 1, 6);
sun.shadow.mapSize.set(1024, 1024);
// Parallel rays, so that one scale bar is true at every depth.
const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 8);
const headlight = new THREE.DirectionalLight(0xffffff, 0.42);
headlight.position.set(-1.5, 1.5, 0);
camera.add(headlight);
const scene = new THREE.Scene().add(stage, sun, camera, new THREE.AmbientLight(0xffffff, 0.56));

const across = Math.max(size.x, size.z, plant.ground ? 0.45 : 0) * (plant.ground ? 1.12 : 1);
if (plant.ground) {
  const soil = new THREE.MeshPhongMaterial({ color: 0xddd5be, specular: 0 });
  const ground = new THREE.Mesh(new THREE.CircleBufferGeometry(across / 2, 64), soil);
  ground.rotation.x = -Math.PI / 2;
  ground.position.y = -size.y / 2 - 0.001;
  ground.receiveShadow = true;
  scene.add(ground);
}

// ---- Drawing ----

let azimuth, elevation, zoom, shown;
const radians = THREE.Math.degToRad;
const unitsAcross = () => largest / (shown?.zoom ?? 1); // A young plant comes enlarged.
finishScene(scene, () => [plant.foot[0] / largest, plant.foot[2] / largest, unitsAcross()]);

function drawLabels(width, height) {
  const spans = (shown?.labels ?? []).map(([text, place, color]) => {
    const { x, y } = new THREE.Vector3(...place).add(stage.position).project(camera);
    const span = document.createElement("span");
    span.textContent = text;
    Object.assign(span.style, { color, left: `${((1 + x) * width) / 2}px`, bottom: `${((1 + y) * height) / 2}px` });
    return span;
  });
  $("#labels").replaceChildren(...spans);
}

function draw() {
  const [width, height] = [view.clientWidth || 1, view.clientHeight || 1];
  const tilt = radians(plant.viewpoint[1]);
  const tall = size.y * Math.cos(tilt) + across * Math.abs(Math.sin(tilt));
  const pixel = (1.1 * (Math.max(tall / height, across / width) || 1 / height)) / zoom;
  const [x, y] = [(pixel * width) / 2, (pixel * height) / 2];
  Object.assign(camera, { left: -x, right: x, top: y, bottom: -y }).updateProjectionMatrix();
  camera.position.setFromSpherical(new THREE.Spherical(4, radians(90 - elevation), radians(azimuth)));
  camera.lookAt(0, 0, 0);
  camera.rotateZ(radians(plant.twist));
  if (renderer.getSize().width !== width || renderer.getSize().height !== height) renderer.setSize(width, height);
  renderer.render(scene, camera);
  drawScaleBar($("#scale"), pixel * unitsAcross(), plant.unit, 130);
  drawLabels(width, height);
}

async function show() {
  const step = slider.value;
  const { value, notes, zoom, data } = plant.frames[step];
  const frame = await unpack(data);
  if (step !== slider.value) return; // The slider has moved on meanwhile.
  shown = { ...frame, zoom };
  for (const part of [surface, lines]) part.geometry.dispose();
  surface.geometry = geometry(frame, frame.corners);
  surface.geometry.computeVertexNormals();
  lines.geometry = geometry(frame, lineCorners(frame.corners));
  $("#notes").textContent = notes.join(" ");
  draw();
  $("#value").textContent = value;
  slider.setAttribute("aria-valuetext", value);
}

// ---- Playing, turning and clicking ----

let playing = null;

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

function turn(right, down) {
  azimuth -= right;
  elevation = clamp(elevation + down, -89, 89);
  draw();
}

function scale(factor) {
  zoom = clamp(zoom * factor, 0.5, 30);
  draw();
}

function home() {
  [azimuth, elevation, zoom] = [plant.viewpoint[0], clamp(plant.viewpoint[1], -89, 89), 1];
  draw();
}

function pick({ offsetX, offsetY }) {
  const ray = new THREE.Raycaster();
  let hit;
  // A stem can be thinner than a finger's aim, so look a little around too.
  for (const [right, down] of [[0, 0], [3, 0], [-3, 0], [0, 3], [0, -3], [6, 0], [-6, 0]]) {
    const [x, y] = [(offsetX + right) / view.clientWidth, (offsetY + down) / view.clientHeight];
    ray.setFromCamera({ x: 2 * x - 1, y: 1 - 2 * y }, camera);
    if (shown) hit ??= ray.intersectObject(surface)[0];
  }
  $("#name").textContent = hit ? shown.names[shown.owners[hit.faceIndex]] : "Click an organ for its name.";
}

const fingers = new Map();
let travelled = 0;

canvas.onpointerdown = (event) => {
  canvas.setPointerCapture(event.pointerId);
  travelled = fingers.size ? Infinity : 0;
  fingers.set(event.pointerId, event);
};
canvas.onpointermove = (event) => {
  const before = fingers.get(event.pointerId);
  if (!before) return;
  fingers.set(event.pointerId, event);
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  const other = [...fingers.values()].find((each) => each !== event);
  travelled += apart(before, event);
  if (other) scale(apart(event, other) / (apart(before, other) || 1));
  else turn(0.4 * (event.clientX - before.clientX), 0.4 * (event.clientY - before.clientY));
};
canvas.onpointerup = canvas.onpointercancel = (event) => {
  if (fingers.delete(event.pointerId) && travelled < 6 && event.type === "pointerup") pick(event);
};
canvas.onwheel = (event) => {
  if (!event.ctrlKey) return; // The wheel alone scrolls the page that holds this one.
  event.preventDefault();
  scale(Math.exp(-clamp(event.deltaY, -30, 30) / 150));
};
canvas.onkeydown = (event) => {
  const move = { ArrowLeft: [-10, 0], ArrowRight: [10, 0], ArrowUp: [0, -10], ArrowDown: [0, 10] }[event.key];
  if (!move) return;
  event.preventDefault();
  turn(...move);
};
[() => scale(1 / 1.4), () => scale(1.4), home].forEach((action, at) => ($("#zoom").children[at].onclick = action));
$("#play").onclick = () => (playing ? pause() : play());
slider.oninput = () => {
  pause();
  show();
};

slider.max = plant.frames.length - 1;
slider.value = slider.max;
home();
new ResizeObserver(draw).observe(view);
show();
