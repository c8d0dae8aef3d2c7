const NEAREST = 0.5;
const FURTHEST = 9;

async function render({ model, el }) {
  const insides = await insidesOf(await otherWidget(model, model.get("renderer")));
  const { cameraModel, camera, scene, orbit } = insides;
  const offset = () => camera.position.clone().sub(orbit.target);
  const point = (place) => offset().set(...place);
  finishScene(scene, () => [model.get("foot")[0], model.get("foot")[2], 1 / model.get("scale")]);

  const bar = element("div", { className: "lnb-scale" });
  const sheet = element("div", { className: "lnb-labels" });
  const drawLabels = () => {
    if (!insides.isOpen()) return;
    camera.updateMatrixWorld();
    placeLabels(sheet, model.get("labels"), (at) => point(at).project(camera));
  };
  const draw = () => {
    if (!insides.isOpen() || !el.clientHeight) return;
    const backdrop = model.get("backdrop");
    el.parentElement.style.background = backdrop;
    const green = parseInt(backdrop.slice(3, 5), 16);
    bar.style.color = backdrop && (green < 128 ? "white" : "black");
    const across = 2 * offset().length() * Math.tan((cameraModel.get("fov") * Math.PI) / 360);
    const height = Math.min(el.clientHeight, el.clientWidth / cameraModel.get("aspect"));
    sheet.style.inset = `${(el.clientHeight - height) / 2}px ${(el.clientWidth - height * cameraModel.get("aspect")) / 2}px`;
    const pixels = (height * cameraModel.get("zoom") * model.get("scale")) / across;
    drawScaleBar(bar, 1 / pixels, model.get("unit"), Math.max(90, el.clientHeight / 5));
    drawLabels();
  };

  // While the plant is being turned, the camera moves before its model hears of it.
  orbit.addEventListener("change", drawLabels);

  const place = (wanted) => {
    camera.position.copy(wanted.add(orbit.target));
    orbit.update();
    insides.reportCamera();
  };
  /** `pull` is how far the middle of the view goes towards the point. At 1 the point stays put. */
  const zoom = (factor, towards, pull) => {
    const before = offset();
    const after = before.clone().divideScalar(factor).clampLength(NEAREST, Math.max(FURTHEST, before.length()));
    orbit.target.lerp(towards, pull * (1 - after.length() / before.length()));
    place(after);
  };
  const underPointer = ({ x, y }) => {
    const { left, top, width, height } = el.getBoundingClientRect();
    const depth = orbit.target.clone().project(camera).z;
    return point([(2 * (x - left)) / width - 1, 1 - (2 * (y - top)) / height, depth]).unproject(camera);
  };
  const turn = (around, up) => {
    const wanted = offset().applyAxisAngle(camera.up, 0.26 * around);
    const tilt = wanted.angleTo(camera.up);
    const axis = camera.up.clone().cross(wanted).normalize();
    place(wanted.applyAxisAngle(axis, Math.min(Math.max(tilt + 0.17 * up, 0.05), 3.09) - tilt));
  };
  const buttons = element("div", { className: "lnb-zoom" });
  buttons.append(...zoomButtons((factor) => zoom(factor, point(model.get("focus")), factor > 1 ? 2.5 : 0)));
  for (const button of buttons.children) button.className = "jupyter-button";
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
    listen("wheel", (event) => {
      if (!asksToZoom(event)) return false;
      zoom(zoomOfWheel(event), underPointer(event), 1);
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
      target.matches("canvas") && pressed && Math.hypot(x - pressed.x, y - pressed.y) > CLICK_PIXELS);
  };

  // Two views of one explorer share a camera, a size and their controls. The one in use has them.
  const resize = () => {
    const { clientWidth: width, clientHeight: height } = el;
    if (!width || !height) return;
    const aspect = width / height;
    cameraModel.set({ aspect, zoom: Math.min(1, aspect / model.get("aspect")) });
    insides.setSize(width, height);
  };
  const takeOver = async () => {
    resize();
    await insides.serve(el.parentElement);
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
  cameraModel.on("change", draw);

  return () => {
    sizer.disconnect();
    listening.abort();
    cameraModel.off("change", draw);
  };
}

export default { render };
