// A 3D view that needs only three.js. Exported pages use it, and so does the portable explorer.
// In its scene, the largest side of the plant's box is 1.

/* global THREE */
/** @import { Frame, Label, Lights, Mesh, Point, Setting, Three } from "./types.js" */
import {
  CLICK_PIXELS,
  TURNS,
  asksToZoom,
  clamp,
  drawScaleBar,
  element,
  finishScene,
  placeLabels,
  zoomButtons,
  zoomOfWheel,
} from "./shared.js";

// ---- Unpacking what frames.py packed ----

const HEAD_START = 4; // The bytes before the head give its length.
const COLOR_STEPS = 63;

/** @param {string} text Compressed bytes, in base 64. */
async function inflate(text) {
  const packed = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  return new Uint8Array(buffer);
}

/**
 * @param {string} text
 * @param {number} steps
 * @returns {Promise<Mesh>}
 */
async function unpack(text, steps) {
  const bytes = await inflate(text);
  const headEnd = HEAD_START + new DataView(bytes.buffer).getUint32(0, true);
  const head = new TextDecoder().decode(bytes.subarray(HEAD_START, headEnd));
  /** @type {[number, number, string[], Label[]]} */
  const [vertices, faces, names, labels] = JSON.parse(head);

  let tableStart = headEnd;
  /**
   * Fill `numbers` from the next table. That holds each row less the one before, column by column,
   * with all the low bytes first.
   * @template {Uint8Array | Uint16Array | Uint32Array} Numbers
   * @param {Numbers} numbers
   * @param {number} columns
   */
  function readTable(numbers, columns) {
    const rows = numbers.length / columns;
    const bytesEach = numbers.BYTES_PER_ELEMENT;
    for (let column = 0; column < columns; column++) {
      for (let row = 0; row < rows; row++) {
        const lowByte = tableStart + column * rows + row;
        let change = 0;
        for (let byte = 0; byte < bytesEach; byte++) {
          change |= bytes[lowByte + byte * numbers.length] << (8 * byte);
        }
        const index = row * columns + column;
        const above = row ? numbers[index - columns] : 0;
        numbers[index] = above + change;
      }
    }
    tableStart += numbers.byteLength;
    return numbers;
  }

  const wholePlaces = readTable(new Uint16Array(3 * vertices), 3);
  const wholeColors = readTable(new Uint8Array(3 * vertices), 3);
  const corners = readTable(new Uint32Array(3 * faces), 3);
  const owners = readTable(new Uint32Array(faces), 1);
  const places = Float32Array.from(wholePlaces, (step) => step / steps);
  const colors = Float32Array.from(wholeColors, (step) => step / COLOR_STEPS);
  return { places, colors, corners, owners, names, labels };
}

/**
 * @param {Mesh} mesh
 * @param {Uint32Array} corners
 * @returns {Three}
 */
function geometryOf(mesh, corners) {
  const geometry = new THREE.BufferGeometry();
  geometry.addAttribute("position", new THREE.BufferAttribute(mesh.places, 3));
  geometry.addAttribute("color", new THREE.BufferAttribute(mesh.colors, 3));
  geometry.setIndex(new THREE.BufferAttribute(corners, 1));
  return geometry;
}

/**
 * A face whose last two corners are one vertex is a line.
 * @param {Uint32Array} corners
 */
function lineCorners(corners) {
  const ends = [];
  for (let first = 0; first < corners.length; first += 3) {
    const isLine = corners[first + 1] === corners[first + 2];
    if (isLine) ends.push(corners[first], corners[first + 1]);
  }
  return Uint32Array.from(ends);
}

// ---- The scene ----

const WHITE = 0xffffff;

/** @param {Lights} lights */
function makeSun(lights) {
  const sun = new THREE.DirectionalLight(WHITE, lights.sun);
  sun.position.set(...lights.sunPlace).setLength(3.2);
  sun.castShadow = true;
  sun.shadow.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 1, 6);
  sun.shadow.mapSize.set(1024, 1024);
  return sun;
}

