// The browser's side of portable.py. It stands after three.js and the viewer of exported pages.

const QUIET_MS = 300; // After so long, the hand has come to rest.
const WHOLE_PLAY_MS = 14000;

/** One request is on its way at a time. Of those that wait, each control keeps only its latest. */
class Requests {
  #waiting = new Map();
  #awaited = null;
  #timer = 0;

  constructor(model) {
    this.model = model;
  }

  get isIdle() {
    return this.#awaited === null && !this.#waiting.size;
  }

  ask(name, value, how = {}) {
    this.#waiting.delete(name);
    this.#waiting.set(name, { name, value, ...how });
    clearTimeout(this.#timer);
    if (how.is_moving) this.#timer = setTimeout(() => this.#rest(), how.is_playing ? 4 * QUIET_MS : QUIET_MS);
    this.#sendNext();
  }

  #rest() {
    if (this.isIdle) this.ask(null, null);
    else this.#timer = setTimeout(() => this.#rest(), QUIET_MS);
  }

  heard(number) {
    if (number === this.#awaited) this.#awaited = null;
    this.#sendNext();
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

// Each kind of control is made once, and gives its elements and the function that updates them.
const KINDS = {
  slider(control, ask) {
    const handle = element("input", { type: "range", ariaLabel: control.label });
    const box = element("input", { type: "text", ariaLabel: control.label });
    const scaled = (place) => (control.is_log ? Number((10 ** place).toPrecision(3)) : place);
    let isTyping = false;
    handle.oninput = () => ask(scaled(handle.valueAsNumber), { is_moving: true });
    box.oninput = () => (isTyping = true);
    box.onblur = () => (isTyping = false);
    box.onchange = () => {
      isTyping = false;
      ask(box.value);
    };
    const update = ({ ends, value, text }, isIdle) => {
      [handle.min, handle.max, handle.step] = ends;
      if (isIdle) handle.value = control.is_log ? Math.log10(value) : value;
      if (!isTyping) box.value = text;
      handle.setAttribute("aria-valuetext", text);
    };
    return [[box, handle], update];
  },
  menu(control, ask) {
    const menu = element("select", { ariaLabel: control.label, onchange: () => ask(menu.value) });
    const update = ({ options, value }, isIdle) => {
      if (!isIdle) return;
      const isSame = String([...menu.options].map((option) => option.value)) === String(options);
      if (!isSame) menu.replaceChildren(...options.map((option) => new Option(option, option)));
      menu.value = value;
    };
    return [[menu], update];
  },
  flag(control, ask) {
    const box = element("input", { type: "checkbox", ariaLabel: control.label, onchange: () => ask(box.checked) });
    return [[box], ({ value }, isIdle) => isIdle && (box.checked = value)];
  },
  text(control, ask) {
    const area = element("textarea", { ariaLabel: control.label, spellcheck: false });
    area.rows = Math.min(12, control.value.split("\n").length + 1);
    area.oninput = () => ask(area.value, { is_moving: true });
    return [[area], ({ value }, isIdle) => isIdle && area.value !== value && (area.value = value)];
  },
};

function render({ model, el }) {
  const part = (className, ...children) => {
    const made = element("div", { className });
    made.append(...children);
    return made;
  };
  const requests = new Requests(model);
  const rows = new Map(); // By each control's name: its element, and what updates it.
  let playing = null;
  let viewer;

  const pause = () => {
    playing = null;
    play.textContent = "Play";
  };
  const timeControl = () => model.get("shown").controls.find(({ name }) => name === "time");
  /** A kernel that cannot keep up is asked for fewer frames, so that the whole takes no longer. */
  const playOn = () => {
    if (!playing || !requests.isIdle) return;
    const [low, high] = timeControl().ends;
    const perStep = Math.min(600, WHOLE_PLAY_MS / (high - low));
    const time = Math.min(high, Math.floor(playing.from + (performance.now() - playing.began) / perStep));
    if (time === playing.asked) return void setTimeout(playOn, 20);
    playing.asked = time;
    requests.ask("time", time, { is_moving: time < high, is_playing: true });
    if (time === high) pause();
  };
  const toggle = () => {
    if (playing) {
      pause();
      return requests.ask(null, null);
    }
    const { ends, value } = timeControl();
    const isUntouched = !model.get("shown").can.undo;
    playing = { from: isUntouched || value >= ends[1] ? ends[0] : value + 1, began: performance.now() };
    play.textContent = "Pause";
    playOn();
  };
  const command = (name, textContent) =>
    element("button", { textContent, onclick: () => (pause(), requests.ask(name, null)) });

  const play = element("button", { textContent: "Play", onclick: toggle });
  const [undo, reset] = [command("undo", "Undo"), command("reset", "Reset")];
  const [heading, controls, folded, notes, view, footer] = ["heading", "controls", "controls", "notes", "view", "footer"].map((name) => part(name));
  const more = element("details");
  more.append(element("summary", { textContent: "more" }), folded);
  notes.setAttribute("role", "status");
  const panel = part("panel", controls, more, notes);
  el.append(part("lnb-portable", part("top", heading, play, undo, reset), part("columns", panel, view), footer));
  // Typing here is not for the notebook's own shortcuts.
  el.addEventListener("keydown", (event) => event.stopPropagation());

  const rowFor = (control) => {
    if (!rows.has(control.name)) {
      const ask = (value, how) => {
        if (["time", "preset"].includes(control.name)) pause();
        requests.ask(control.name, value, how);
      };
      const [inputs, update] = KINDS[control.kind](control, ask);
      const label = element("span", { title: control.help ?? "" });
      label.append(element("i", { textContent: control.symbol ?? "" }), ` ${control.label}`);
      rows.set(control.name, [part("control", label, ...inputs), update]);
    }
    const [row, update] = rows.get(control.name);
    update(control, requests.isIdle);
    return row;
  };
  /** An element that is put in again would lose the keyboard's focus. */
  const fill = (box, wanted) => {
    for (const child of [...box.children]) if (!wanted.includes(child)) child.remove();
    wanted.forEach((child, at) => box.children[at] !== child && box.insertBefore(child, box.children[at] ?? null));
  };

  const show = async () => {
    const shown = model.get("shown");
    requests.heard(shown.answers);
    const all = shown.controls ?? [];
    fill(controls, all.filter((control) => !control.is_folded).map(rowFor));
    fill(folded, all.filter((control) => control.is_folded).map(rowFor));
    more.hidden = !folded.children.length;
    play.hidden = !all.some(({ name }) => name === "time");
    [undo.disabled, reset.disabled] = [!shown.can.undo, !shown.can.reset];
    footer.textContent = shown.footer;
    playOn();

    if (shown.frame) {
      viewer ??= new Viewer(view, shown.title, shown.frame.setting);
      if (!(await viewer.show({ ...shown.frame }, shown.frame.setting))) return;
    }
    heading.innerHTML = shown.heading; // heading.py has escaped its text.
    const [className, texts] = shown.errors.length ? ["error", shown.errors] : ["note", shown.notes ?? []];
    notes.replaceChildren(...texts.map((textContent) => element("div", { className, textContent })));
  };
  model.on("change:shown", show);
  show();

  return () => {
    pause();
    model.off("change:shown", show);
    viewer?.close();
  };
}

export default { render };
