// A button that asks the kernel for a file, and saves it.

/** @import { Bytes, Props } from "./types.js" */
/** @typedef {{ text: string, help: string }} Traits */
/** @typedef {{ name: string }} Received */

const KEEP_FILE_MS = 60_000; // The browser does not say when it has finished saving.

/**
 * @param {string} name
 * @param {Bytes[]} buffers
 */
function save(name, buffers) {
  const link = document.createElement("a");
  link.download = name;
  link.href = URL.createObjectURL(new Blob(buffers));
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_FILE_MS);
}

/** @param {Props<Traits, Record<string, never>, Received>} props */
function render({ model, el }) {
  const button = document.createElement("button");
  button.className = "jupyter-button widget-button";
  button.textContent = model.get("text");
  button.title = model.get("help");
  el.append(button);

  // An explorer can be on the page twice. Only the copy that was clicked saves the file.
  let hasAsked = false;
  button.onclick = () => {
    hasAsked = true;
    model.send({});
  };
  model.on("msg:custom", ({ name }, buffers) => {
    if (!hasAsked) return;
    hasAsked = false;
    save(name, buffers);
  });
}

export default { render };
