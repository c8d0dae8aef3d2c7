// The browser's side of player.py. Frames arrive as bundles of updates, which reel.py has packed.

/** @import { Bundle, Packed, PlayerModel, Received, Run, Update } from "./player_types.js" */
/** @import { Bytes } from "./types.js" */
import { deliver, otherWidget } from "./insides.js";

const AHEAD_MS = 300; // How far ahead frames are asked for, to cover the way there and back.
const MOST_AHEAD = 4;
const DRAG_PIXELS = 4;
const CLICK_MS = 60; // The click comes after the release, and must reach the kernel first.

/**
 * @param {PlayerModel} model
 * @param {Packed[]} packedUpdates
 * @param {Bytes} packedBytes The buffers of all these updates, end to end and compressed.
 */
async function unpack(model, packedUpdates, packedBytes) {
  const stream = new Blob([packedBytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = await new Response(stream).arrayBuffer();

  let end = 0;
  /** @param {number} length */
  function nextBuffer(length) {
    const start = end;
    end += length;
    return new DataView(bytes.slice(start, end));
  }

  /** @type {Update[]} */
  const updates = [];
  for (const { widget: id, data, lengths } of packedUpdates) {
    const buffers = lengths.map(nextBuffer);
    const widget = await otherWidget(model, id).catch(() => null); // It may have been closed since.
    if (widget) updates.push({ widget, data, buffers });
  }
  return updates;
}

/** Wait until the browser has painted. A hidden page paints nothing, so there it does not wait. */
function painted() {
  return new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done));
    if (document.hidden) setTimeout(done);
  });
}

class Playback {
  /** @type {Set<() => void>} For each view, the function that paints its button. */
  views = new Set();
  isPlaying = false; // Also while a press holds it.
  /** @type {Run | null} */
  run = null;
  #name = Math.random().toString(36).slice(2); // Another page may be playing the same explorer.
  #runs = 0;
  /** @type {Bundle[]} */
  #queue = [];
  #arriving = Promise.resolve(); // Bundles are unpacked one after another, to keep their order.
  #seen = 0;
  #isShowing = false;
  #timer = 0;

  /** @param {PlayerModel} model */
  constructor(model) {
    this.model = model;
    model.on("msg:custom", (content, buffers) => this.#receive(content, buffers));
    model.send({ kind: "opened" });
  }

  /** Whether it stands still only while the user presses something. */
  get isHeld() {
    return this.isPlaying && !this.run;
  }

  /** @param {{ resumes: boolean }} how */
  play({ resumes }) {
    this.#runs += 1;
    const name = `${this.#name} ${this.#runs}`;
    const run = { name, asked: -1, shown: -1, awaited: 0, began: null, isSlow: false };
    this.run = run;
    this.model.send({ kind: "play", run: name, resumes });
    this.#setPlaying(true);
    this.#ask(run);
  }

  /**
   * The frames that are still to come are held back, until the kernel's answer undoes them.
   * @param {{ holds: boolean }} how
   */
  stop({ holds }) {
    const { run } = this;
    if (run) this.model.send({ kind: "stop", run: run.name, step: run.shown, holds });
    this.run = null;
    this.#setPlaying(holds);
  }

  toggle() {
    if (this.isHeld) this.play({ resumes: true }); // So that there is a run to stop.
    if (this.isPlaying) this.stop({ holds: false });
    else this.play({ resumes: false });
  }

  /** @param {boolean} isPlaying */
  #setPlaying(isPlaying) {
    this.isPlaying = isPlaying;
    for (const paint of this.views) paint();
  }

