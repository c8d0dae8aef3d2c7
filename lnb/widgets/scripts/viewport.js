// Lies over a pythreejs renderer. It sizes that to its box, and adds a scale bar, labels and zoom.

/** @import { Label, Point } from "../../rendering/page/types.js" */
/** @import { Model, Props } from "./types.js" */
import {
  CLICK_PIXELS,
  TURNS,
  asksToZoom,
  drawScaleBar,
  element,
  finishScene,
  placeLabels,
  zoomButtons,
  zoomOfWheel,
} from "../../rendering/page/shared.js";
import { insidesOf, otherWidget } from "./insides.js";
import { Steering } from "./steering.js";

/**
 * @typedef {object} Traits
 * @property {string} renderer
 * @property {number} aspect
 * @property {number} scale
 * @property {string} unit
 * @property {Label[]} labels
 * @property {Point} foot
 * @property {Point} focus
 * @property {string} backdrop
 */

const FOCUS_PULL = 2.5; // The + button brings the focus towards the middle of the view.
const SCALE_BAR_PIXELS = 90; // It may be longer in a tall view.

/**
 * A colour for writing that shows against the backdrop, or "" for the usual one.
 * @param {string} backdrop As "#rrggbb", or "" for the sky.
 */
function inkFor(backdrop) {
  if (!backdrop) return "";
  const green = parseInt(backdrop.slice(3, 5), 16);
  return green < 128 ? "white" : "black";
}

/**
 * @param {Model<Traits>} model
 * @param {Steering} steering
 */
function makeZoomButtons(model, steering) {
  const buttons = zoomButtons((factor) => {
    const focus = steering.vector(model.get("focus"));
    const pull = factor > 1 ? FOCUS_PULL : 0;
    steering.zoom(factor, focus, pull);
  });
  for (const button of buttons) button.className = "jupyter-button";

  const row = element("div", { className: "lnb-zoom" });
  row.append(...buttons);
  return row;
}

/**
 * The box holds both this widget and the renderer. There is one as soon as the widget is shown.
 * @param {HTMLElement} el
 */
function boxOf(el) {
  return /** @type {HTMLElement} */ (el.parentElement);
}

/**
 * Keep an event from pythreejs and from the page.
 * @param {Event} event
 */
function consume(event) {
  event.preventDefault();
  event.stopPropagation();
}

/**
 * @param {HTMLElement} el
 * @param {Steering} steering
 * @param {AddEventListenerOptions} options
 */
function listenToGestures(el, steering, options) {
  /** @type {PointerEvent | null} */
  let pressed = null;

  /** @param {WheelEvent} event */
  function zoomByWheel(event) {
    if (!asksToZoom(event)) return;
    steering.zoom(zoomOfWheel(event), steering.underPointer(event, el), 1);
    consume(event);
  }

  /** @param {KeyboardEvent} event */
  function turnByKey(event) {
    if (!(event.key in TURNS)) return;
    steering.turn(...TURNS[event.key]);
    consume(event);
  }

  /** @param {PointerEvent} event */
  function notePress(event) {
    pressed = event;
  }

  /**
   * Letting go after turning the plant is not a click on an organ.
   * @param {MouseEvent} event
   */
  function dropClickAfterDrag(event) {
    const target = /** @type {Element} */ (event.target);
    if (!target.matches("canvas") || !pressed) return;
    const travelled = Math.hypot(event.x - pressed.x, event.y - pressed.y);
    if (travelled > CLICK_PIXELS) consume(event);
  }

  const box = boxOf(el);
  box.addEventListener("wheel", zoomByWheel, options);
  box.addEventListener("keydown", turnByKey, options);
  box.addEventListener("pointerdown", notePress, options);
  box.addEventListener("click", dropClickAfterDrag, options);
}

/** @param {Props<Traits>} props */
async function render({ model, el }) {
  const renderer = await otherWidget(model, model.get("renderer"));
  const insides = await insidesOf(renderer);
  const { cameraModel, camera, scene, orbit } = insides;
  const steering = new Steering(insides);
  const listening = new AbortController();
  finishScene(scene, () => {
    const [x, , z] = model.get("foot");
    return [x, z, 1 / model.get("scale")];
  });

  const bar = element("div", { className: "lnb-scale" });
  const sheet = element("div", { className: "lnb-labels" });
  el.classList.add("lnb-viewport");
  el.append(sheet, bar, makeZoomButtons(model, steering));

  function drawLabels() {
    if (!insides.isOpen()) return;
    camera.updateMatrixWorld();
    placeLabels(sheet, model.get("labels"), (place) => steering.vector(place).project(camera));
  }

  /** @param {number} height Of the picture, in pixels. */
  function drawBar(height) {
    const halfAngle = (cameraModel.get("fov") * Math.PI) / 360;
    const sceneHeight = 2 * steering.offset().length() * Math.tan(halfAngle);
    const pixelsPerUnit = (height * cameraModel.get("zoom") * model.get("scale")) / sceneHeight;
    const mostPixels = Math.max(SCALE_BAR_PIXELS, el.clientHeight / 5);
    drawScaleBar(bar, 1 / pixelsPerUnit, model.get("unit"), mostPixels);
  }

  function draw() {
    if (!insides.isOpen() || !el.clientHeight) return;
    const backdrop = model.get("backdrop");
    boxOf(el).style.background = backdrop;
    bar.style.color = inkFor(backdrop);

    // The picture may have the shape of another view, and then does not fill this one.
    const aspect = cameraModel.get("aspect");
    const height = Math.min(el.clientHeight, el.clientWidth / aspect);
    const above = (el.clientHeight - height) / 2;
    const beside = (el.clientWidth - height * aspect) / 2;
    sheet.style.inset = `${above}px ${beside}px`;

    drawBar(height);
    drawLabels();
  }

  function resize() {
    const { clientWidth: width, clientHeight: height } = el;
    if (!width || !height) return;
    const aspect = width / height;
    const zoom = Math.min(1, aspect / model.get("aspect"));
    cameraModel.set({ aspect, zoom });
    insides.setSize(width, height);
  }

  /** Two views of one explorer share a camera, a size and controls. The one in use has them. */
  async function takeOver() {
    resize();
    await insides.serve(boxOf(el));
  }

  function listenToBox() {
    const options = { capture: true, passive: false, signal: listening.signal };
    boxOf(el).addEventListener("pointerover", takeOver, options);
    boxOf(el).addEventListener("focusin", takeOver, options);
    listenToGestures(el, steering, options);
  }

  let isAttached = false;
  const sizer = new ResizeObserver(() => {
    if (!el.clientWidth || !el.clientHeight) return;
    if (!isAttached) listenToBox();
    isAttached = true;
    resize();
    draw();
  });
  sizer.observe(el);

  model.on("change:scale", draw);
  model.on("change:unit", draw);
  model.on("change:labels", draw);
  model.on("change:backdrop", draw);
  cameraModel.on("change", draw);
  // While the plant is being turned, the camera moves before its model hears of it.
  orbit.addEventListener("change", drawLabels);

  return () => {
    sizer.disconnect();
    listening.abort();
    cameraModel.off("change", draw);
  };
}

export default { render };
