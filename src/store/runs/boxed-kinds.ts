import { BoxedFloat } from "../../value/number.ts";
import type { Boxed } from "../../value/value.ts";

/** How the store spells one kind of boxed value, so that a resumed run gets the very same back. */
export interface BoxedKind {
  readonly tag: string;
  /** Undefined for a value of another kind. */
  write(value: Boxed): string | undefined;
  read(text: string): Boxed;
}

function kindOf<T extends Boxed>(
  tag: string,
  type: abstract new (...args: never[]) => T,
  write: (value: T) => string,
  read: (text: string) => T,
): BoxedKind {
  return { tag, write: (value) => (value instanceof type ? write(value) : undefined), read };
}

/** A kind that is not here comes back as its JSON would. */
export const BOXED_KINDS: readonly BoxedKind[] = [
  kindOf(
    "float",
    BoxedFloat,
    ({ value }) => (Object.is(value, -0) ? "-0" : String(value)),
    (text) => new BoxedFloat(Number(text)),
  ),
];