  /**
   * A browser or a link that cannot keep up skips frames, so that the whole takes no longer.
   * @param {Run} run
   */
  #ask(run) {
    const interval = this.model.get("interval");
    const needed = 1 + Math.ceil(AHEAD_MS / interval);
    const ahead = run.isSlow ? 1 : Math.min(MOST_AHEAD, needed);
    while (run.awaited < ahead) {
      const elapsed = run.began === null ? 0 : performance.now() - run.began;
      const due = Math.floor(elapsed / interval);
      run.asked = Math.max(run.asked + 1, due);
      run.awaited += 1;
      this.model.send({ kind: "step", run: run.name, step: run.asked, seen: this.#seen });
    }
  }

  /**
   * @param {Received} content
   * @param {Bytes[]} buffers
   */
  #receive(content, buffers) {
    if ("play_on" in content) {
      if (!this.isPlaying && this.views.size) this.play({ resumes: true });
      return;
    }
    this.#seen = content.number;
    if (content.halt) {
      this.run = null;
      this.#setPlaying(false);
    }
    this.#arriving = this.#arriving.then(async () => {
      const updates = await unpack(this.model, content.updates, buffers[0]);
      this.#queue.push({ ...content, updates });
      this.#showWhatIsDue();
    });
  }

  /** How many bundles to apply now. If the next frame is early, this sets a timer for it. */
  #countDue() {
    // A bundle that is no frame of ours cannot wait, and must not pass those before it.
    const lastUrgent = this.#queue.findLastIndex((bundle) => !bundle.run?.startsWith(this.#name));
    if (lastUrgent >= 0) return lastUrgent + 1;

    const { run } = this;
    const next = this.#queue.at(0);
    if (!run || next?.run !== run.name) return 0;

    const sinceBeginning = next.step * this.model.get("interval");
    run.began ??= performance.now() - sinceBeginning;
    const wait = run.began + sinceBeginning - performance.now();
    if (wait <= 0) return 1;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#showWhatIsDue(), wait);
    return 0;
  }

  async #showWhatIsDue() {
    if (this.#isShowing) return;
    this.#isShowing = true;
    let count = this.#countDue();
    while (count > 0) {
      // Nothing here waits for more than a promise, so the browser paints all of it or none.
      for (const bundle of this.#queue.splice(0, count)) await this.#apply(bundle);
      await painted();
      count = this.#countDue();
    }
    this.#isShowing = false;
  }

  /** @param {Bundle} bundle */
  async #apply(bundle) {
    for (const { widget, data, buffers } of bundle.updates) await deliver(widget, data, buffers);

    const { run } = this;
    if (run && bundle.run === run.name) {
      run.shown = bundle.step;
      run.awaited -= 1;
      run.isSlow = bundle.is_slow;
      if (bundle.is_last) this.stop({ holds: false });
      else this.#ask(run);
    } else if (!this.isPlaying) {
      this.model.send({ kind: "applied", number: bundle.number });
    }
  }
}

/**
 * What the user presses must act on the plant that they see, so Play holds still meanwhile.
 * @param {Playback} playback
 * @param {HTMLElement} el
 * @param {AbortSignal} signal
 */
function holdWhilePressed(playback, el, signal) {
  /** @type {PointerEvent | KeyboardEvent | null} */
  let pressed = null;

  /** @param {PointerEvent | KeyboardEvent} event */
  function hold(event) {
    const target = /** @type {Element} */ (event.target);
    const isOurs = el.closest(".lnb")?.contains(target) && !el.contains(target);
    if (!isOurs || !playback.run) return;
    pressed = event;
    playback.stop({ holds: true });
  }

  function resume() {
    if (playback.isHeld && !pressed) playback.play({ resumes: true });
  }

  function release() {
    if (!pressed) return;
    pressed = null;
    setTimeout(resume, CLICK_MS);
  }

  /** @param {KeyboardEvent} event */
  function holdIfKeyClicks(event) {
    if (event.key === "Enter" || event.key === " ") hold(event);
  }

  /** @param {PointerEvent} event */
  function releaseIfDragged(event) {
    if (!(pressed instanceof PointerEvent)) return;
    const travelled = Math.hypot(event.x - pressed.x, event.y - pressed.y);
    if (travelled > DRAG_PIXELS) release();
  }

  /** @param {FocusEvent} event */
  function releaseIfWindowIsLeft(event) {
    if (event.target === window) release();
  }

  const options = { capture: true, signal };
  window.addEventListener("pointerdown", hold, options);
  window.addEventListener("keydown", holdIfKeyClicks, options);
  window.addEventListener("pointermove", releaseIfDragged, options);
  window.addEventListener("pointerup", release, options);
  window.addEventListener("pointercancel", release, options);
  window.addEventListener("keyup", release, options);
  window.addEventListener("blur", releaseIfWindowIsLeft, options);
}

/** @param {() => void} action */
function makeButton(action) {
  const button = document.createElement("button");
  button.className = "jupyter-button";
  button.onclick = action;
  return button;
}

/**
 * @param {HTMLButtonElement} button
 * @param {string} name
 * @param {string} icon
 */
function setIcon(button, name, icon) {
  button.ariaLabel = name;
  button.title = name;
  button.innerHTML = `<i class="fa fa-${icon}"></i>`;
}

/**
 * @param {Playback} playback
 * @param {HTMLElement} el
 */
function renderButtons(playback, el) {
  const play = makeButton(() => playback.toggle());
  const back = makeButton(() => playback.model.send({ kind: "rewind" }));

  function paint() {
    if (playback.isPlaying) setIcon(play, "Pause", "pause");
    else setIcon(play, "Play", "play");
  }

  setIcon(back, "Back to the start", "stop");
  paint();
  el.classList.add("widget-play");
  el.append(play, back);

  const listening = new AbortController();
  holdWhilePressed(playback, el, listening.signal);
  playback.views.add(paint);
  return () => {
    listening.abort();
    playback.views.delete(paint);
    if (!playback.views.size) playback.stop({ holds: false });
  };
}

// anywidget calls this once for each widget, so all the views of one share a playback.
export default () => {
  /** @type {Playback} */
  let playback;
  return {
    /** @param {{ model: PlayerModel }} props */
    initialize({ model }) {
      playback = new Playback(model);
    },
    /** @param {{ el: HTMLElement }} props */
    render({ el }) {
      return renderButtons(playback, el);
    },
  };
};
