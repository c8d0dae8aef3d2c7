const NEAREST = 0.5;
const FURTHEST = 9;
const TURNS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** Slender plants stand closer together than their captions are wide. */
function moveApart(captions) {
  const boxes = new Map(captions.map((caption) => [caption, caption.getBoundingClientRect()]));
  captions.sort((one, other) => one.offsetLeft - other.offsetLeft);
  const shifts = captions.map(() => 0);
  for (let next = 1; next < captions.length; next++) {
    const [left, right] = [boxes.get(captions[next - 1]), boxes.get(captions[next])];
    const isLevel = Math.abs(left.top - right.top) < left.height;
    if (isLevel) shifts[next] = Math.max(0, left.right + shifts[next - 1] + 4 - right.left);
  }
  const middle = Math.max(...shifts) / 2;
  captions.forEach((caption, at) => (caption.style.marginLeft = `${shifts[at] - middle}px`));
}

async function render({ model, el }) {
  const renderer = await model.widget_manager.get_model(model.get("renderer"));
  const [camera, scene, orbit] = [renderer.get("camera"), renderer.get("scene"), renderer.get("controls")[0]];
  await Promise.all([camera.initPromise, scene.initPromise, orbit.initPromise]);
  const offset = () => camera.obj.position.clone().sub(orbit.obj.target);
  const point = (place) => offset().set(...place);
  finishScene(scene.obj, () => [model.get("foot")[0], model.get("foot")[2], 1 / model.get("scale")]);

  const bar = element("div", { className: "lnb-scale" });
  const sheet = element("div", { className: "lnb-labels" });
  const drawLabels = () => {
    if (!camera.obj) return;
    camera.obj.updateMatrixWorld();
    const spans = model.get("labels").map(([textContent, at, color, className]) => {
      const { x, y, z } = point(at).project(camera.obj);
      const span = element("span", { textContent, className, hidden: z > 1 });
      Object.assign(span.style, { color, left: `${50 + 50 * x}%`, bottom: `${50 + 50 * y}%` });
      return span;
    });
    sheet.replaceChildren(...spans);
    moveApart([...sheet.querySelectorAll(".lnb-caption")]);
  };
  const draw = () => {
    if (!camera.obj || !el.clientHeight) return;
    const backdrop = model.get("backdrop");
    el.parentElement.style.background = backdrop;
    const green = parseInt(backdrop.slice(3, 5), 16);
    bar.style.color = backdrop && (green < 128 ? "white" : "black");
    const across = 2 * offset().length() * Math.tan((camera.get("fov") * Math.PI) / 360);
    const height = Math.min(el.clientHeight, el.clientWidth / camera.get("aspect"));
    sheet.style.inset = `${(el.clientHeight - height) / 2}px ${(el.clientWidth - height * camera.get("aspect")) / 2}px`;
    const pixels = (height * camera.get("zoom") * model.get("scale")) / across;
    drawScaleBar(bar, 1 / pixels, model.get("unit"), Math.max(90, el.clientHeight / 5));
    drawLabels();
  };

  // While the plant is being turned, the camera moves before its model hears of it.
  orbit.obj.addEventListener("change", drawLabels);

  const place = (wanted) => {
    camera.obj.position.copy(wanted.add(orbit.obj.target));
    orbit.obj.update();
    orbit.update_controlled();
  };
  /** `pull` is how far the middle of the view goes towards the point. At 1 the point stays put. */
  const zoom = (factor, towards, pull) => {
    const before = offset();
    const after = before.clone().divideScalar(factor).clampLength(NEAREST, Math.max(FURTHEST, before.length()));
    orbit.obj.target.lerp(towards, pull * (1 - after.length() / before.length()));
    place(after);
  };
  const underPointer = ({ x, y }) => {
    const { left, top, width, height } = el.getBoundingClientRect();
    const depth = orbit.obj.target.clone().project(camera.obj).z;
    return point([(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height, depth]).unproject(camera.obj);
  };
  const turn = (around, up) => {
    const wanted = offset().applyAxisAngle(camera.obj.up, 0.26 * around);
    const tilt = wanted.angleTo(camera.obj.up);
    const axis = camera.obj.up.clone().cross(wanted).normalize();
    place(wanted.applyAxisAngle(axis, Math.min(Math.max(tilt + 0.17 * up, 0.05), 3.09) - tilt));
  };
  const buttons = element("div", { className: "lnb-zoom" });
  for (const [sign, name, factor, pull] of [["−", "Zoom out", 0.75, 0], ["+", "Zoom in", 1 / 0.75, 2.5]]) {
    const button = element("button", {
      className: "jupyter-button",
      textContent: sign,
      title: `${name}, or hold Ctrl and scroll`,
      ariaLabel: name,
      onclick: () => zoom(factor, point(model.get("focus")), pull),
    });
    buttons.append(button);
  }
  el.classList.add("lnb-viewport");
  el.append(sheet, bar, buttons);

  const listening = new AbortController();
  const listen = (type, action) => {
    const options = { capture: true, passive: false, signal: listening.signal };
    const consume = (event) => {
      if (!action(event)) return;
      event.preventDefault();
      event.stopPropagation();
    };
    el.parentElement.addEventListener(type, consume, options);
  };
  const listenToBox = () => {
    for (const type of ["pointerover", "focusin"]) listen(type, () => void takeOver());
    // A pinch on a trackpad also arrives as Ctrl and the wheel.
    listen("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return false;
      zoom(Math.exp(-Math.min(Math.max(event.deltaY, -20), 20) / 100), underPointer(event), 1);
      return true;
    });
    listen("keydown", (event) => {
      if (event.key in TURNS) turn(...TURNS[event.key]);
      return event.key in TURNS;
    });
    // Letting go after turning the plant is not a click on an organ.
    let pressed;
    listen("pointerdown", (event) => void (pressed = event));
    listen("click", ({ target, x, y }) =>
      target.matches("canvas") && pressed && Math.hypot(x - pressed.x, y - pressed.y) > 4);
  };

  // Two views of one explorer share a camera, a size and their controls. The one in use has them.
  const resize = () => {
    const { clientWidth: width, clientHeight: height } = el;
    if (!width || !height) return;
    const aspect = width / height;
    camera.set({ aspect, zoom: Math.min(1, aspect / model.get("aspect")) });
    renderer.set({ _width: width, _height: height });
  };
  const takeOver = async () => {
    resize();
    for (const view of await Promise.all(Object.values(renderer.views))) {
      const isServed = orbit.obj.enabled && orbit.obj.domElement === view.renderer?.domElement;
      if (isServed || view.isFrozen || !el.parentElement.contains(view.el)) continue;
      for (const control of view.controls) control.dispose();
      view.enableControls();
    }
  };

  let attached = false;
  const sizer = new ResizeObserver(() => {
    if (!el.clientWidth || !el.clientHeight) return;
    if (!attached) listenToBox();
    attached = true;
    resize();
    draw();
  });
  sizer.observe(el);
  model.on("change:scale change:unit change:labels change:backdrop", draw);
  camera.on("change", draw);

  return () => {
    sizer.disconnect();
    listening.abort();
    camera.off("change", draw);
  };
}

export default { render };
