import type { Awaitable } from "../model/awaitable.ts";
import type { Host } from "../model/host.ts";
import type { Trigger, TriggerOf } from "../model/trigger.ts";
import type { Store } from "../store/store.ts";
import type { Log } from "./log.ts";
import type { Published } from "./published.ts";

/** Makes the triggers of one kind start runs. A server builds each at the first trigger that needs it. */
export interface Armer<Kind extends Trigger["kind"]> {
  /**
   * Settles once the trigger would fire. A `Failure` says why it cannot: the server warns, and arms the rest.
   * When a workflow changes, all of its triggers are disarmed, and then the new ones are armed.
   */
  arm(trigger: TriggerOf<Kind>, workflow: Published): Awaitable<Armed>;
  /** Called when the server ends, after every trigger is disarmed. */
  close?(): Awaitable<void>;
}

export interface Armed {
  /** For the log: "the chord super+b". */
  readonly description: string;
  disarm?(): Awaitable<void>;
}

/** What a server lends to its armers. */
export interface Services {
  readonly host: Host;
  /** Whatever an armer must remember goes here, as other servers may arm the same trigger. */
  readonly store: Store;
  readonly log: Log;
  /** Starts taking requests, unless the server already does, and gives its URL. */
  listen(): Promise<string>;
}
