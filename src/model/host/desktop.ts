/** Chords are in canonical form, such as `ctrl+shift+Page_Down`. */
export type DesktopInput =
  | { readonly kind: "type"; readonly text: string; readonly delay: number }
  | { readonly kind: "key"; readonly chord: string; readonly clearModifiers: boolean }
  | { readonly kind: "key-down" | "key-up"; readonly chord: string }
  | { readonly kind: "click" | "mouse-down" | "mouse-up"; readonly button: number }
  | { readonly kind: "move"; readonly x: number; readonly y: number; readonly relative: boolean }
  | { readonly kind: "scroll"; readonly dx: number; readonly dy: number };

export interface DesktopCaller {
  /** Keys and buttons are held on behalf of a run. */
  readonly runId: string;
  readonly signal: AbortSignal;
}

export interface Desktop {
  send(input: DesktopInput, caller: DesktopCaller): Promise<void>;
  /** Whether a window's title or class contains `name`; undefined with no desktop. */
  hasWindow(name: string): Promise<boolean | undefined>;
  /** False when no window matches. */
  focus(name: string): Promise<boolean>;
  setClipboard(text: string): Promise<void>;
  /** False when there is no notification service to show it. */
  notify(title: string, body: string): Promise<boolean>;
  /** Lets go of every key and button that a run still holds. */
  release(runId: string): Promise<void>;
}
