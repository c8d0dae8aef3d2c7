// What an explorer's 3D view and an exported page have in common.
"use strict"; // An exported page's script begins here, and is not a module.

/** @import { Label, Point, Three } from "./types.js" */

/** @type {Record<string, [around: number, up: number]>} */
export const TURNS = {
  ArrowLeft: [1, 0],
  ArrowRight: [-1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
export const CLICK_PIXELS = 4; // A pointer that travels further is turning the plant.
const ZOOM_STEP = 4 / 3;
const MOST_WHEEL_PIXELS = 20; // A mouse's wheel takes far larger steps than a trackpad.
const CAPTION_GAP_PIXELS = 4;

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} [properties]
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function element(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
export function clamp(value, low, high) {
  return Math.min(Math.max(value, low), high);
}

// ---- Zooming ----

/**
 * The wheel alone scrolls the page. A pinch on a trackpad arrives as Ctrl and the wheel.
 * @param {WheelEvent} event
 */
export function asksToZoom(event) {
  return event.ctrlKey || event.metaKey;
}

/** @param {WheelEvent} event */
export function zoomOfWheel(event) {
  const pixels = clamp(event.deltaY, -MOST_WHEEL_PIXELS, MOST_WHEEL_PIXELS);
  return Math.exp(-pixels / 100);
}

/** @param {(factor: number) => void} zoomBy */
export function zoomButtons(zoomBy) {
  /** @type {(sign: string, name: string, factor: number) => HTMLButtonElement} */
  const button = (sign, name, factor) =>
    element("button", {
      textContent: sign,
      title: `${name}, or hold Ctrl and scroll`,
      ariaLabel: name,
      onclick: () => zoomBy(factor),
    });
  return [button("−", "Zoom out", 1 / ZOOM_STEP), button("+", "Zoom in", ZOOM_STEP)];
}

// ---- Labels and the scale bar ----

/**
 * Slender plants stand closer together than their captions are wide.
 * @param {HTMLElement[]} captions
 */
function moveApart(captions) {
  captions.sort((one, other) => one.offsetLeft - other.offsetLeft);
  const boxes = captions.map((caption) => caption.getBoundingClientRect());

  const shifts = captions.map(() => 0);
  for (let next = 1; next < captions.length; next++) {
    const left = boxes[next - 1];
    const right = boxes[next];
    const isLevel = Math.abs(left.top - right.top) < left.height;
    if (!isLevel) continue;
    const firstFreePixel = left.right + shifts[next - 1] + CAPTION_GAP_PIXELS;
    shifts[next] = Math.max(0, firstFreePixel - right.left);
  }

  const middle = Math.max(...shifts) / 2;
  for (const [index, caption] of captions.entries()) {
    caption.style.marginLeft = `${shifts[index] - middle}px`;
  }
}

/**
 * @param {HTMLElement} sheet
 * @param {Label[]} labels
 * @param {(place: Point) => { x: number, y: number, z: number }} project
 *   Gives a place in the view, from -1 to 1.
 */
export function placeLabels(sheet, labels, project) {
  const spans = labels.map(([text, place, color, className = ""]) => {
    const { x, y, z } = project(place);
    const span = element("span", { textContent: text, className, hidden: z > 1 });
    span.style.color = color;
    span.style.left = `${50 + 50 * x}%`;
    span.style.bottom = `${50 + 50 * y}%`;
    return span;
  });
  sheet.replaceChildren(...spans);
  moveApart(spans.filter((span) => span.matches(".lnb-caption")));
}

/**
 * Make the bar a round length, and say how long that is.
 * @param {HTMLElement} bar
 * @param {number} unitsPerPixel
 * @param {string} unit
 * @param {number} mostPixels
 */
export function drawScaleBar(bar, unitsPerPixel, unit, mostPixels) {
  const longest = mostPixels * unitsPerPixel;
  const decade = 10 ** Math.floor(Math.log10(longest));
  const digit = [5, 2].find((each) => each * decade <= longest) ?? 1;
  const length = Number((digit * decade).toPrecision(1));

  const unitName = length === 1 ? unit.replace(/s$/, "") : unit;
  bar.style.width = `${length / unitsPerPixel}px`;
  bar.textContent = `${length} ${unitName}`;
}

// ---- Additions to three.js's shaders, in GLSL ----

const DECLARATIONS = "uniform vec2 pixel; uniform vec3 base; varying vec2 fromBase;\n";
// A surface moves out by three quarters of a pixel, so no stem is thinner than one and a half.
const NORMAL = "normalize(transformedNormal).xy";
const OUTWARDS = `0.75 * ${NORMAL} / max(length(${NORMAL}), 0.5)`;
// WebGL draws a line one pixel wide, whatever is asked. So it is drawn again, a little to one side.
const ASIDE = ["vec2(0.75, 0.0)", "vec2(0.0, 0.75)"];
// The ground's rings stand at 1, 2, 4, 8, ... units, and close in as the camera draws back.
const FROM_BASE = "fromBase = ((modelMatrix * vec4(position, 1.0)).xz - base.xy) * base.z;";
const WAVE = "sin(3.14159 * log2(length(fromBase)))";
const RINGS = `diffuseColor.rgb *= 1.0 - 0.08 * smoothstep(-0.1, 0.1, ${WAVE});`;

/** @typedef {{ pixel: { value: number[] }, base: { value: Point } }} Uniforms */

/**
 * @param {string} source
 * @param {string} chunk The name of the part of three.js's shader that the addition follows.
 * @param {string} addition
 */
function extendedShader(source, chunk, addition) {
  const include = `#include <${chunk}>`;
  return DECLARATIONS + source.replace(include, `${include}\n${addition}`);
}

/**
 * @param {Three} material
 * @param {Uniforms} uniforms
 * @param {string} vertexCode
 * @param {string} fragmentCode
 */
function patchMaterial(material, uniforms, vertexCode, fragmentCode = "") {
  material.onBeforeCompile = (/** @type {Three} */ shader) => {
    Object.assign(shader.uniforms, uniforms);
    shader.vertexShader = extendedShader(shader.vertexShader, "project_vertex", vertexCode);
    shader.fragmentShader = extendedShader(shader.fragmentShader, "color_fragment", fragmentCode);
  };
  material.onBeforeCompile.toString = () => vertexCode; // three.js tells programs apart by this.
  material.needsUpdate = true;
}

/**
 * @param {Three} material
 * @param {Uniforms} uniforms
 * @param {string} pixels How far each vertex moves on the screen, in GLSL.
 */
function shiftMaterial(material, uniforms, pixels) {
  patchMaterial(material, uniforms, `gl_Position.xy += ${pixels} * pixel * gl_Position.w;`);
}

/**
 * @param {Three} lines
 * @param {Uniforms} uniforms
 */
function thickenLines(lines, uniforms) {
  const copies = ASIDE.map((pixels) => {
    const copy = lines.material.clone();
    shiftMaterial(copy, uniforms, pixels);
    return copy;
  });
  /** @type {(renderer: Three, scene: Three, camera: Three, geometry: Three) => void} */
  const drawCopies = (renderer, scene, camera, geometry) => {
    for (const copy of copies) {
      renderer.renderBufferDirect(camera, null, geometry, copy, lines, null);
    }
  };
  lines.onAfterRender = drawCopies;
}

/**
 * Keep thin parts visible, and put rings on the ground.
 * @param {Three} scene
 * @param {() => Point} base
 *   Gives the x and z of the plant's foot in the scene, and the plant's units per scene unit.
 */
export function finishScene(scene, base) {
  const uniforms = { pixel: { value: [0, 0] }, base: { value: base() } };
  const finished = new WeakSet();

  /** @param {Three} part */
  function finish(part) {
    if (!part.material || finished.has(part)) return;
    finished.add(part);
    const isGround = part.receiveShadow;
    if (part.isLineSegments) thickenLines(part, uniforms);
    else if (isGround) patchMaterial(part.material, uniforms, FROM_BASE, RINGS);
    else shiftMaterial(part.material, uniforms, OUTWARDS);
  }

  scene.onBeforeRender = (/** @type {Three} */ renderer) => {
    const { width, height } = renderer.getSize();
    uniforms.pixel.value = [2 / width, 2 / height];
    uniforms.base.value = base();
    scene.traverse(finish);
  };
}
