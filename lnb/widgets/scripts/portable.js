// The browser's side of the portable explorer. It draws with the viewer of exported pages.

/** @import { Ask, Control, Flag, How, Inputs, Menu, Slider, Text } from "./portable_types.js" */
/** @import { PortableModel, Request, Shown, Value } from "./portable_types.js" */
import { element } from "../../rendering/page/shared.js";
import { Viewer } from "../../rendering/page/viewer.js";

const QUIET_MS = 300; // After so long, the hand has come to rest.
const QUIET_IN_PLAY_MS = 4 * QUIET_MS;
const WHOLE_PLAY_MS = 14000;
const LONGEST_STEP_MS = 600;
const LOOK_AGAIN_MS = 20; // For the next step of Play, when that is not yet due.
const MOST_TEXT_ROWS = 12;

/** One request is on its way at a time. Of those that wait, each control keeps only its latest. */
class Requests {
  /** @type {Map<string | null, Request>} */
  #waiting = new Map();
  /** @type {string | null} The number of the request that is on its way. */
  #awaited = null;
  #timer = 0;

  /** @param {PortableModel} model */
  constructor(model) {
    this.model = model;
  }

  get isIdle() {
    return this.#awaited === null && !this.#waiting.size;
  }

  /**
   * @param {string | null} name
   * @param {Value} value
   * @param {How} how
   */
  ask(name, value, how = {}) {
    this.#waiting.delete(name); // So that it goes to the back of the queue.
    this.#waiting.set(name, { name, value, ...how });
    clearTimeout(this.#timer);
    if (how.is_moving) this.#restAfter(how.is_playing ? QUIET_IN_PLAY_MS : QUIET_MS);
    this.#sendNext();
  }

  /** Say that the hand has come to rest, so that the full picture follows the sketches. */
  rest() {
    this.ask(null, null);
  }

  /** @param {string | null} number Of the request that the kernel has answered. */
  heard(number) {
    if (number === this.#awaited) this.#awaited = null;
    this.#sendNext();
  }

  /** @param {number} milliseconds */
  #restAfter(milliseconds) {
    this.#timer = setTimeout(() => {
      if (this.isIdle) this.rest();
      else this.#restAfter(QUIET_MS);
    }, milliseconds);
  }

  #sendNext() {
    const [next] = this.#waiting.values();
    if (this.#awaited !== null || !next) return;
    this.#waiting.delete(next.name);
    this.#awaited = Math.random().toString(36);
    this.model.set("request", { ...next, number: this.#awaited });
    this.model.save_changes();
  }
}

// ---- Play ----

class Player {
  /** @type {{ from: number, began: number, asked: number | null } | null} */
  #run = null;

  /**
   * @param {PortableModel} model
   * @param {Requests} requests
   */
  constructor(model, requests) {
    this.model = model;
    this.requests = requests;
    this.button = element("button", { textContent: "Play", onclick: () => this.#toggle() });
  }

  pause() {
    this.#run = null;
    this.button.textContent = "Play";
  }

  /** A kernel that cannot keep up is asked for fewer frames, so that the whole takes no longer. */
  playOn() {
    const run = this.#run;
    if (!run || !this.requests.isIdle) return;

    const [low, high] = this.#timeSlider().ends;
    const stepMs = Math.min(LONGEST_STEP_MS, WHOLE_PLAY_MS / (high - low));
    const steps = (performance.now() - run.began) / stepMs;
    const time = Math.min(high, Math.floor(run.from + steps));
    if (time === run.asked) {
      setTimeout(() => this.playOn(), LOOK_AGAIN_MS);
      return;
    }

    run.asked = time;
    this.requests.ask("time", time, { is_moving: time < high, is_playing: true });
    if (time === high) this.pause();
  }

  /** The button is hidden unless there is one. */
  #timeSlider() {
    const { controls = [] } = this.model.get("shown");
    return /** @type {Slider} */ (controls.find(isTime));
  }

  #toggle() {
    if (this.#run) {
      this.pause();
      this.requests.rest();
      return;
    }
    const { ends, value } = this.#timeSlider();
    const [low, high] = ends;
    const isUntouched = !this.model.get("shown").can.undo;
    const from = isUntouched || value >= high ? low : value + 1;
    this.#run = { from, began: performance.now(), asked: null };
    this.button.textContent = "Pause";
    this.playOn();
  }
}

/** @param {Control} control */
function isTime(control) {
  return control.name === "time";
}

// ---- The kinds of control ----

/**
 * @param {Slider} control
 * @param {Ask} ask
 * @returns {Inputs<Slider>}
 */
function sliderInputs(control, ask) {
  const handle = element("input", { type: "range", ariaLabel: control.label });
  handle.oninput = () => {
    const place = handle.valueAsNumber;
    const value = control.is_log ? Number((10 ** place).toPrecision(3)) : place;
    ask(value, { is_moving: true });
  };

  const box = element("input", { type: "text", ariaLabel: control.label });
  let isTyping = false;
  box.oninput = () => {
    isTyping = true;
  };
  box.onblur = () => {
    isTyping = false;
  };
  box.onchange = () => {
    isTyping = false;
    ask(box.value);
  };

  return {
    elements: [box, handle],
    update({ ends, value, text }, isIdle) {
      [handle.min, handle.max, handle.step] = ends.map(String);
      const place = control.is_log ? Math.log10(value) : value;
      if (isIdle) handle.value = String(place);
      if (!isTyping) box.value = text;
      handle.setAttribute("aria-valuetext", text);
    },
  };
}

/**
 * @param {Menu} control
 * @param {Ask} ask
 * @returns {Inputs<Menu>}
 */
function menuInputs(control, ask) {
  const menu = element("select", { ariaLabel: control.label });
  menu.onchange = () => ask(menu.value);
  return {
    elements: [menu],
    update({ options, value }, isIdle) {
      if (!isIdle) return;
      const listed = [...menu.options].map((option) => option.value);
      if (String(listed) !== String(options)) {
        menu.replaceChildren(...options.map((option) => new Option(option, option)));
      }
      menu.value = value;
    },
  };
}

/**
 * @param {Flag} control
 * @param {Ask} ask
 * @returns {Inputs<Flag>}
 */
function flagInputs(control, ask) {
  const box = element("input", { type: "checkbox", ariaLabel: control.label });
  box.onchange = () => ask(box.checked);
  return {
    elements: [box],
    update({ value }, isIdle) {
      if (isIdle) box.checked = value;
    },
  };
}

/**
 * @param {Text} control
 * @param {Ask} ask
 * @returns {Inputs<Text>}
 */
function textInputs(control, ask) {
  const area = element("textarea", { ariaLabel: control.label, spellcheck: false });
  const lines = control.value.split("\n");
  area.rows = Math.min(MOST_TEXT_ROWS, lines.length + 1);
  area.oninput = () => ask(area.value, { is_moving: true });
  return {
    elements: [area],
    update({ value }, isIdle) {
      if (isIdle && area.value !== value) area.value = value;
    },
  };
}

/**
 * @param {Control} control
 * @param {Ask} ask
 * @returns {Inputs}
 */
function inputsFor(control, ask) {
  switch (control.kind) {
    case "slider":
      return sliderInputs(control, ask);
    case "menu":
      return menuInputs(control, ask);
    case "flag":
      return flagInputs(control, ask);
    case "text":
      return textInputs(control, ask);
  }
}

// ---- The page ----

/**
 * @param {string} className
 * @param {HTMLElement[]} children
 */
function division(className, ...children) {
  const made = element("div", { className });
  made.append(...children);
  return made;
}

/**
 * Only what is out of place is moved, because an element that is put in again loses the focus.
 * @param {Element} box
 * @param {Element[]} wanted
 */
function fill(box, wanted) {
  for (const child of [...box.children]) {
    if (!wanted.includes(child)) child.remove();
  }
  for (const [index, child] of wanted.entries()) {
    const present = box.children.item(index);
    if (present !== child) box.insertBefore(child, present);
  }
}

/** The controls, and under them the notes. */
class Panel {
  /** @type {Map<string, { line: HTMLElement, inputs: Inputs }>} By each control's name. */
  #rows = new Map();
  #main = division("controls");
  #folded = division("controls");
  #more = element("details");
  #notes = division("notes");

  /**
   * @param {Requests} requests
   * @param {Player} player
   */
  constructor(requests, player) {
    this.requests = requests;
    this.player = player;
    this.#more.append(element("summary", { textContent: "more" }), this.#folded);
    this.#notes.setAttribute("role", "status");
    this.box = division("panel", this.#main, this.#more, this.#notes);
  }

  /** @param {Control[]} controls */
  showControls(controls) {
    const main = controls.filter((control) => !control.is_folded);
    const folded = controls.filter((control) => control.is_folded);
    this.#showIn(this.#main, main);
    this.#showIn(this.#folded, folded);
    this.#more.hidden = !folded.length;
  }

  /**
   * Errors take the place of the notes.
   * @param {Shown} shown
   */
  showNotes({ errors, notes = [] }) {
    const className = errors.length ? "error" : "note";
    const texts = errors.length ? errors : notes;
    const lines = texts.map((text) => element("div", { className, textContent: text }));
    this.#notes.replaceChildren(...lines);
  }

  /**
   * @param {HTMLElement} box
   * @param {Control[]} controls
   */
  #showIn(box, controls) {
    const lines = [];
    for (const control of controls) {
      const row = this.#rows.get(control.name) ?? this.#addRow(control);
      row.inputs.update(control, this.requests.isIdle);
      lines.push(row.line);
    }
    fill(box, lines);
  }

  /** @param {Control} control */
  #addRow(control) {
    const inputs = inputsFor(control, (value, how) => {
      if (control.name === "time" || control.name === "preset") this.player.pause();
      this.requests.ask(control.name, value, how);
    });
    const symbol = element("i", { textContent: control.symbol ?? "" });
    const label = element("span", { title: control.help ?? "" });
    label.append(symbol, ` ${control.label}`);

    const line = division("control", label, ...inputs.elements);
    const row = { line, inputs };
    this.#rows.set(control.name, row);
    return row;
  }
}

