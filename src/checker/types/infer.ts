import type { ActionDefinition } from "../../model/action.ts";
import { parameterOf } from "../../model/arguments.ts";
import { type Call, constantOf, type DictExpression, type Expression, type Read } from "../../model/expression.ts";
import { arityFault, type FunctionDefinition } from "../../model/function.ts";
import type { Language } from "../../model/language.ts";
import { type DictEntry, itemTypeIn, nameAlong, placeIn } from "../../model/misfit.ts";
import type { Path } from "../../model/path.ts";
import { bounded, typeOfValue, unionOf, withoutNone } from "../../model/type-algebra.ts";
import { describeType, membersOf, t, type Type } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source.ts";
import { type Advice, suggest } from "../../source/suggest.ts";
import { listNames, listWords } from "../../source/wording.ts";
import { judgeCall, mappedArgument, type Verdict } from "./calls.ts";
import { mayFit } from "./fit.ts";
import { type DeadEnd, followPath, knownKeysOf } from "./paths.ts";
import type { TypeRules } from "./rules.ts";

/** What is known of the thing that a read starts from, and the steps left to take. Undefined when nothing is. */
export type ReadOrigins = (read: Read) => { readonly type: Type; readonly rest: Path } | undefined;

/** Works out the types of expressions at one place. What is faulty is reported once, and is unknown from then on. */
export class Inference {
  readonly #language: Language;
  readonly #rules: TypeRules;
  readonly #origins: ReadOrigins;
  readonly #diagnostics: Diagnostics | undefined;

  constructor(language: Language, rules: TypeRules, origins: ReadOrigins, diagnostics?: Diagnostics) {
    this.#language = language;
    this.#rules = rules;
    this.#origins = origins;
    this.#diagnostics = diagnostics;
  }

