// What an explorer's 3D view and an exported page have in common.
"use strict";

const TURNS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const CLICK_PIXELS = 4; // A pointer that travels further is turning the plant.
const ZOOM_STEP = 4 / 3;

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

/** The wheel alone scrolls the page. A pinch on a trackpad arrives as Ctrl and the wheel. */
const asksToZoom = (event) => event.ctrlKey || event.metaKey;
const zoomOfWheel = (event) => Math.exp(-Math.min(Math.max(event.deltaY, -20), 20) / 100);

function zoomButtons(zoomBy) {
  const button = (textContent, name, factor) =>
    element("button", {
      textContent,
      title: `${name}, or hold Ctrl and scroll`,
      ariaLabel: name,
      onclick: () => zoomBy(factor),
    });
  return [button("−", "Zoom out", 1 / ZOOM_STEP), button("+", "Zoom in", ZOOM_STEP)];
}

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

/** Each label is a text, a place, a colour and a class. `project` gives a place from -1 to 1. */
function placeLabels(sheet, labels, project) {
  const spans = labels.map(([textContent, place, color, className = ""]) => {
    const { x, y, z } = project(place);
    const span = element("span", { textContent, className, hidden: z > 1 });
    Object.assign(span.style, { color, left: `${50 + 50 * x}%`, bottom: `${50 + 50 * y}%` });
    return span;
  });
  sheet.replaceChildren(...spans);
  moveApart([...sheet.querySelectorAll(".lnb-caption")]);
}

/** Make the bar a round length of at most `most` pixels, and say how long that is. */
function drawScaleBar(bar, unitsPerPixel, unit, most) {
  const decade = 10 ** Math.floor(Math.log10(most * unitsPerPixel));
  const step = [5, 2].find((each) => each * decade <= most * unitsPerPixel) ?? 1;
  const length = Number((step * decade).toPrecision(1));
  bar.style.width = `${length / unitsPerPixel}px`;
  bar.textContent = `${length} ${length === 1 ? unit.replace(/s$/, "") : unit}`;
}

// A surface moves out by three quarters of a pixel, so no stem is thinner than one and a half.
const OUTWARDS = "0.75 * normalize(transformedNormal).xy / max(length(normalize(transformedNormal).xy), 0.5)";
// WebGL draws a line one pixel wide, whatever is asked. So it is drawn again, a little to one side.
const ASIDE = ["vec2(0.75, 0.0)", "vec2(0.0, 0.75)"];
// The ground's rings stand at 1, 2, 4, 8, ... units, and close in as the camera draws back.
const RINGS = "diffuseColor.rgb *= 1.0 - 0.08 * smoothstep(-0.1, 0.1, sin(3.14159 * log2(length(fromBase))));";

/**
 * Keep thin parts visible, and put rings on the ground. `base()` gives the x and z of the plant's
 * foot in the scene, and the plant's units in one of the scene's.
 */
function finishScene(scene, base) {
  const uniforms = { pixel: { value: [0, 0] }, base: { value: base() } };
  const patch = (material, vertex, fragment = "") => {
    const head = "uniform vec2 pixel; uniform vec3 base; varying vec2 fromBase;\n";
    const after = (code, part, more) => head + code.replace(`#include <${part}>`, `$&\n${more}`);
    material.onBeforeCompile = (shader) => {
      Object.assign(shader.uniforms, uniforms);
      shader.vertexShader = after(shader.vertexShader, "project_vertex", vertex);
      shader.fragmentShader = after(shader.fragmentShader, "color_fragment", fragment);
    };
    material.onBeforeCompile.toString = () => vertex; // three.js tells programs apart by this.
    return Object.assign(material, { needsUpdate: true });
  };
  const shifted = (material, pixels) => patch(material, `gl_Position.xy += ${pixels} * pixel * gl_Position.w;`);

  const finished = new WeakSet();
  const finish = (part) => {
    if (!part.material || finished.has(part)) return;
    finished.add(part);
    if (part.isLineSegments) {
      const copies = ASIDE.map((pixels) => shifted(part.material.clone(), pixels));
      part.onAfterRender = (renderer, _, camera, geometry) =>
        copies.forEach((copy) => renderer.renderBufferDirect(camera, null, geometry, copy, part, null));
    } else if (part.receiveShadow) {
      patch(part.material, "fromBase = ((modelMatrix * vec4(position, 1.0)).xz - base.xy) * base.z;", RINGS);
    } else {
      shifted(part.material, OUTWARDS);
    }
  };
  scene.onBeforeRender = (renderer) => {
    const { width, height } = renderer.getSize();
    uniforms.pixel.value = [2 / width, 2 / height];
    uniforms.base.value = base();
    scene.traverse(finish);
  };
}
