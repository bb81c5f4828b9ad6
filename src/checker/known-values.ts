import { Declared, Evaluations, restOfDeclared } from "../model/declared.ts";
import type { Call, DictExpression, Expression, Read } from "../model/expression.ts";
import { arityFault, compileApply } from "../model/function.ts";
import type { Language } from "../model/language.ts";
import { keyOf } from "../model/path.ts";
import type { Declarations } from "../model/surroundings.ts";
import { Failure } from "../source/errors.ts";
import { TOO_DEEP } from "../source/limits.ts";
import { compilePath, unknownOnPath } from "../stdlib/path/select.ts";
import { joinText } from "../stdlib/python/strings.ts";
import { dictOf } from "../value/dict.ts";
import { findUnknown, Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";

export const NOT_KNOWN = new Unknown(undefined, "not known before a run");

/** Works out what can be known before a run: literals, declarations, and pure functions of them. */
export class KnownValues {
  readonly #declarations: Declarations;
  readonly #language: Language;
  readonly #evaluations = new Evaluations();
  /** Where an expression is sure to fail. Its value counts as unknown, so that nothing resting on it fails too. */
  readonly #faults = new Map<Expression, Failure>();

  constructor(declarations: Declarations, language: Language) {
    this.#declarations = declarations;
    this.#language = language;
  }

  surroundings(parameters?: DictExpression): Declared {
    return new Declared({
      declarations: this.#declarations,
      language: this.#language,
      evaluations: this.#evaluations,
      parameters,
      evaluate: (expression, own) => this.partly(expression, own),
      environmentVariable: () => NOT_KNOWN,
      missingSecret: () => NOT_KNOWN,
      conceal() {},
      ask: () => NOT_KNOWN,
    });
  }

  /** Undefined unless all of it is known. */
  wholly(expression: Expression, parameters?: DictExpression): Value | undefined {
    const value = this.partly(expression, parameters);
    return findUnknown(value) ? undefined : value;
  }

  /** With an `Unknown` for each part that is not known. */
  partly(expression: Expression, parameters?: DictExpression): Value {
    try {
      return this.#evaluate(expression, parameters);
    } catch (error) {
      // Each within its limit, deep expressions that read each other can still outgrow the stack.
      const fault = error instanceof RangeError ? new Failure(`values that read each other are ${TOO_DEEP}`) : error;
      if (!(fault instanceof Failure)) throw error;
      this.#faults.set(expression, fault);
      return NOT_KNOWN;
    }
  }

  /** Of a part that has been evaluated. */
  faultOf(expression: Expression): Failure | undefined {
    return this.#faults.get(expression);
  }

  #evaluate(expression: Expression, parameters: DictExpression | undefined): Value {
    const valueOf = (part: Expression): Value => this.partly(part, parameters);
    const { isTruthy, toText } = this.#language;
    switch (expression.kind) {
      case "literal":
        return expression.value;
      case "list":
        return expression.items.map(valueOf);
      case "dict":
        return dictOf(expression.entries.map(({ key, value }) => [valueOf(key), valueOf(value)]));
      case "text": {
        const parts = expression.parts.map(valueOf);
        return findUnknown(parts) ?? joinText(parts.map(toText), "");
      }
      case "read":
        return this.#read(expression, parameters);
      case "call":
      case "operation":
        return this.#call(expression, expression.args.map(valueOf), parameters);
      case "and":
      case "or": {
        const left = valueOf(expression.left);
        if (!(left instanceof Unknown) && isTruthy(left) === (expression.kind === "or")) return left;
        const right = valueOf(expression.right);
        return left instanceof Unknown ? left : right;
      }
      case "conditional": {
        const { whenTrue, whenFalse } = expression;
        const test = valueOf(expression.test);
        if (!(test instanceof Unknown)) return valueOf(isTruthy(test) ? whenTrue : whenFalse);
        for (const side of [whenTrue, whenFalse]) valueOf(side);
        return test;
      }
      default:
        return NOT_KNOWN;
    }
  }

  #read(read: Read, parameters: DictExpression | undefined): Value {
    const { root } = read;
    if (root !== "variables" && root !== "resources" && (root !== "parameters" || !parameters)) return NOT_KNOWN;
    // A name that is not declared is another rule's to report.
    const name = keyOf(read.path[0]);
    if (root !== "parameters" && name !== undefined && !this.#declarations[root].has(name)) return NOT_KNOWN;
    const [start, rest] = [this.surroundings(parameters).startOf(read), restOfDeclared(read)];
    if (root === "parameters" && start === undefined) return NOT_KNOWN;
    return unknownOnPath(start, rest) ?? compilePath(rest)(start);
  }

  #call({ kind, name }: Call, args: Value[], parameters: DictExpression | undefined): Value {
    const definition = (kind === "call" ? this.#language.functions : this.#language.operators).get(name.text);
    if (!definition || definition.volatile || arityFault(definition, args.length) || findUnknown(args))
      return NOT_KNOWN;
    const apply = compileApply(definition, args.length, this.#language.typeWords);
    return apply(args, definition.runWithin && this.surroundings(parameters));
  }
}
