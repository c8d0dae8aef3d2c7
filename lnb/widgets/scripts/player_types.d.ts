// What player.js exchanges with player.py and reel.py. Only the type checker reads this.

import type { Bytes, Foreign, Model } from "./types.js";

export type PlayerModel = Model<{ interval: number }, Sent, Received>;

type Sent =
  | { kind: "opened" | "rewind" }
  | { kind: "play"; run: string; resumes: boolean }
  | { kind: "step"; run: string; step: number; seen: number }
  | { kind: "stop"; run: string; step: number; holds: boolean }
  | { kind: "applied"; number: number };

export type Received = { play_on: true } | Bundle<Packed>;

/** Updates that are shown together: a frame of a run, or else something to show at once. */
export type Bundle<Each = Update> = { number: number; updates: Each[]; halt?: true } & (
  { run: string; step: number; is_slow: boolean; is_last?: boolean } | { run?: undefined }
);

/** An update as it travels, with its widget's id and the lengths of its buffers. */
export interface Packed {
  widget: string;
  data: object;
  lengths: number[];
}

export interface Update {
  widget: Foreign;
  data: object;
  buffers: Bytes[];
}

/** The frames from a press of Play until the next stop. Their steps count from 0. */
export interface Run {
  name: string;
  /** The last step that was asked for. */
  asked: number;
  /** The step on the screen. */
  shown: number;
  /** How many steps have been asked for and not yet shown. */
  awaited: number;
  /** When step 0 was due, by `performance.now()`. It is null until a frame has come. */
  began: number | null;
  isSlow: boolean;
}
