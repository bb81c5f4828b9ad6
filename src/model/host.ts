import type { Chains } from "./host/chains.ts";
import type { Desktop } from "./host/desktop.ts";
import type { Http } from "./host/http.ts";
import type { Interactions } from "./host/interactions.ts";
import type { Ledger } from "./host/ledger.ts";
import type { Mail } from "./host/mail.ts";
import type { Memory } from "./host/memory.ts";
import type { Plugins } from "./host/plugins.ts";
import type { Python } from "./host/python.ts";
import type { Secrets } from "./host/secrets.ts";
import type { Shell } from "./host/shell.ts";

/** The world, as actions see it. `src/host` holds the real one. */
export interface Host {
  readonly shell: Shell;
  readonly http: Http;
  readonly mail: Mail;
  readonly python: Python;
  readonly plugins: Plugins;
  readonly desktop: Desktop;
  readonly secrets: Secrets;
  readonly memory: Memory;
  readonly chains: Chains;
  readonly ledger: Ledger;
  readonly interactions: Interactions;
  environmentVariable(name: string): string | undefined;
  /** Follows links. */
  pathExists(path: string): boolean;
  /** Says something to the person running wflow, on standard error. */
  announce(text: string): void;
  sleep(milliseconds: number, signal: AbortSignal): Promise<void>;
  /** Ends connections and helper processes. */
  close(): Promise<void>;
}
