import { describeValue } from "../../model/type-faults.ts";
import { Failure } from "../../source/errors.ts";
import { plural } from "../../source/wording.ts";
import { isInt } from "../../value/number.ts";
import { type List, typeNameOf, type Value } from "../../value/value.ts";
import { asNumber } from "../python/numbers.ts";
import { built, spend } from "./steps.ts";
import { Callable, type Keywords, NO_KEYWORDS } from "./values.ts";

/** How a call's arguments meet a function's parameters. */

/**
 * Takes parameters as Python's manual writes them: those before `/` go by position alone, those after `*` by name
 * alone, and `?` marks one that may be left out. The binder gives a value for each, with holes for those left out.
 */
export function binderOf(signature: readonly string[]): (args: List, keywords: Keywords) => List {
  const params = signature.filter((word) => word !== "/" && word !== "*");
  const names = params.map((word) => word.replace("?", ""));
  const firstNamed = Math.max(signature.indexOf("/"), 0);
  const star = signature.filter((word) => word !== "/").indexOf("*");
  const most = star < 0 ? params.length : star;
  const required = params.filter((word) => !word.endsWith("?")).length;

  return (args, keywords) => {
    if (args.length > most)
      throw new Failure(`it takes at most ${plural(most, "argument")} by position, not ${args.length}`);
    if (keywords.size === 0 && args.length >= required) return args;
    const bound = [...args];
    for (const [name, value] of keywords) {
      const index = names.indexOf(name, firstNamed);
      if (index < 0) throw new Failure(`it takes no keyword \`${name}\``);
      if (index < args.length) throw new Failure(`\`${name}\` is given twice`);
      bound[index] = value;
    }
    const missing = names.find((_, index) => index < required && bound[index] === undefined);
    if (missing !== undefined) throw new Failure(`it needs the argument \`${missing}\``);
    return bound;
  };
}

const wordsOf = (signature: string): string[] => signature.split(" ").filter(Boolean);

export function builtIn(signature: string, run: (...args: Value[]) => Value): Callable {
  const bind = binderOf(wordsOf(signature));
  return new Callable((args, keywords) => built(run(...bind(args, keywords))));
}

export type Method<Owner> = (owner: Owner, args: List, keywords: Keywords) => Value;
export type Methods<Owner> = Readonly<Record<string, Method<Owner>>>;

export function method<Owner>(signature: string, run: (owner: Owner, ...args: Value[]) => Value): Method<Owner> {
  const bind = binderOf(wordsOf(signature));
  return (owner, args, keywords) => run(owner, ...bind(args, keywords));
}

export function invoke(callee: Value, args: List, keywords = NO_KEYWORDS): Value {
  if (!(callee instanceof Callable)) throw new Failure(`cannot call ${typeNameOf(callee)}`);
  spend(1);
  return callee.call(args, keywords);
}

export function integer(value: Value): number {
  const number = asNumber(value);
  if (!isInt(number)) throw new Failure(`expected an int, not ${describeValue(value)}`);
  return Number(number);
}

export function string(value: Value): string {
  if (typeof value !== "string") throw new Failure(`expected a str, not ${describeValue(value)}`);
  return value;
}
