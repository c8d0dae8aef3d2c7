// When the kernel has gone, this turns the controls off and says what to do.

/** @import { Kernel, Props } from "./types.js" */
import { kernelOf } from "./insides.js";

const COMMAND = "Restart Kernel and Run up to Selected Cell";
const GONE = `The kernel has stopped. Click here, choose Kernel ▸ ${COMMAND}, then Resume.`;
const GONE_WITHOUT_MENU = "The kernel has stopped. Load this page again.";
const CUT_OFF = "The server does not answer. If that lasts, load this page again.";
const CONTROLS = [
  ".lnb-control",
  ".widget-button:not(.lnb-screen)",
  ".widget-dropdown",
  ".widget-checkbox",
  ".widget-toggle-button",
].join(", ");
const GONE_STATUSES = ["dead", "terminating", "restarting", "autorestarting"];
const PATIENCE_MS = 3000; // A connection that drops often comes straight back.

/**
 * A control that moved would misstate the plant, so each is off while the banner has a text.
 * The editor stays on, because the browser keeps what is typed there.
 * @param {HTMLElement} banner
 * @param {string} text
 */
function say(banner, text) {
  banner.textContent = text;
  banner.hidden = !text;
  const explorer = banner.closest(".lnb");
  if (!explorer) return;
  const controls = /** @type {NodeListOf<HTMLElement>} */ (explorer.querySelectorAll(CONTROLS));
  for (const control of controls) control.inert = Boolean(text);
}

/**
 * @param {Kernel} kernel
 * @param {HTMLElement} banner
 * @returns {() => void} Ends the watch.
 */
function watch(kernel, banner) {
  let isGone = false;
  let timer = 0;

  function look() {
    clearTimeout(timer);
    isGone ||= kernel.isDisposed || GONE_STATUSES.includes(kernel.status);
    if (isGone) {
      const hasMenu = banner.closest(".jp-LabShell, #main");
      say(banner, hasMenu ? GONE : GONE_WITHOUT_MENU);
    } else if (kernel.connectionStatus === "connected") {
      say(banner, "");
    } else {
      timer = setTimeout(() => say(banner, CUT_OFF), PATIENCE_MS);
    }
  }

  const signals = [kernel.statusChanged, kernel.connectionStatusChanged, kernel.disposed];
  for (const signal of signals) signal.connect(look);
  return () => {
    clearTimeout(timer);
    for (const signal of signals) signal.disconnect(look);
  };
}

/** @param {Props} props */
function render({ model, el }) {
  const kernel = kernelOf(model);
  el.classList.add("lnb-banner", "lnb-kernel");
  el.role = "alert";
  el.hidden = true;
  if (kernel) return watch(kernel, el);
}

export default { render };
