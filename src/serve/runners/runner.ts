import { plural } from "../../source/wording.ts";
import type { AcceptedRun, Engine, RunOrder } from "../../store/engine.ts";
import type { Audience } from "../../store/engine/execution.ts";
import { Overloaded, type Published } from "../published.ts";

/** Where the runs of a server go: to its own engine, or to workers. */
export interface Runner extends Pick<Engine, "load" | "deploy" | "stop"> {
  /** As `Published.start`. Runs that come together are taken together, so the last to be admitted may pass a limit. */
  start(orders: readonly Order[], alongside: Parameters<Published["start"]>[1]): Promise<AcceptedRun[] | undefined>;
  /** Sees to the runs that an earlier server left unfinished, and to follow-ups. Gives how many it took up. */
  resume(published: ReadonlySet<string>, audience: Audience): Promise<number>;
}

export interface Order extends RunOrder {
  /** About how much memory its payload takes. */
  readonly bytes: number;
}

export interface RunLimits {
  /** Runs at work. One that is pure, or only waits, takes no slot. */
  readonly concurrency: number;
  /** Runs that wait for a slot. */
  readonly backlog: number;
}

/** The most runs that one process holds while they wait for a time or an answer. */
export const MOST_RESTING = 100_000;

export const backlogIsFull = (backlog: number, hint: string): Overloaded =>
  new Overloaded(`the backlog is at its limit of ${plural(backlog, "run")}`, { hint });
