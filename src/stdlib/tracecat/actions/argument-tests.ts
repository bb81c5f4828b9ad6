import type { ActionParameter } from "../../../model/action.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";

/** A `refine` that keeps the value, so that `check` finds in a literal what a run would. */
export function testedBy<T>(test: (value: T) => unknown): (value: T) => T {
  return (value) => {
    test(value);
    return value;
  };
}

/** A `lint` from a test that the action makes when it runs. Tracecat takes such a file, so this is only a warning. */
export function willFailIn<T>(test: (value: T) => unknown): NonNullable<ActionParameter<T>["lint"]> {
  return (value) => {
    const fault = tryOrFailure(() => test(value));
    return fault instanceof Failure ? { code: "will-fail", message: fault.message, hint: fault.hint } : undefined;
  };
}
