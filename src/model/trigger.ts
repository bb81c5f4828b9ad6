import type { Span } from "../source/source.ts";
import type { Value } from "../value/value.ts";
import type { Arguments, EffectAction } from "./action.ts";
import type { AddressRange } from "./address-range.ts";
import type { LogFilter } from "./chain-order.ts";
import type { Endpoint } from "./host/chains.ts";
import type { Schedule } from "./schedule.ts";

/** Lets a desktop trigger fire only while the focused window's class or title contains the text. */
export interface WindowGate {
  readonly field: "class" | "title";
  readonly text: string;
}

export interface WebhookSettings {
  readonly methods: readonly string[];
  /** Empty for any address. */
  readonly allowlist: readonly AddressRange[];
  /** Whether the payload is wrapped together with the request's headers and raw body. */
  readonly includeHeaders: boolean;
  readonly online: boolean;
}

export const DEFAULT_WEBHOOK: WebhookSettings = {
  methods: ["POST"],
  allowlist: [],
  includeHeaders: false,
  online: true,
};

export interface ScheduleSettings {
  /** Tells it from the workflow's other schedules, in the log and in the store. */
  readonly name: string;
  readonly schedule: Schedule;
  /** Without it, runs have no payload. */
  readonly payload?: { readonly span: Span; at(slot: number): Value } | undefined;
  /** Milliseconds for each run. */
  readonly timeout?: number | undefined;
  /** Whether a slot is dropped while this schedule's last run is unfinished. */
  readonly skipsOverlap?: boolean | undefined;
  /** Whether the latest of the slots that were missed is run late. */
  readonly catchesUp?: boolean | undefined;
  readonly online: boolean;
}

/** Events that must be asked for. */
export interface PollSettings {
  readonly name: string;
  /** Milliseconds between polls. */
  readonly pause: number;
  readonly args: Arguments;
  /** One poll from a cursor, which is null at first. The action gives `{events: [{id, payload}], cursor}`. */
  poll(cursor: Value): EffectAction;
}

/** The logs of contracts on a chain. */
export interface LogSettings {
  readonly endpoint: Endpoint;
  readonly filter: LogFilter;
  readonly confirmations: number;
  /** Where the first arming starts; by default at the next block. */
  readonly fromBlock: number | undefined;
  /** Milliseconds between polls. */
  readonly pause: number;
}

export type Trigger = { readonly span: Span } & (
  | { readonly kind: "chord"; readonly chord: string; readonly gate: WindowGate | undefined }
  | { readonly kind: "hotstring"; readonly text: string; readonly gate: WindowGate | undefined }
  | ({ readonly kind: "webhook" } & WebhookSettings)
  | ({ readonly kind: "schedule" } & ScheduleSettings)
  | ({ readonly kind: "poll" } & PollSettings)
  | ({ readonly kind: "logs" } & LogSettings)
);

export type TriggerOf<Kind extends Trigger["kind"]> = Extract<Trigger, { readonly kind: Kind }>;
