import { type Awaitable, settle } from "../../model/awaitable.ts";
import type { Value } from "../../value/value.ts";
import type { Frame } from "../frame.ts";

export const isVerdictAddress = (address: string): boolean => address.endsWith(":guard");

/**
 * What a step decides before it acts. A resumed run keeps to the first decision, even if the environment now leads to
 * another or to none: down another path, or under another key, it could pay again.
 */
export function decideOnce(
  decision: "guard" | "key",
  { run, address }: Frame,
  decide: () => Awaitable<Value>,
): Awaitable<Value> {
  const firstOr = (outcome: () => Value): Value => run.effects.reading(`${address}:${decision}`, outcome);
  return settle(
    decide,
    (value) => firstOr(() => value),
    (error) =>
      firstOr(() => {
        throw error;
      }),
  );
}
