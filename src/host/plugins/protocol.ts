/** What wflow sends to the child process that holds a plugin. */

export interface PluginRequest {
  readonly entry: string;
  readonly kind: "actions" | "events";
  readonly name: string;
  readonly params: unknown;
  /** The data in `ctx`. */
  readonly context: object;
}

export const GREETING = "hello";
export const INTERRUPTION = "abort";
