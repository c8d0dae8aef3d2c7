// What portable.js exchanges with the package `portable`. Only the type checker reads this.

import type { Frame, Setting } from "../../rendering/page/types.js";
import type { Model } from "./types.js";

export type PortableModel = Model<{ request: Request & { number: string }; shown: Shown }>;

export type Value = string | number | boolean | null;

export interface How {
  is_moving?: boolean;
  is_playing?: boolean;
}

export interface Request extends How {
  /** Of a control or a command. Null says that the hand has come to rest. */
  name: string | null;
  value: Value;
}

/** All that is to be seen. The optional parts are missing if the model has always failed. */
export interface Shown {
  /** The number of the request that this answers. */
  answers: string | null;
  title: string;
  heading: string;
  footer: string;
  errors: string[];
  can: { undo: boolean; reset: boolean };
  controls?: Control[];
  frame?: Frame & { setting: Setting };
  notes?: string[];
}

interface Described<Kind, Held> {
  kind: Kind;
  value: Held;
  name: string;
  label: string;
  symbol?: string;
  help?: string;
  is_folded: boolean;
}

export interface Slider extends Described<"slider", number> {
  /** If `is_log`, these are logarithms. */
  ends: [low: number, high: number, step: number];
  is_log: boolean;
  text: string;
}
export interface Menu extends Described<"menu", string> {
  options: string[];
}
export type Flag = Described<"flag", boolean>;
export type Text = Described<"text", string>;
export type Control = Slider | Menu | Flag | Text;

/** Asks the kernel to give one control a new value. */
export type Ask = (value: Value, how?: How) => void;

/** The elements of a control. They are made once, and updated from each answer. */
export interface Inputs<Kind extends Control = Control> {
  elements: HTMLElement[];
  /** Unless `isIdle`, the user is ahead of this answer. */
  update(control: Kind, isIdle: boolean): void;
}