/**
 * Its rays are parallel, so that one scale bar is true at every depth.
 * @param {Lights} lights
 */
function makeCamera(lights) {
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 8);
  const headlight = new THREE.DirectionalLight(WHITE, lights.headlight);
  headlight.position.set(...lights.headlightPlace);
  camera.add(headlight);
  return camera;
}

/** @param {Lights} lights */
function makeGround(lights) {
  const disc = new THREE.CircleBufferGeometry(0.5, 64);
  const ground = new THREE.Mesh(disc, new THREE.MeshPhongMaterial(lights.soil));
  ground.rotation.x = -Math.PI / 2;
  ground.receiveShadow = true;
  return ground;
}

/** @param {Lights} lights */
function litScene(lights) {
  const vertexColors = THREE.VertexColors;
  const skin = new THREE.MeshPhongMaterial({
    vertexColors,
    side: THREE.DoubleSide,
    ...lights.surface,
  });
  const surface = new THREE.Mesh(undefined, skin);
  surface.castShadow = true;
  const ink = new THREE.LineBasicMaterial({ vertexColors });
  const lines = new THREE.LineSegments(undefined, ink);
  const stage = new THREE.Group().add(surface, lines);

  const sun = makeSun(lights);
  const camera = makeCamera(lights);
  const ground = makeGround(lights);
  const ambient = new THREE.AmbientLight(WHITE, lights.ambient);
  const scene = new THREE.Scene().add(stage, sun, camera, ambient, ground);
  return { scene, camera, stage, surface, lines, ground };
}

// ---- The viewer ----

const INVITATION = "Drag to turn. Click an organ for its name.";
const NOTHING_PICKED = "Click an organ for its name.";
const CAMERA_DISTANCE = 4;
const MARGIN = 1.1; // The view is so much larger than the plant.
const GROUND_MARGIN = 1.12;
const NARROWEST_GROUND = 0.45;
const SCALE_BAR_PIXELS = 130;
const STEEPEST_DEGREES = 89;
const DEGREES_PER_PIXEL = 0.4;
const DEGREES_PER_KEY = 10;
const LEAST_ZOOM = 0.5;
const MOST_ZOOM = 30;
// A stem can be thinner than a finger's aim, so a click also looks this many pixels around.
const NEARBY = [
  [0, 0],
  [3, 0],
  [-3, 0],
  [0, 3],
  [0, -3],
  [6, 0],
  [-6, 0],
];

/**
 * @param {PointerEvent} one
 * @param {PointerEvent} other
 */
function pixelsBetween(one, other) {
  return Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
}

export class Viewer {
  /** @type {(Mesh & { zoom?: number }) | null} */
  #shown = null;
  /** @type {Frame | null} */
  #latest = null;
  #azimuth = 0;
  #elevation = 0;
  #zoom = 1;

  /**
   * @param {HTMLElement} box The viewer fills this.
   * @param {string} title
   * @param {Setting} setting
   */
  constructor(box, title, setting) {
    this.box = box;
    this.setting = setting;

    this.canvas = element("canvas", { tabIndex: 0 });
    this.canvas.setAttribute("role", "img");
    this.canvas.setAttribute("aria-label", `${title} in 3D. Arrow keys turn it.`);
    this.labels = element("div", { className: "labels" });
    this.name = element("div", { className: "name", textContent: INVITATION });
    this.name.setAttribute("role", "status");
    this.scaleBar = element("div", { className: "scale" });
    box.classList.add("lnb-viewer");
    box.append(this.canvas, this.labels, this.name, this.#makeButtons(), this.scaleBar);

    this.renderer = this.#makeRenderer();
    this.parts = litScene(setting.lights);
    finishScene(this.parts.scene, () => {
      const [x, , z] = this.setting.foot;
      return [x / this.#largest, z / this.#largest, this.#unitsAcross];
    });

    this.#listenToPointers();
    this.#listenToWheelAndKeys();
    this.home();
    this.sizer = new ResizeObserver(() => this.#draw());
    this.sizer.observe(box);
  }

  #makeButtons() {
    const zooms = zoomButtons((factor) => this.#zoomBy(factor));
    const home = element("button", { textContent: "Home", onclick: () => this.home() });
    const buttons = element("div", { className: "zoom" });
    buttons.append(...zooms, home);
    return buttons;
  }

  /** @returns {Three} */
  #makeRenderer() {
    const options = { antialias: true, alpha: true, preserveDrawingBuffer: true };
    let renderer;
    try {
      renderer = new THREE.WebGLRenderer({ canvas: this.canvas, ...options });
    } catch (error) {
      this.name.textContent = "This page needs WebGL, which this browser does not offer.";
      throw error;
    }
    renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    renderer.shadowMap.enabled = true;
    renderer.shadowMap.type = THREE.PCFSoftShadowMap;
    return renderer;
  }

  get #largest() {
    return Math.max(...this.setting.size) || 1;
  }

  /** The plant's units in one of the scene's. A young plant is enlarged, so has fewer. */
  get #unitsAcross() {
    return this.#largest / (this.#shown?.zoom ?? 1);
  }