  /** `mayBeMissing` holds where the author has provided for a null. */
  typeOf(expression: Expression, mayBeMissing = false): Type {
    const inner = (part: Expression): Type => this.typeOf(part, mayBeMissing);
    switch (expression.kind) {
      case "literal":
        return typeOfValue(expression.value);
      case "list":
        return bounded(t.list(unionOf(expression.items.map(inner))));
      case "dict": {
        const fields = this.#fieldsOf(expression, mayBeMissing);
        const isExact = expression.entries.every(({ key }) => textIn(key) !== undefined);
        return isExact ? bounded(t.object(fields)) : t.dict();
      }
      case "text":
        for (const part of expression.parts) inner(part);
        return t.str;
      case "read":
        return this.#read(expression, mayBeMissing);
      case "call":
      case "operation":
        return bounded(this.#call(expression, mayBeMissing));
      case "or":
        return unionOf([...withoutNone(this.typeOf(expression.left, true)), inner(expression.right)]);
      case "and":
        return unionOf([inner(expression.left), inner(expression.right)]);
      case "conditional":
        inner(expression.test);
        return unionOf([inner(expression.whenTrue), inner(expression.whenFalse)]);
      default:
        return t.any;
    }
  }

  /** The types of an action's arguments, each held to its parameter. Other rules test those written out in full. */
  typesOfArguments(args: DictExpression, action: ActionDefinition | undefined): Map<string, Type> {
    const types = this.#fieldsOf(args, false);
    for (const argument of args.entries) {
      const name = textIn(argument.key) ?? "";
      const [given, parameter] = [types.get(name), action && parameterOf(action, name)];
      if (!given || !parameter) continue;
      const wanted = parameter.default === null ? t.nullable(parameter.type) : parameter.type;
      if (mayFit(given, wanted, this.#rules.convertsArgument)) continue;
      if (constantOf(argument.value) === undefined) this.#reportArgument(name, argument, given, parameter.type);
      types.set(name, t.any);
    }
    return types;
  }

  /** In a dict that is written out, the first entry at fault is named. */
  #reportArgument(name: string, argument: DictEntry, given: Type, wanted: Type): void {
    const [{ value }, item] = [argument, itemTypeIn(wanted, "dict")];
    for (const entry of value.kind === "dict" ? value.entries : []) {
      const key = textIn(entry.key) ?? "";
      const field = given.kind === "object" ? given.fields.get(key) : undefined;
      if (field && item && !mayFit(field, item, this.#rules.convertsArgument))
        return this.#reportArgument(nameAlong(name, [key]), entry, field, item);
    }
    this.#mistyped(`\`${name}\``, given, wanted, placeIn(argument, []));
  }

  /** Those under a literal key. */
  #fieldsOf({ entries }: DictExpression, mayBeMissing: boolean): Map<string, Type> {
    const fields = new Map<string, Type>();
    for (const { key, value } of entries) {
      this.typeOf(key, mayBeMissing);
      const [name, type] = [textIn(key), this.typeOf(value, mayBeMissing)];
      if (name !== undefined) fields.set(name, type);
    }
    return fields;
  }

  #read(read: Read, mayBeMissing: boolean): Type {
    const start = this.#origins(read);
    if (!start) return t.any;
    const { type, deadEnd } = followPath(start.type, start.rest);
    if (deadEnd) this.#reportDeadEnd(read, deadEnd, mayBeMissing);
    return type;
  }

  #reportDeadEnd({ span: whole }: Read, { step: { key, span }, owner }: DeadEnd, mayBeMissing: boolean): void {
    const written = `\`${whole.source.text.slice(whole.start, span.start).replace(/[.[]+$/, "")}\``;
    if (membersOf(owner).some(({ kind }) => kind === "object")) {
      const code = mayBeMissing ? "always-null" : "missing-field";
      this.#diagnostics?.report(code, span, `${written} has no field \`${key}\``, adviceOn(key, owner, span));
    } else if (owner.kind !== "none") {
      const message = `${written} is ${describeType(owner)}, which has no field \`${key}\``;
      const forList = `write \`[*].${key}\` for that of each item, or \`[0].${key}\` for the first`;
      this.#diagnostics?.report("always-null", span, message, { hint: owner.kind === "list" ? forList : undefined });
    }
  }

  #call(call: Call, mayBeMissing: boolean): Type {
    const definition = (call.kind === "call" ? this.#language.functions : this.#language.operators).get(call.name.text);
    const isTested = definition !== undefined && this.#rules.testsForNull(call, definition);
    const given = call.args.map((each) => this.typeOf(each, mayBeMissing || isTested));
    if (!definition || arityFault(definition, given.length)) return t.any;
    const args = call.mapped ? given.map(mappedArgument) : given;
    const verdict = judgeCall(definition, args, this.#rules);
    if (verdict.kind !== "result") {
      this.#reportCall(call, definition, args, verdict);
      return t.any;
    }
    if (call.mapped) return t.list(verdict.type);
    return (this.#rules.indexes(definition) ? this.#field(call, args) : undefined) ?? verdict.type;
  }

  /** For strict indexing of an object by a literal key, which fails even where a null is provided for. */
  #field({ args: [, index] }: Call, [owner = t.any]: readonly Type[]): Type | undefined {
    const key = index && textIn(index);
    if (!index || key === undefined) return undefined;
    const { type, deadEnd } = followPath(owner, [{ kind: "key", key, span: index.span }]);
    if (!deadEnd) return owner.kind === "object" ? type : undefined;
    this.#diagnostics?.report(
      "missing-field",
      index.span,
      `the object has no field \`${key}\``,
      adviceOn(key, owner, index.span),
    );
    return t.any;
  }

  #reportCall(call: Call, definition: FunctionDefinition, args: readonly Type[], verdict: Verdict): void {
    const name = `\`${call.name.text.replace(/^unary /, "")}\``;
    if (verdict.kind === "argument") {
      const subject = call.kind === "call" ? `\`${verdict.name}\` of ${name}` : `\`${verdict.name}\``;
      const { span } = call.args[verdict.index] ?? call;
      return this.#mistyped(subject, args[verdict.index] ?? t.any, verdict.wanted, span);
    }
    const subject = definition.name === "iterate" ? "a loop cannot go through" : `${name} does not take`;
    const hint = this.#rules.hintFor(definition, args);
    this.#diagnostics?.report("type-error", call.span, `${subject} ${listWords(args.map(describeType), "and")}`, {
      hint,
    });
  }

  #mistyped(subject: string, given: Type, wanted: Type, span: Span): void {
    const expected = wanted.kind === "enum" ? listNames(wanted.members, "or") : describeType(wanted);
    const hint = wanted.kind === "str" ? "`str(...)` gives any value's text" : undefined;
    this.#diagnostics?.report("type-error", span, `${subject} must be ${expected}, not ${describeType(given)}`, {
      hint,
    });
  }
}

const textIn = (expression: Expression): string | undefined =>
  expression.kind === "literal" && typeof expression.value === "string" ? expression.value : undefined;

/** A near key can stand in place of the span only when the span is the bare key. */
function adviceOn(key: string, owner: Type, span: Span): Advice {
  const { hint, replacement } = suggest(key, knownKeysOf(owner));
  return span.end - span.start === key.length && /^[A-Za-z_]\w*$/.test(replacement ?? "")
    ? { hint, replacement }
    : { hint };
}
