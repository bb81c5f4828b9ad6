import type { Value } from "../value/value.ts";
import type { SecretNeed } from "./action.ts";

export const PLUGIN_TYPES = [
  "string",
  "integer",
  "number",
  "boolean",
  "object",
  "array",
  "any",
  "address",
  "decimal",
] as const;

export interface PluginParameter {
  readonly type: (typeof PLUGIN_TYPES)[number];
  readonly required: boolean;
  readonly default: Value | undefined;
  readonly description: string;
  readonly choices: readonly Value[] | undefined;
}

/** An action or an event. */
export interface PluginMember {
  readonly description: string;
  readonly params: ReadonlyMap<string, PluginParameter>;
  readonly secrets: readonly SecretNeed[];
}

export interface PluginEvent extends PluginMember {
  /** Seconds between polls. */
  readonly every: number;
}

/** A plugin's module, less its functions. */
export interface PluginManifest {
  readonly actions: ReadonlyMap<string, PluginMember>;
  readonly events: ReadonlyMap<string, PluginEvent>;
}

export interface FoundPlugin {
  readonly name: string;
  /** The absolute path of its module. */
  readonly entry: string;
  /** The folder of the workflow that uses it. */
  readonly home: string;
}

export interface Plugin extends FoundPlugin {
  /** Undefined when it was not imported, and has no fresh manifest. */
  readonly manifest: PluginManifest | undefined;
}
