// A 3D view that needs only three.js. Exported pages use it, and so does the portable explorer.
// In its scene, the largest side of the plant's box is 1.

// ---- Unpacking what frames.py packed ----

async function unpack(text, steps) {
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
  const places = Float32Array.from(summed(Uint16Array, vertices, 3), (step) => step / steps);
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

const INVITATION = "Drag to turn. Click an organ for its name.";
// A stem can be thinner than a finger's aim, so a click also looks this many pixels around.
const NEARBY = [[0, 0], [3, 0], [-3, 0], [0, 3], [0, -3], [6, 0], [-6, 0]];

function litScene(lights) {
  const vertexColors = THREE.VertexColors;
  const skin = new THREE.MeshPhongMaterial({ vertexColors, side: THREE.DoubleSide, ...lights.surface });
  const surface = Object.assign(new THREE.Mesh(undefined, skin), { castShadow: true });
  const lines = new THREE.LineSegments(undefined, new THREE.LineBasicMaterial({ vertexColors }));
  const stage = new THREE.Group().add(surface, lines);

  const sun = new THREE.DirectionalLight(0xffffff, lights.sun);
  sun.position.set(...lights.sunPlace).setLength(3.2);
  sun.castShadow = true;
  sun.shadow.camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 1, 6);
  sun.shadow.mapSize.set(1024, 1024);
  // Parallel rays, so that one scale bar is true at every depth.
  const camera = new THREE.OrthographicCamera(-1, 1, 1, -1, 0, 8);
  const headlight = new THREE.DirectionalLight(0xffffff, lights.headlight);
  headlight.position.set(...lights.headlightPlace);
  camera.add(headlight);

  const ground = new THREE.Mesh(new THREE.CircleBufferGeometry(0.5, 64), new THREE.MeshPhongMaterial(lights.soil));
  ground.rotation.x = -Math.PI / 2;
  ground.receiveShadow = true;
  const ambient = new THREE.AmbientLight(0xffffff, lights.ambient);
  const scene = new THREE.Scene().add(stage, sun, camera, ambient, ground);
  return { scene, camera, stage, surface, lines, ground };
}

class Viewer {
  #shown = null;
  #latest = null;
  #azimuth = 0;
  #elevation = 0;
  #zoom = 1;