  /**
   * @param {Frame} frame
   * @param {Setting} setting
   * @returns {Promise<boolean>} Whether it was shown, and not overtaken by a later frame.
   */
  async show(frame, setting = this.setting) {
    this.#latest = frame;
    const mesh = await unpack(frame.data, setting.steps);
    if (this.#latest !== frame) return false;

    const { surface, lines } = this.parts;
    surface.geometry.dispose();
    lines.geometry.dispose();
    surface.geometry = geometryOf(mesh, mesh.corners);
    surface.geometry.computeVertexNormals();
    lines.geometry = geometryOf(mesh, lineCorners(mesh.corners));

    const hasNewViewpoint = String(setting.viewpoint) !== String(this.setting.viewpoint);
    this.#shown = { ...mesh, zoom: frame.zoom };
    this.setting = setting;
    if (hasNewViewpoint) this.home();
    else this.#draw();
    return true;
  }

  home() {
    [this.#azimuth, this.#elevation] = this.setting.viewpoint;
    this.#zoom = 1;
    this.#turn(0, 0);
  }

  close() {
    this.sizer.disconnect();
    this.renderer.dispose();
    this.renderer.forceContextLoss(); // A browser allows only a few at once.
  }

  // ---- Drawing ----

  #draw() {
    const { setting, renderer } = this;
    const { scene, camera, stage } = this.parts;
    const { across, tall } = this.#placePlant();
    this.box.style.background = setting.background;

    const width = this.box.clientWidth || 1;
    const height = this.box.clientHeight || 1;
    const pixelToFit = Math.max(tall / height, across / width) || 1 / height;
    const pixel = (MARGIN * pixelToFit) / this.#zoom;
    this.#aimCamera(pixel * width, pixel * height);

    const drawn = renderer.getSize();
    if (drawn.width !== width || drawn.height !== height) renderer.setSize(width, height);
    renderer.render(scene, camera);

    drawScaleBar(this.scaleBar, pixel * this.#unitsAcross, setting.unit, SCALE_BAR_PIXELS);
    /** @param {Point} place */
    const project = (place) => new THREE.Vector3(...place).add(stage.position).project(camera);
    placeLabels(this.labels, this.#shown?.labels ?? [], project);
  }

  /** Centre the plant on its ground, and say how large the two look from the first viewpoint. */
  #placePlant() {
    const { setting } = this;
    const { stage, ground } = this.parts;
    const size = new THREE.Vector3(...setting.size).divideScalar(this.#largest);
    let across = Math.max(size.x, size.z);
    if (setting.ground) across = GROUND_MARGIN * Math.max(across, NARROWEST_GROUND);

    stage.position.copy(size).multiplyScalar(-0.5);
    ground.visible = setting.ground;
    ground.position.y = -size.y / 2 - 0.001; // It must not hide a leaf that lies on it.
    ground.scale.setScalar(across || 1);

    const [, elevation] = setting.viewpoint;
    const tilt = THREE.Math.degToRad(elevation);
    const tall = size.y * Math.cos(tilt) + across * Math.abs(Math.sin(tilt));
    return { across, tall };
  }

  /**
   * @param {number} width Of the view, in the scene's units.
   * @param {number} height
   */
  #aimCamera(width, height) {
    const { camera } = this.parts;
    camera.left = -width / 2;
    camera.right = width / 2;
    camera.top = height / 2;
    camera.bottom = -height / 2;
    camera.updateProjectionMatrix();

    const radians = THREE.Math.degToRad;
    const fromAbove = radians(90 - this.#elevation);
    const place = new THREE.Spherical(CAMERA_DISTANCE, fromAbove, radians(this.#azimuth));
    camera.position.setFromSpherical(place);
    camera.lookAt(0, 0, 0);
    camera.rotateZ(radians(this.setting.twist));
  }

  // ---- Turning, zooming and clicking ----

  /**
   * @param {number} around In degrees.
   * @param {number} up
   */
  #turn(around, up) {
    this.#azimuth += around;
    this.#elevation = clamp(this.#elevation + up, -STEEPEST_DEGREES, STEEPEST_DEGREES);
    this.#draw();
  }

  /** @param {number} factor */
  #zoomBy(factor) {
    this.#zoom = clamp(this.#zoom * factor, LEAST_ZOOM, MOST_ZOOM);
    this.#draw();
  }

  /** @param {PointerEvent} click */
  #nameAt(click) {
    if (!this.#shown) return NOTHING_PICKED;
    const { names, owners } = this.#shown;
    const ray = new THREE.Raycaster();
    for (const [right, down] of NEARBY) {
      const x = (click.offsetX + right) / this.box.clientWidth;
      const y = (click.offsetY + down) / this.box.clientHeight;
      ray.setFromCamera({ x: 2 * x - 1, y: 1 - 2 * y }, this.parts.camera);
      const [hit] = ray.intersectObject(this.parts.surface);
      if (hit) return names[owners[hit.faceIndex]];
    }
    return NOTHING_PICKED;
  }

  /** One pointer turns the plant or clicks it, and two zoom. */
  #listenToPointers() {
    const { canvas } = this;
    /** @type {Map<number, PointerEvent>} The latest event of each pointer that is down. */
    const fingers = new Map();
    let travelled = 0;

    canvas.onpointerdown = (event) => {
      canvas.setPointerCapture(event.pointerId);
      travelled = fingers.size ? Infinity : 0; // A pinch never ends in a click.
      fingers.set(event.pointerId, event);
    };
    canvas.onpointermove = (event) => {
      const before = fingers.get(event.pointerId);
      if (!before) return;
      fingers.set(event.pointerId, event);
      travelled += pixelsBetween(before, event);

      const other = [...fingers.values()].find((each) => each !== event);
      if (other) {
        const gapBefore = pixelsBetween(before, other) || 1;
        this.#zoomBy(pixelsBetween(event, other) / gapBefore);
      } else {
        const left = before.clientX - event.clientX;
        const down = event.clientY - before.clientY;
        this.#turn(DEGREES_PER_PIXEL * left, DEGREES_PER_PIXEL * down);
      }
    };
    canvas.onpointerup = (event) => {
      const wasDown = fingers.delete(event.pointerId);
      if (wasDown && travelled <= CLICK_PIXELS) this.name.textContent = this.#nameAt(event);
    };
    canvas.onpointercancel = (event) => {
      fingers.delete(event.pointerId);
    };
  }

  #listenToWheelAndKeys() {
    this.canvas.onwheel = (event) => {
      if (!asksToZoom(event)) return;
      event.preventDefault();
      this.#zoomBy(zoomOfWheel(event));
    };
    this.canvas.onkeydown = (event) => {
      if (!(event.key in TURNS)) return;
      event.preventDefault();
      event.stopPropagation();
      const [around, up] = TURNS[event.key];
      this.#turn(DEGREES_PER_KEY * around, DEGREES_PER_KEY * up);
    };
  }
}
