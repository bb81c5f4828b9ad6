import type { Dict } from "../../value/dict.ts";
import type { Masker } from "../../value/mask.ts";
import type { Value } from "../../value/value.ts";
import type { Sink } from "./shell.ts";

export interface PluginCall {
  /** The path of the plugin's entry file. */
  readonly entry: string;
  /** The name of the action or event. */
  readonly name: string;
  readonly params: Dict;
  /** By name, then by key. */
  readonly secrets: Dict;
  readonly signal: AbortSignal;
  /** What the plugin prints passes through this, to `stderr` or else to our own. */
  readonly masker: Masker;
  readonly stderr: Sink | undefined;
}

/** Both give JSON text, which each dialect reads by its own rules for numbers. Undefined when nothing was returned. */
export interface Plugins {
  run(call: PluginCall, idempotencyKey: string): Promise<string | undefined>;
  poll(call: PluginCall, cursor: Value): Promise<string | undefined>;
}
