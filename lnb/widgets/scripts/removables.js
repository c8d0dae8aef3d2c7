const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

function render({ model, el }) {
  el.classList.add("lnb-removables");
  Object.assign(el, { role: "group", ariaLabel: model.get("title") });
  const paint = () => {
    const buttons = model.get("items").map((item) =>
      element("button", {
        className: "jupyter-button widget-button",
        textContent: item,
        title: "Take this back",
        ariaLabel: `Remove ${item}`,
        onclick: () => model.send({ item }),
      }),
    );
    const hadFocus = el.contains(document.activeElement);
    el.replaceChildren(...buttons);
    el.hidden = !buttons.length;
    el.scrollTop = el.scrollHeight; // The latest is the last.
    if (hadFocus) buttons.at(-1)?.focus();
  };
  model.on("change:items", paint);
  paint();
}

export default { render };
