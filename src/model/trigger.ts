import type { Span } from "../source/source.ts";

/** Each field lists the values at which it matches. */
export interface Cron {
  readonly seconds: readonly number[];
  readonly minutes: readonly number[];
  readonly hours: readonly number[];
  readonly days: readonly number[];
  readonly months: readonly number[];
  /** Sunday is 0. */
  readonly weekdays: readonly number[];
  /** Undefined for every year. */
  readonly years: readonly number[] | undefined;
  readonly zone: string;
}

/** Lets a desktop trigger fire only while the focused window's class or title contains the text. */
export interface WindowGate {
  readonly field: "class" | "title";
  readonly text: string;
}

export type Trigger = { readonly span: Span } & (
  | { readonly kind: "chord"; readonly chord: string; readonly gate: WindowGate | undefined }
  | { readonly kind: "hotstring"; readonly text: string; readonly gate: WindowGate | undefined }
  | { readonly kind: "webhook" }
  | { readonly kind: "schedule"; readonly cron: Cron }
);