  /** It fills `box`. `setting` is from frames.py. */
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
    const buttons = element("div", { className: "zoom" });
    const home = element("button", { textContent: "Home", onclick: () => this.home() });
    buttons.append(...zoomButtons((factor) => this.#zoomBy(factor)), home);
    box.classList.add("lnb-viewer");
    box.append(this.canvas, this.labels, this.name, buttons, this.scaleBar);

    try {
      const options = { antialias: true, alpha: true, preserveDrawingBuffer: true };
      this.renderer = new THREE.WebGLRenderer({ canvas: this.canvas, ...options });
    } catch (error) {
      this.name.textContent = "This page needs WebGL, which this browser does not offer.";
      throw error;
    }
    this.renderer.setPixelRatio(Math.min(devicePixelRatio, 2));
    this.renderer.shadowMap.enabled = true;
    this.renderer.shadowMap.type = THREE.PCFSoftShadowMap;
    this.parts = litScene(setting.lights);
    finishScene(this.parts.scene, () => {
      const [x, , z] = this.setting.foot;
      return [x / this.#largest, z / this.#largest, this.#unitsAcross];
    });
    this.#listen();
    this.home();
    this.sizer = new ResizeObserver(() => this.#draw());
    this.sizer.observe(box);
  }

  get #largest() {
    return Math.max(...this.setting.size) || 1;
  }

  /** A young plant comes enlarged. */
  get #unitsAcross() {
    return this.#largest / (this.#shown?.zoom ?? 1);
  }

  /** Whether it was shown, and not overtaken by a later frame. */
  async show(frame, setting = this.setting) {
    this.#latest = frame;
    const mesh = await unpack(frame.data, setting.steps);
    if (this.#latest !== frame) return false;
    const { surface, lines } = this.parts;
    for (const part of [surface, lines]) part.geometry.dispose();
    surface.geometry = geometry(mesh, mesh.corners);
    surface.geometry.computeVertexNormals();
    lines.geometry = geometry(mesh, lineCorners(mesh.corners));
    const isSeenAnew = String(setting.viewpoint) !== String(this.setting.viewpoint);
    this.#shown = { ...mesh, zoom: frame.zoom };
    this.setting = setting;
    if (isSeenAnew) this.home();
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

  #draw() {
    const { setting, renderer } = this;
    const { scene, camera, stage, ground } = this.parts;
    const radians = THREE.Math.degToRad;
    const size = new THREE.Vector3(...setting.size).divideScalar(this.#largest);
    const across = setting.ground ? 1.12 * Math.max(size.x, size.z, 0.45) : Math.max(size.x, size.z);
    stage.position.copy(size).multiplyScalar(-0.5);
    ground.visible = setting.ground;
    ground.position.y = -size.y / 2 - 0.001;
    ground.scale.setScalar(across || 1);
    this.box.style.background = setting.background;

    const [width, height] = [this.box.clientWidth || 1, this.box.clientHeight || 1];
    const tilt = radians(setting.viewpoint[1]);
    const tall = size.y * Math.cos(tilt) + across * Math.abs(Math.sin(tilt));
    const pixel = (1.1 * (Math.max(tall / height, across / width) || 1 / height)) / this.#zoom;
    const [x, y] = [(pixel * width) / 2, (pixel * height) / 2];
    Object.assign(camera, { left: -x, right: x, top: y, bottom: -y }).updateProjectionMatrix();
    camera.position.setFromSpherical(new THREE.Spherical(4, radians(90 - this.#elevation), radians(this.#azimuth)));
    camera.lookAt(0, 0, 0);
    camera.rotateZ(radians(setting.twist));

    if (renderer.getSize().width !== width || renderer.getSize().height !== height) renderer.setSize(width, height);
    renderer.render(scene, camera);
    drawScaleBar(this.scaleBar, pixel * this.#unitsAcross, setting.unit, 130);
    const project = (place) => new THREE.Vector3(...place).add(stage.position).project(camera);
    placeLabels(this.labels, this.#shown?.labels ?? [], project);
  }

  // ---- Turning, zooming and clicking ----

  #turn(around, up) {
    this.#azimuth += around;
    this.#elevation = THREE.Math.clamp(this.#elevation + up, -89, 89);
    this.#draw();
  }

  #zoomBy(factor) {
    this.#zoom = THREE.Math.clamp(this.#zoom * factor, 0.5, 30);
    this.#draw();
  }

  #pick({ offsetX, offsetY }) {
    const ray = new THREE.Raycaster();
    let hit;
    for (const [right, down] of this.#shown ? NEARBY : []) {
      const [x, y] = [(offsetX + right) / this.box.clientWidth, (offsetY + down) / this.box.clientHeight];
      ray.setFromCamera({ x: 2 * x - 1, y: 1 - 2 * y }, this.parts.camera);
      hit ??= ray.intersectObject(this.parts.surface)[0];
    }
    this.name.textContent = hit ? this.#shown.names[this.#shown.owners[hit.faceIndex]] : "Click an organ for its name.";
  }

  #listen() {
    const canvas = this.canvas;
    const fingers = new Map();
    const apart = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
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
      const other = [...fingers.values()].find((each) => each !== event);
      travelled += apart(before, event);
      if (other) this.#zoomBy(apart(event, other) / (apart(before, other) || 1));
      else this.#turn(0.4 * (before.clientX - event.clientX), 0.4 * (event.clientY - before.clientY));
    };
    canvas.onpointerup = canvas.onpointercancel = (event) => {
      const isClick = fingers.delete(event.pointerId) && travelled <= CLICK_PIXELS;
      if (isClick && event.type === "pointerup") this.#pick(event);
    };
    canvas.onwheel = (event) => {
      if (!asksToZoom(event)) return;
      event.preventDefault();
      this.#zoomBy(zoomOfWheel(event));
    };
    canvas.onkeydown = (event) => {
      if (!(event.key in TURNS)) return;
      event.preventDefault();
      event.stopPropagation();
      this.#turn(...TURNS[event.key].map((way) => 10 * way));
    };
  }
}
