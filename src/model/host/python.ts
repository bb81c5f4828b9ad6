import type { Dict } from "../../value/dict.ts";
import type { Value } from "../../value/value.ts";

/** A registered function, and where to find it. Paths are absolute. */
export interface PythonFunction {
  /** The integrations folder. */
  readonly folder: string;
  readonly file: string;
  readonly module: string;
  readonly name: string;
}

export interface PythonCall {
  readonly args: Dict;
  /** Added to the environment for the length of the call. */
  readonly variables: Dict;
  readonly signal: AbortSignal;
  /** Takes all that the code printed, once the call has ended. */
  readonly onPrinted: ((text: string) => void) | undefined;
}

/** The keys and indexes that lead to one value among the arguments. */
export type ArgumentPath = readonly (string | number)[];

export interface Python {
  runScript(script: string, entry: string, timeout: number, call: PythonCall): Promise<Value>;
  /** The text at each of `datetimes` is passed as a `datetime`. */
  runFunction(target: PythonFunction, datetimes: readonly ArgumentPath[], call: PythonCall): Promise<Value>;
  /** Imports the function's module, and gives its `secrets` as data. */
  secretsOf(target: PythonFunction, signal: AbortSignal): Promise<Value>;
}
