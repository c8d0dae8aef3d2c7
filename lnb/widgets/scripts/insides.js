// All that lnb's scripts use of their libraries' insides. pyproject.toml has a ceiling for each.

/** @import { Three } from "../../rendering/page/types.js" */
/** @import { Bytes, Foreign, WidgetManager } from "./types.js" */

/**
 * anywidget means to narrow `widget_manager`.
 * @param {{ widget_manager: WidgetManager }} model
 * @param {string} id
 */
export function otherWidget(model, id) {
  return model.widget_manager.get_model(id);
}

/**
 * The connection to the kernel, in hosts that show it.
 * @param {{ widget_manager: WidgetManager }} model
 */
export function kernelOf(model) {
  return model.widget_manager.kernel;
}

/**
 * Let an ipywidget take an update as if it had come by its own channel.
 * @param {Foreign} widget
 * @param {object} data
 * @param {Bytes[]} buffers
 * @returns {Promise<void>}
 */
export function deliver(widget, data, buffers) {
  return widget._handle_comm_msg({ content: { data }, buffers });
}

/** @typedef {{ fov: number, aspect: number, zoom: number }} Lens */
/**
 * @typedef {object} CameraModel The camera as a widget.
 * @property {(name: keyof Lens) => number} get
 * @property {(changes: Partial<Lens>) => void} set
 * @property {(event: "change", action: () => void) => void} on
 * @property {(event: "change", action: () => void) => void} off
 */
/**
 * @typedef {object} Insides
 * @property {CameraModel} cameraModel
 * @property {Three} camera
 * @property {Three} scene
 * @property {Three} orbit The controls that turn the camera about a target.
 * @property {() => boolean} isOpen
 * @property {() => void} reportCamera
 * @property {(width: number, height: number) => void} setSize
 * @property {(box: Element) => Promise<void>} serve
 *   Two views of one renderer share their controls. This gives them to the view within `box`.
 */

/**
 * The three.js objects of a pythreejs renderer, and what can be done to it only from within.
 * @param {Foreign} renderer
 * @returns {Promise<Insides>}
 */
export async function insidesOf(renderer) {
  const camera = renderer.get("camera");
  const scene = renderer.get("scene");
  const [orbit] = renderer.get("controls");
  await Promise.all([camera.initPromise, scene.initPromise, orbit.initPromise]);
  return {
    cameraModel: camera,
    camera: camera.obj,
    scene: scene.obj,
    orbit: orbit.obj,
    isOpen: () => Boolean(camera.obj),
    reportCamera: () => orbit.update_controlled(),
    setSize: (width, height) => renderer.set({ _width: width, _height: height }),
    async serve(box) {
      const views = await Promise.all(Object.values(renderer.views));
      for (const view of views) {
        const isServed = orbit.obj.enabled && orbit.obj.domElement === view.renderer?.domElement;
        if (isServed || view.isFrozen || !box.contains(view.el)) continue;
        for (const control of view.controls) control.dispose();
        view.enableControls();
      }
    },
  };
}
