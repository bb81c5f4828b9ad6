import type { Chord } from "../../parser/kdl/chord.ts";
import { Failure } from "../../source/errors.ts";

/**
 * A key is one character, a keysym's name or a modifier. Here and in `Pointer`, `toggle` sends the release of what it
 * holds before its first `await`, so that a process that is exiting can still let go.
 */
export interface Keyboard {
  type(text: string, delay: number, signal: AbortSignal): Promise<void>;
  tap(chord: Chord): Promise<void>;
  toggle(key: string, isDown: boolean): Promise<void>;
  /** Releases modifiers that the user or another program holds. */
  liftModifiers?(): Promise<void>;
}

/** Buttons have X11's numbers. */
export interface Pointer {
  move(x: number, y: number, isRelative: boolean): Promise<void>;
  click(button: number): Promise<void>;
  toggle(button: number, isDown: boolean): Promise<void>;
  scroll(dx: number, dy: number): Promise<void>;
}

export interface WindowNames {
  readonly title: string;
  readonly class: string;
}

export interface Windows {
  /** The id of the first window that matches. */
  find(name: string): Promise<string | undefined>;
  activate(id: string): Promise<void>;
  /** Undefined where the desktop does not tell. With no window in focus, both names are empty. */
  focused(): Promise<WindowNames | undefined>;
}

export interface ChordEvents {
  press(chord: string): void;
  /** For a back end that learns only after `bind` has settled. */
  refuse(chord: string, reason: Failure): void;
}

export interface Chords {
  /** Binds these in place of those bound before, and says why any was refused. */
  bind(chords: readonly string[], events: ChordEvents): Promise<ReadonlyMap<string, Failure>>;
}

/** A character that the user typed, `\b` for BackSpace, or undefined for whatever may have moved the caret. */
export type Typed = string | undefined;

/** What one kind of desktop does for us. */
export interface Backend {
  readonly keyboard: Keyboard;
  readonly pointer: Pointer;
  readonly windows: Windows;
  readonly chords?: Chords;
  /** Gives a function that ends the watch. */
  watchTyping?(onTyped: (typed: Typed) => void): Promise<() => void>;
  /** Waits briefly for the user to let go of the keys that started a run, unless each device does. */
  awaitRelease?(signal: AbortSignal): Promise<void>;
  close?(): void;
}

/** There is no desktop, or the one that the environment names does not answer. */
export class NoDesktop extends Failure {}

/** The way out where wflow cannot hear a trigger. */
export const BIND_IT_YOURSELF = "bind a shortcut of the desktop to `wflow run`";

export const NO_WINDOW: WindowNames = { title: "", class: "" };

export const contains = (text: string, part: string): boolean => text.toLowerCase().includes(part.toLowerCase());

export const firstMatch = (windows: readonly (WindowNames & { id: string })[], name: string): string | undefined =>
  windows.find((window) => contains(window.title, name) || contains(window.class, name))?.id;