/** @param {{ model: PortableModel, el: HTMLElement }} props */
function render({ model, el }) {
  const requests = new Requests(model);
  const player = new Player(model, requests);
  const panel = new Panel(requests, player);
  /** @type {Viewer | undefined} */
  let viewer;

  /**
   * @param {string} command
   * @param {string} text
   */
  function commandButton(command, text) {
    const button = element("button", { textContent: text });
    button.onclick = () => {
      player.pause();
      requests.ask(command, null);
    };
    return button;
  }

  const heading = division("heading");
  const undo = commandButton("undo", "Undo");
  const reset = commandButton("reset", "Reset");
  const view = division("view");
  const footer = division("footer");
  const top = division("top", heading, player.button, undo, reset);
  const columns = division("columns", panel.box, view);
  el.append(division("lnb-portable", top, columns, footer));
  // Typing here is not for the notebook's own shortcuts.
  el.addEventListener("keydown", (event) => event.stopPropagation());

  async function show() {
    const shown = model.get("shown");
    const { controls = [], frame } = shown;
    requests.heard(shown.answers);
    panel.showControls(controls);
    player.button.hidden = !controls.some(isTime);
    undo.disabled = !shown.can.undo;
    reset.disabled = !shown.can.reset;
    footer.textContent = shown.footer;
    player.playOn();

    if (frame) {
      viewer ??= new Viewer(view, shown.title, frame.setting);
      // The copy lets the viewer tell this answer from a later one with the same frame.
      const isShown = await viewer.show({ ...frame }, frame.setting);
      if (!isShown) return;
    }
    heading.innerHTML = shown.heading; // heading.py has escaped its text.
    panel.showNotes(shown);
  }

  model.on("change:shown", show);
  show();

  return () => {
    player.pause();
    model.off("change:shown", show);
    viewer?.close();
  };
}

export default { render };
