const COMMAND = "Restart Kernel and Run up to Selected Cell";
const GONE = `The kernel has stopped. Click here, choose Kernel ▸ ${COMMAND}, then Resume.`;
const GONE_WITHOUT_MENU = "The kernel has stopped. Load this page again.";
const CUT_OFF = "The server does not answer. If that lasts, load this page again.";
const CONTROLS =
  ".lnb-control, .widget-button:not(.lnb-screen), .widget-dropdown, .widget-checkbox, .widget-toggle-button";
const PATIENCE_MS = 3000; // A connection that drops often comes straight back.

function render({ model, el }) {
  const kernel = kernelOf(model);
  el.classList.add("lnb-banner", "lnb-kernel");
  el.role = "alert";
  el.hidden = true;

  let isGone = false;
  let timer;
  const say = (text) => {
    const explorer = el.closest(".lnb");
    el.textContent = text;
    el.hidden = !text;
    // A control that moved would misstate the plant. The editor stays, and the browser keeps its text.
    for (const control of explorer?.querySelectorAll(CONTROLS) ?? []) control.inert = Boolean(text);
  };
  const look = () => {
    clearTimeout(timer);
    isGone ||= kernel.isDisposed || /^(dead|terminating|(auto)?restarting)$/.test(kernel.status);
    if (isGone) say(el.closest(".jp-LabShell, #main") ? GONE : GONE_WITHOUT_MENU);
    else if (kernel.connectionStatus === "connected") say("");
    else timer = setTimeout(() => say(CUT_OFF), PATIENCE_MS);
  };

  const signals = kernel ? [kernel.statusChanged, kernel.connectionStatusChanged, kernel.disposed] : [];
  for (const signal of signals) signal.connect(look);
  return () => {
    clearTimeout(timer);
    for (const signal of signals) signal.disconnect(look);
  };
}

export default { render };
