// All that lnb's scripts use of their libraries' insides. pyproject.toml has a ceiling for each.

/** anywidget means to narrow `widget_manager`. */
const otherWidget = (model, id) => model.widget_manager.get_model(id);

/** The connection to the kernel, in hosts that show it. */
const kernelOf = (model) => model.widget_manager.kernel;

/** Let an ipywidget take an update as if it had come by its own channel. */
const deliver = (widget, data, buffers) => widget._handle_comm_msg({ content: { data }, buffers });

/** The three.js objects of a pythreejs renderer, and what can be done to it only from within. */
async function insidesOf(renderer) {
  const [camera, scene, orbit] = [renderer.get("camera"), renderer.get("scene"), renderer.get("controls")[0]];
  await Promise.all([camera.initPromise, scene.initPromise, orbit.initPromise]);
  return {
    cameraModel: camera,
    camera: camera.obj,
    scene: scene.obj,
    orbit: orbit.obj,
    isOpen: () => Boolean(camera.obj),
    reportCamera: () => orbit.update_controlled(),
    setSize: (width, height) => renderer.set({ _width: width, _height: height }),
    /** Two views of one renderer share their controls. This gives them to the view within `box`. */
    async serve(box) {
      for (const view of await Promise.all(Object.values(renderer.views))) {
        const isServed = orbit.obj.enabled && orbit.obj.domElement === view.renderer?.domElement;
        if (isServed || view.isFrozen || !box.contains(view.el)) continue;
        for (const control of view.controls) control.dispose();
        view.enableControls();
      }
    },
  };
}
