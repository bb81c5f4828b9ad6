import type { ActionParameter } from "../../model/action.ts";
import { t } from "../../model/type.ts";
import { parseLambda } from "../../parser/lambda/grammar.ts";
import { cachedByText } from "../../source/cache.ts";
import { Failure } from "../../source/errors.ts";
import { textOf } from "../../source/source.ts";
import type { Value } from "../../value/value.ts";
import { compileTerm } from "./compile.ts";
import { exported } from "./result.ts";
import { invoke } from "./signature.ts";
import { resetSteps } from "./steps.ts";

export type Lambda = (value: Value) => Value;

/** A lambda's text may hold a secret, and part of one would not be masked. So it is quoted whole or not at all. */
const LONGEST_QUOTED = 80;

/** The engine's own limit on its stack is the one that endless recursion meets. */
function asFailure(error: unknown): Failure {
  if (error instanceof Failure) return error;
  if (error instanceof RangeError)
    return new Failure(/stack/.test(error.message) ? "it nests too deeply" : "a value is too large");
  // A generator that reads itself.
  if (error instanceof TypeError && /already running/.test(error.message))
    return new Failure("a generator reads itself");
  throw error;
}

function refusal({ message, span, hint }: Failure): Failure {
  const whole = message.replace(/`[^`]*…`/, "a long string");
  return new Failure(`the lambda is not valid: ${whole}`, { hint, within: span });
}

function failure({ message, span, hint }: Failure): Failure {
  const code = span ? textOf(span) : "";
  const place = code !== "" && code.length <= LONGEST_QUOTED ? ` at \`${code}\`` : "";
  return new Failure(`the lambda failed${place}: ${message}`, { hint });
}

function compile(text: string): Value {
  try {
    resetSteps();
    return compileTerm(parseLambda(text), { names: [], outer: undefined })({ values: [], outer: undefined });
  } catch (error) {
    throw refusal(asFailure(error));
  }
}

/** The function that a one-parameter Python lambda stands for. Both it and this throw a `Failure`. */
export const lambdaOf = cachedByText((text): Lambda => {
  const callable = compile(text);
  return (value) => {
    try {
      resetSteps();
      return exported(invoke(callable, [value]));
    } catch (error) {
      throw failure(asFailure(error));
    }
  };
});

/** A required parameter that takes a lambda's text. For an optional one, spread it and add `default: null`. */
export const lambdaParameter = (help: string): ActionParameter<string> => ({
  type: t.str,
  help,
  refine(text) {
    lambdaOf(text);
    return text;
  },
});
