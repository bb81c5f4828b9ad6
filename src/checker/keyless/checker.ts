import type { Finding } from "../../model/action.ts";
import { admitArgument, parameterOf } from "../../model/arguments.ts";
import { constantOf, type DictExpression, entryOf, type Expression, partsOf } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { ItemFault, itemFaultsOf, placeIn } from "../../model/misfit.ts";
import type { Invocation } from "../../model/step.ts";
import type { Declaration, Declarations } from "../../model/surroundings.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { checkInvocation } from "../actions.ts";
import { checkFunctions } from "../functions.ts";
import { KnownValues, NOT_KNOWN } from "../known-values.ts";
import { checkCycles, declarationsReadBy } from "./cycles.ts";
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

  /** For a trigger's setting, which is evaluated on arming: there is no run then that could ask a node. */
  refuseQuestions(setting: Expression): void {
    const reached = new Set([setting]);
    for (const each of reached)
      for (const { value } of declarationsReadBy(each, this.#declarations)) reached.add(value);
    const called = [...reached].flatMap(partsOf).flatMap((part) => (part.kind === "call" ? part.name : []));
    const name = called.find(({ text }) => this.language.functions.get(text)?.asks);
    if (name) {
      this.diagnostics.report("bad-value", setting.span, `a trigger's setting cannot rest on \`${name.text}\``, {
        hint: "test it in the trigger's `if`, which each run evaluates",
      });
    }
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
      const admitted =
        value instanceof Unknown ? value : tryOrFailure(() => admitArgument(name, value, parameter, language));
      given[name] = admitted instanceof Failure ? NOT_KNOWN : admitted;
      if (admitted instanceof ItemFault) this.#reportItems(admitted, name, written);
    }
    const findings = isReached ? tryOrFailure(() => action?.review?.(given, known.surroundings(written.args))) : [];
    if (findings instanceof Failure)
      this.#report({ code: "bad-value", message: findings.message, hint: findings.hint }, written);
    else for (const finding of findings ?? []) this.#report(finding, written);
    return given;
  }

  /** The rules of all actions see only an argument that is wholly known, and only its first fault. */
  #reportItems(fault: ItemFault, argument: string, { args }: Invocation): void {
    const entry = args.entries.find(({ key }) => constantOf(key) === argument);
    if (!entry) return;
    for (const each of itemFaultsOf(fault))
      this.diagnostics.report("bad-value", placeIn(entry, each.route), each.message, each);
  }

  #report({ code, message, hint, argument, route = [] }: Finding, { args, argsSpan }: Invocation): void {
    const entry = args.entries.find(({ key }) => constantOf(key) === argument);
    const place = entry && route.length > 0 ? placeIn(entry, route) : entry?.value.span;
    this.diagnostics.report(code, place ?? argsSpan, message, { hint });
  }
}
