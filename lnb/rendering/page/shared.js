// What an explorer's 3D view and an exported page have in common.
"use strict";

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
