import type { Failure } from "../source/errors.ts";
import { plural } from "../source/wording.ts";
import { isList, type Value } from "../value/value.ts";
import type { Exchange } from "./outcome.ts";
import type { TypeWords } from "./plain-words.ts";
import { NOWHERE, type Surroundings } from "./surroundings.ts";
import { typeFault } from "./type-faults.ts";
import { hasType, membersOf, type Type, type ValueOf } from "./type.ts";

export interface FunctionParameter<T = Value> {
  readonly name: string;
  readonly type: Type<T>;
  /** A parameter without one is required. */
  readonly default?: Value | undefined;
}

/** One function or operator. The checker, the evaluator and the reference all read this. */
export interface FunctionDefinition {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  readonly params: readonly FunctionParameter[];
  /** Takes any further arguments. */
  readonly rest?: FunctionParameter;
  /** The result's type, or how it follows from those of the arguments. */
  readonly returns: Type | ((args: readonly Type[]) => Type);
  /** It reads the clock or chance, so a stored run records what it gave. */
  readonly volatile?: boolean;
  /** It tells of the calling step's interaction. In a step that has one, this is called in place of `run`. */
  duringExchange?(exchange: Exchange): Value;
  /** It reads the file's resources, or asks the world. In a workflow, this is called in place of `run`. */
  runWithin?(surroundings: Surroundings, ...args: Value[]): Value;
  /** It asks the world through an effect of its own name, which a mock can answer. */
  readonly asks?: boolean;
  /** Called with arguments of the declared types, defaults filled in. Throws a `Failure`. */
  run(...args: Value[]): Value;
}

export function param<T extends Value>(name: string, type: Type<T>, fallback?: NoInfer<T>): FunctionParameter<T> {
  return { name, type, default: fallback };
}

type ArgumentsOf<Params extends readonly FunctionParameter[]> = { [K in keyof Params]: ValueOf<Params[K]["type"]> };

/** Types the body's arguments from the declared parameters. */
export function defineFunction<const Params extends readonly FunctionParameter[], Rest extends Value = never>(
  definition: Omit<FunctionDefinition, "params" | "rest" | "run"> & {
    readonly params: Params;
    readonly rest?: FunctionParameter<Rest>;
    run(...args: [...ArgumentsOf<Params>, ...Rest[]]): Value;
  },
): FunctionDefinition {
  return definition as FunctionDefinition;
}

/** The same, for a function that needs its surroundings. */
export function defineFunctionWithin<const Params extends readonly FunctionParameter[]>(
  definition: Omit<FunctionDefinition, "params" | "rest" | "run" | "runWithin"> & {
    readonly params: Params;
    runWithin(surroundings: Surroundings, ...args: [...ArgumentsOf<Params>]): Value;
  },
): FunctionDefinition {
  const run = (...args: [...ArgumentsOf<Params>]): Value => definition.runWithin(NOWHERE, ...args);
  return { ...definition, run } as FunctionDefinition;
}

/** Why a function cannot be called with this many arguments, if it cannot. */
export function arityFault({ params, rest }: FunctionDefinition, given: number): string | undefined {
  const least = params.filter((each) => each.default === undefined).length;
  if (given >= least && (rest || given <= params.length)) return undefined;
  const range = least === params.length ? "" : `${least} to `;
  const wanted = rest ? `at least ${plural(least, "argument")}` : range + plural(params.length, "argument");
  return `takes ${wanted}, not ${given}`;
}

/** Calls a function with so many arguments: it tests their types, and fills in the defaults. */
export function compileApply(
  { params, rest, run, runWithin }: FunctionDefinition,
  count: number,
  words: TypeWords,
): (args: Value[], surroundings?: Surroundings) => Value {
  const defaults = params.slice(count).map((each) => each.default ?? null);
  const parameters = Array.from({ length: count }, (_, index) => params[index] ?? rest ?? []).flat();
  return (args, surroundings) => {
    parameters.forEach((parameter, index) => admitted(args[index] ?? null, parameter, words));
    const all = defaults.length === 0 ? args : [...args, ...defaults];
    return runWithin && surroundings ? runWithin(surroundings, ...all) : run(...all);
  };
}

/** The same for one argument or two, with no list of them. Undefined when the function takes more. */
export function compileShortApply(
  { params, run }: FunctionDefinition,
  count: number,
  words: TypeWords,
): ((a: Value, b: Value) => Value) | undefined {
  const [first, second, third] = params;
  if (!first || third || count === 0 || count > params.length) return undefined;
  if (!second) return (a) => run(admitted(a, first, words));
  if (count === 1) return (a) => run(admitted(a, first, words), second.default ?? null);
  return (a, b) => run(admitted(a, first, words), admitted(b, second, words));
}

function admitted(value: Value, parameter: FunctionParameter, words: TypeWords): Value {
  if (parameter.type.kind === "any" || hasType(value, parameter.type)) return value;
  throw argumentFault(parameter, value, words);
}

/** Of a list with a wrong item in it, names that item. */
function argumentFault({ name, type }: FunctionParameter, value: Value, words: TypeWords): Failure {
  const list = membersOf(type).find((member) => member.kind === "list");
  if (!list || !isList(value)) return typeFault(name, value, type, words);
  const index = value.findIndex((item) => !hasType(item, list.item));
  return typeFault(`${name}[${index}]`, value[index] ?? null, list.item, words);
}

/** The name under which a mock answers a function that asks. */
export const questionRefOf = (name: string): string => `${name}()`;
