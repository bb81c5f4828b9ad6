import type { TriggerOf } from "../trigger.ts";

/** Chords are in canonical form, such as `ctrl+shift+Page_Down`. */
export type DesktopInput =
  | { readonly kind: "type"; readonly text: string; readonly delay: number }
  | { readonly kind: "key"; readonly chord: string; readonly clearModifiers: boolean }
  | { readonly kind: "key-down" | "key-up"; readonly chord: string }
  | { readonly kind: "click" | "mouse-down" | "mouse-up"; readonly button: number }
  | { readonly kind: "move"; readonly x: number; readonly y: number; readonly relative: boolean }
  | { readonly kind: "scroll"; readonly dx: number; readonly dy: number };

/** A run has the desktop to itself from the first step that changes it until `release`. Other runs wait their turn. */
export interface DesktopCaller {
  readonly runId: string;
  readonly signal: AbortSignal;
}

export interface TriggerListener {
  readonly trigger: TriggerOf<"chord" | "hotstring">;
  fire(): void;
  /** Hears of what keeps an armed trigger from working as written. */
  warn(message: string, hint?: string): void;
}

export interface Desktop {
  send(input: DesktopInput, caller: DesktopCaller): Promise<void>;
  /** Whether a window's title or class contains `name`; undefined with no desktop. */
  hasWindow(name: string): Promise<boolean | undefined>;
  /** False when no window matches. */
  focus(name: string, caller: DesktopCaller): Promise<boolean>;
  setClipboard(text: string, caller: DesktopCaller): Promise<void>;
  /** False when there is no notification service to show it. */
  notify(title: string, body: string): Promise<boolean>;
  /** Lets go of every key and button that a run still holds, and ends its turn. */
  release(runId: string): Promise<void>;
  /** Gives a function that disarms it. A `Failure` says why it cannot be armed. */
  arm(listener: TriggerListener): Promise<() => Promise<void>>;
  close(): Promise<void>;
}
