// A button that sends the chosen files to the kernel. If they are too large, only their names go.

/** @import { Props } from "./types.js" */
/** @typedef {{ text: string, help: string, limit: number }} Traits */
/** @typedef {{ names: string[], size: number } | { names: string[], unreadable: true }} Sent */

/** @param {Props<Traits, Sent>} props */
function render({ model, el }) {
  const button = document.createElement("button");
  button.className = "jupyter-button widget-button";
  button.textContent = model.get("text");
  button.title = model.get("help");

  const chooser = document.createElement("input");
  chooser.type = "file";
  chooser.multiple = true;
  chooser.hidden = true;
  el.append(button, chooser);

  button.onclick = () => chooser.click();
  chooser.onchange = async () => {
    if (!chooser.files?.length) return;
    const files = [...chooser.files];
    const names = files.map((file) => file.name);
    const size = files.reduce((total, file) => total + file.size, 0);
    const sent = size <= model.get("limit") ? files : [];
    try {
      const contents = await Promise.all(sent.map((file) => file.arrayBuffer()));
      model.send({ names, size }, undefined, contents);
    } catch {
      model.send({ names, unreadable: true });
    }
    chooser.value = ""; // So that the same file can be chosen again.
  };
}

export default { render };
