// The browser's side of player.py. Frames arrive as bundles of updates, which reel.py has packed.

const AHEAD_MS = 300; // How far ahead frames are asked for, to cover the way there and back.
const MOST_AHEAD = 4;
const DRAG_PIXELS = 4;

async function unpack(model, updates, packed) {
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const bytes = await new Response(stream).arrayBuffer();
  let at = 0;
  const cut = (length) => new DataView(bytes.slice(at, (at += length)));
  const parts = updates.map(({ widget, data, lengths }) => ({ widget, data, buffers: lengths.map(cut) }));
  // A widget may have been closed since.
  for (const part of parts) part.widget = await otherWidget(model, part.widget).catch(() => null);
  return parts.filter((part) => part.widget);
}

const painted = () =>
  new Promise((done) => {
    requestAnimationFrame(() => setTimeout(done));
    if (document.hidden) setTimeout(done);
  });

class Playback {
  views = new Set(); // Each paints its button.
  isPlaying = false; // Also while a press holds it.
  run = null;
  #name = Math.random().toString(36).slice(2);
  #runs = 0;
  #queue = [];
  #arriving = Promise.resolve();
  #seen = 0;
  #isShowing = false;
  #timer = 0;

  constructor(model) {
    this.model = model;
    model.on("msg:custom", (content, buffers) => this.#receive(content, buffers));
    model.send({ kind: "opened" });
  }

  play(resumes) {
    this.run = { name: `${this.#name} ${++this.#runs}`, asked: -1, shown: -1, awaited: 0, began: null, isSlow: false };
    this.model.send({ kind: "play", run: this.run.name, resumes });
    this.#setPlaying(true);
    this.#ask();
  }

  /** The frames that are still to come are held back, until the kernel's answer undoes them. */
  stop(holds) {
    if (this.run) this.model.send({ kind: "stop", run: this.run.name, step: this.run.shown, holds });
    this.run = null;
    this.#setPlaying(holds);
  }

  #setPlaying(isPlaying) {
    this.isPlaying = isPlaying;
    for (const paint of this.views) paint();
  }

  /** A browser or a link that cannot keep up skips frames, so that the whole takes no longer. */
  #ask() {
    const [run, interval] = [this.run, this.model.get("interval")];
    const ahead = run.isSlow ? 1 : Math.min(MOST_AHEAD, 1 + Math.ceil(AHEAD_MS / interval));
    while (run.awaited < ahead) {
      const due = run.began === null ? 0 : Math.floor((performance.now() - run.began) / interval);
      run.asked = Math.max(run.asked + 1, due);
      run.awaited++;
      this.model.send({ kind: "step", run: run.name, step: run.asked, seen: this.#seen });
    }
  }

  #receive(content, buffers) {
    if (content.play_on) {
      if (!this.isPlaying && this.views.size) this.play(true);
      return;
    }
    this.#seen = content.number;
    if (content.halt) {
      this.run = null;
      this.#setPlaying(false);
    }
    this.#arriving = this.#arriving.then(async () => {
      this.#queue.push({ ...content, updates: await unpack(this.model, content.updates, buffers[0]) });
      this.#showWhatIsDue();
    });
  }

  /** How many bundles to apply now. One that is no frame of ours cannot wait, nor pass the others. */
  #countDue() {
    const urgent = this.#queue.findLastIndex((bundle) => !bundle.run?.startsWith(this.#name));
    const [next, run] = [this.#queue[0], this.run];
    if (urgent >= 0 || !next || next.run !== run?.name) return urgent + 1;
    const interval = this.model.get("interval");
    run.began ??= performance.now() - next.step * interval;
    const wait = run.began + next.step * interval - performance.now();
    if (wait <= 0) return 1;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#showWhatIsDue(), wait);
    return 0;
  }

  async #showWhatIsDue() {
    if (this.#isShowing) return;
    this.#isShowing = true;
    for (let count; (count = this.#countDue()); ) {
      // Nothing here waits for more than a promise, so the browser paints all of it or none.
      for (const bundle of this.#queue.splice(0, count)) await this.#apply(bundle);
      await painted();
    }
    this.#isShowing = false;
  }

  async #apply({ updates, number, run: name, step, is_last: isLast, is_slow: isSlow }) {
    for (const { widget, data, buffers } of updates) await deliver(widget, data, buffers);
    const run = this.run;
    if (run && name === run.name) {
      Object.assign(run, { shown: step, awaited: run.awaited - 1, isSlow });
      if (isLast) this.stop(false);
      else this.#ask();
    } else if (!this.isPlaying) {
      this.model.send({ kind: "applied", number });
    }
  }
}

/** What the user presses must act on the plant that they see, so Play holds still meanwhile. */
function holdWhilePressed(playback, el, signal) {
  let pressed = null;
  const hold = (event) => {
    const isOurs = el.closest(".lnb")?.contains(event.target) && !el.contains(event.target);
    if (!isOurs || !playback.run) return;
    pressed = event;
    playback.stop(true);
  };
  const release = () => {
    if (!pressed) return;
    pressed = null;
    // The click comes after the release, and must reach the kernel first.
    setTimeout(() => playback.isPlaying && !playback.run && !pressed && playback.play(true), 60);
  };
  const listen = (type, action) => window.addEventListener(type, action, { capture: true, signal });
  listen("pointerdown", hold);
  listen("keydown", (event) => ["Enter", " "].includes(event.key) && hold(event));
  listen("pointermove", ({ x, y }) => pressed && Math.hypot(x - pressed.x, y - pressed.y) > DRAG_PIXELS && release());
  for (const type of ["pointerup", "pointercancel", "keyup", "blur"]) listen(type, (event) => (type !== "blur" || event.target === window) && release());
}

function iconButton(onclick) {
  const button = Object.assign(document.createElement("button"), { className: "jupyter-button", onclick });
  const show = (name, icon) => {
    Object.assign(button, { ariaLabel: name, title: name });
    button.innerHTML = `<i class="fa fa-${icon}"></i>`;
  };
  return [button, show];
}

export default () => {
  let playback;
  return {
    initialize({ model }) {
      playback = new Playback(model);
    },
    render({ model, el }) {
      const toggle = () => {
        if (playback.isPlaying && !playback.run) playback.play(true); // So that there is a run to stop.
        if (playback.isPlaying) playback.stop(false);
        else playback.play(false);
      };
      const [play, showPlay] = iconButton(toggle);
      const [back, showBack] = iconButton(() => model.send({ kind: "rewind" }));
      const paint = () => (playback.isPlaying ? showPlay("Pause", "pause") : showPlay("Play", "play"));
      showBack("Back to the start", "stop");
      paint();
      el.classList.add("widget-play");
      el.append(play, back);

      const listening = new AbortController();
      holdWhilePressed(playback, el, listening.signal);
      playback.views.add(paint);
      return () => {
        listening.abort();
        playback.views.delete(paint);
        if (!playback.views.size) playback.stop(false);
      };
    },
  };
};
