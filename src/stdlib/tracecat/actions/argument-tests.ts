import type { ActionParameter } from "../../../model/action.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";

/** A `lint` from a test that the action makes when it runs. Tracecat takes such a file, so this is only a warning. */
export function willFailIn<T>(test: (value: T) => unknown): NonNullable<ActionParameter<T>["lint"]> {
  return (value) => {
    const fault = tryOrFailure(() => test(value));
    return fault instanceof Failure ? { code: "will-fail", message: fault.message, hint: fault.hint } : undefined;
  };
}
