import type { Call } from "../../model/expression.ts";
import type { FunctionDefinition } from "../../model/function.ts";
import type { Type } from "../../model/type.ts";
import type { Conversion } from "./fit.ts";

/** One pairing of types that an operator or function takes. */
export interface Overload {
  readonly takes: readonly Type[];
  /** By default, what the definition says. A function of it is given no unions. */
  readonly gives?: Type | ((args: readonly Type[]) => Type);
}

/** All that inference needs to know of a dialect, beyond its `Language`. */
export interface TypeRules {
  /** For a definition whose parameters alone do not say what it takes. The first that fits applies. */
  overloadsOf(definition: FunctionDefinition): readonly Overload[];
  /** One type for each kind of value, which together stand for an unknown operand. */
  readonly everyKind: readonly Type[];
  readonly convertsArgument: Conversion;
  /** Whether the call only asks if an operand is null, so that the author expects it may be missing. */
  testsForNull(call: Call, definition: FunctionDefinition): boolean;
  /** Whether it takes a container and a key, and fails when the key is missing. */
  indexes(definition: FunctionDefinition): boolean;
  /** The way out of giving it operands of these types. */
  hintFor(definition: FunctionDefinition, args: readonly Type[]): string | undefined;
}
