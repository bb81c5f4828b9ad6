import type { Finding } from "../../model/action.ts";
import { admitArgument, parameterOf } from "../../model/arguments.ts";
import { constantOf, type DictExpression, entryOf, type Expression, partsOf } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { placeIn } from "../../model/misfit.ts";
import type { Invocation } from "../../model/step.ts";
import type { Declaration, Declarations } from "../../model/surroundings.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { findUnknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { checkInvocation } from "../actions.ts";
import { checkFunctions } from "../functions.ts";
import { KnownValues, NOT_KNOWN } from "../known-values.ts";
import { checkCycles } from "./cycles.ts";
import { checkRead, type Site } from "./reads.ts";

/** Checks the expressions and calls of one file, with all that can be known of its variables and resources. */
export class Checker {
  readonly known: KnownValues;
  readonly diagnostics: Diagnostics;
  readonly language: Language;
  readonly #declarations: Declarations;

  constructor(declarations: Declarations, language: Language, diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.language = language;
    this.#declarations = declarations;
    const circling = checkCycles(declarations, diagnostics);
    const cut = (named: ReadonlyMap<string, Declaration>): Map<string, Declaration> =>
      new Map(
        [...named].map(([name, each]) => [
          name,
          circling.has(each) ? { ...each, value: { kind: "invalid", span: each.span } } : each,
        ]),
      );
    this.known = new KnownValues(
      { variables: cut(declarations.variables), resources: cut(declarations.resources) },
      language,
    );
  }

  declarations(): void {
    for (const { value } of this.#declarations.variables.values()) this.expression(value, { noun: "a variable" });
    for (const { value } of this.#declarations.resources.values()) this.expression(value, { noun: "a resource" });
  }

  /**
   * Gives its value, if that is known. Where it is known never to be evaluated, only its names are checked: a guard is
   * often there to keep a run from a value that would fail.
   */
  expression(expression: Expression, site: Site, isReached = true): Value | undefined {
    const { known, language, diagnostics } = this;
    checkFunctions(expression, { language, diagnostics, knownValue: constantOf });
    const value = isReached ? known.wholly(expression, site.parameters) : undefined;
    for (const part of partsOf(expression)) {
      if (part.kind === "read") checkRead(part, site, this.#declarations, diagnostics);
      const fault = isReached ? known.faultOf(part) : undefined;
      if (fault) diagnostics.report("bad-value", part.span, fault.message, fault);
    }
    return value;
  }

  /** For an expression that no run evaluates, such as a description. It may speak of any step. */
  loose(expression: Expression): Value | undefined {
    return this.expression(expression, { noun: "a setting", isLoose: true });
  }

  /** Gives the arguments in their normal forms, with an `Unknown` for each that is faulty or not known. */
  invocation(
    written: Invocation,
    isReached: boolean,
    action = this.language.actions.get(written.action.text),
  ): Record<string, Value> {
    const { known, diagnostics } = this;
    const language = action ? { ...this.language, actions: new Map([[written.action.text, action]]) } : this.language;
    const knownValue = (part: Expression): Value | undefined =>
      isReached ? known.wholly(part, written.args) : constantOf(part);
    const isAbsent = ({ key, value }: DictExpression["entries"][number]): boolean =>
      action !== undefined && parameterOf(action, String(constantOf(key))) !== undefined && knownValue(value) === null;
    const args = { ...written.args, entries: written.args.entries.filter((entry) => !isAbsent(entry)) };
    checkInvocation({ ...written, args }, { language, diagnostics, knownValue });

    const given: Record<string, Value> = {};
    const names = [...args.entries.map(({ key }) => String(constantOf(key))), ...Object.keys(action?.params ?? {})];
    for (const name of new Set(names)) {
      const [entry, parameter] = [entryOf(args, name), action && parameterOf(action, name)];
      if (!parameter || (!entry && parameter.default !== undefined)) continue;
      const value =
        entry && (isReached || constantOf(entry) !== undefined) ? known.partly(entry, written.args) : NOT_KNOWN;
      const admitted = findUnknown(value) ? value : tryOrFailure(() => admitArgument(name, value, parameter, language));
      given[name] = admitted instanceof Failure ? NOT_KNOWN : admitted;
    }
    const findings = isReached ? tryOrFailure(() => action?.review?.(given, known.surroundings(written.args))) : [];
    const all: readonly Finding[] =
      findings instanceof Failure
        ? [{ code: "bad-value", message: findings.message, hint: findings.hint }]
        : (findings ?? []);
    for (const { code, message, hint, argument, route = [] } of all) {
      const entry = args.entries.find(({ key }) => constantOf(key) === argument);
      const place = entry && route.length > 0 ? placeIn(entry, route) : entry?.value.span;
      diagnostics.report(code, place ?? written.argsSpan, message, { hint });
    }
    return given;
  }
}
