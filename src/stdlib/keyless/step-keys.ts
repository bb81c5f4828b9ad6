import { defineFunction, type FunctionDefinition, param } from "../../model/function.ts";
import type { Outcome } from "../../model/outcome.ts";
import { plainValue } from "../../model/plain-words.ts";
import { t } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { isExact } from "../../value/decimal.ts";
import { dictEntries, dictOf } from "../../value/dict.ts";
import { writeJson } from "../../value/json-write.ts";
import { type Int, intOf } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { isPrivateKey } from "./chain/keys.ts";
import { memberOf, parseSelector, select } from "./selectors.ts";
import { numberOf, wholeNumberOf } from "./types.ts";

/** A stored run would keep a secret within text by its name, and get back what it has since become. A number stays. */
const fingerprintOf = (value: Value): Int =>
  intOf(BigInt(`0x${process.getBuiltinModule("node:crypto").hash("sha256", writeJson(value))}`));

/** What `steps.NAME` holds. */
export function entryOf(outcome: Outcome): Value {
  if (outcome.status === "failed") return { status: outcome.status, outputs: null, error: outcome.error.message };
  if (outcome.status === "skipped") return { status: outcome.status, outputs: null, error: null };
  const { status, result, doubt } = outcome;
  return { status: doubt ?? status, outputs: result, error: doubt ?? null };
}

const seconds = (name: string, bound: string, isAllowed: (seconds: number) => boolean): FunctionDefinition =>
  defineFunction({
    name,
    help: `The milliseconds in a step's \`${name}\`.`,
    params: [param(name, t.any)],
    returns: t.int,
    run(value) {
      const count = Number(numberOf(name, value));
      if (isAllowed(count)) return Math.min(Math.ceil(count * 1000), Number.MAX_SAFE_INTEGER);
      throw new Failure(`\`${name}\` must be a number of seconds ${bound}, not ${plainValue(value)}`);
    },
  });

/** Operators that no expression can spell. The front end builds them from the keys of steps. */
export const STEP_OPERATORS: readonly FunctionDefinition[] = [
  seconds("timeout", "above 0", (count) => count > 0),
  seconds("delay", "from 0", (count) => count >= 0),
  defineFunction({
    name: "max_attempts",
    help: "How often a step is tried.",
    params: [param("max_attempts", t.any)],
    returns: t.int,
    run: (value) => wholeNumberOf("max_attempts", value, 1, 1e9),
  }),
  defineFunction({
    name: "continue_on_error",
    help: "Whether the run outlives a step's failure.",
    params: [param("continue_on_error", t.bool)],
    returns: t.bool,
    run: (value) => value,
  }),
  defineFunction({
    name: "key or null",
    help: "A value that may stand for a key, if it has the form of one.",
    params: [param("value", t.any)],
    returns: t.any,
    run: (value) => (isPrivateKey(value) ? value : null),
  }),
  defineFunction({
    name: "selector",
    help: "The selector itself, once it is seen to be one.",
    params: [param("selector", t.str)],
    returns: t.str,
    run(selector) {
      parseSelector(selector);
      return selector;
    },
  }),
  defineFunction({
    name: "select",
    help: "What a selector finds in a step's outputs.",
    params: [param("outputs", t.any), param("selector", t.str)],
    returns: t.any,
    run: select,
  }),
  defineFunction({
    name: "idempotency key",
    help: "The fingerprint of a key, together with the workflow and the step that it belongs to.",
    params: [param("owner", t.any), param("idempotency_key", t.any)],
    returns: t.int,
    run(owner, key) {
      // A key that is missing would make all such runs count as one.
      if ((typeof key === "string" && key !== "") || isExact(key)) return fingerprintOf([owner, String(key)]);
      throw new Failure(`\`idempotency_key\` must be text that is not empty, not ${plainValue(key)}`);
    },
  }),
  defineFunction({
    name: "result",
    help: "The outputs of each step that succeeded, by name.",
    params: [param("steps", t.dict())],
    returns: t.dict(),
    run(steps) {
      const succeeded = dictEntries(steps).filter(([, entry]) => memberOf(entry, "status") === "succeeded");
      return dictOf(succeeded.map(([name, entry]) => [name, memberOf(entry, "outputs") ?? null]));
    },
  }),
];
