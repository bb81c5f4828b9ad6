import type { Call } from "../../model/expression.ts";
import { arityFault, type FunctionDefinition, type FunctionParameter } from "../../model/function.ts";
import type { Language } from "../../model/language.ts";
import { typeFault } from "../../model/type-faults.ts";
import { hasType, membersOf } from "../../model/type.ts";
import { Failure } from "../../source/errors.ts";
import { Meter } from "../../value/meter.ts";
import { findUnknown } from "../../value/unknown.ts";
import { isList, type Value } from "../../value/value.ts";
import { type Evaluator, locate } from "./evaluator.ts";

type Apply = (args: Value[]) => Value;

/** Every operator and function is called from here, so this is the one place where they pass unknowns on. */
export function compileCall(call: Call, operands: readonly Evaluator[], language: Language): Evaluator {
  const name = call.name.text;
  const definition = (call.kind === "call" ? language.functions : language.operators).get(name);
  const fault = definition ? arityFault(definition, operands.length) : "is not defined";
  if (!definition || fault) throw new Failure(`\`${name}\` ${fault}`, { span: call.name.span });
  const { duringExchange } = definition;
  if (duringExchange) return ({ exchange }) => (exchange ? duringExchange(exchange) : definition.run());
  const once = compileApply(definition, operands.length);
  const apply = call.mapped ? (args: Value[]) => mapOver(args, once) : once;

  return (frame) => {
    const args = operands.map((operand) => operand(frame));
    const unknown = frame.run.givesUnknowns ? findUnknown(args) : undefined;
    if (unknown) return unknown.relabel(unknown.label);
    try {
      return definition.volatile ? frame.run.effects.reading(frame.address, () => apply(args)) : apply(args);
    } catch (error) {
      throw locate(error, call);
    }
  };
}

function compileApply({ params, rest, run }: FunctionDefinition, count: number): Apply {
  const defaults = params.slice(count).map((each) => each.default ?? null);
  const typed = Array.from({ length: count }, (_, index) => ({ index, parameter: params[index] ?? rest })).filter(
    ({ parameter }) => parameter?.type.kind !== "any",
  );
  return (args) => {
    for (const { index, parameter } of typed) {
      const value = args[index] ?? null;
      if (parameter && !hasType(value, parameter.type)) throw argumentFault(parameter, value);
    }
    return defaults.length === 0 ? run(...args) : run(...args, ...defaults);
  };
}

/** Of a list with a wrong item in it, names that item. */
function argumentFault({ name, type }: FunctionParameter, value: Value): Failure {
  const list = membersOf(type).find((member) => member.kind === "list");
  if (!list || !isList(value)) return typeFault(name, value, type);
  const index = value.findIndex((item) => !hasType(item, list.item));
  return typeFault(`${name}[${index}]`, value[index] ?? null, list.item);
}

/** One call for each position of the list arguments, up to the shortest. The others are repeated. */
function mapOver(args: readonly Value[], apply: Apply): Value {
  const lengths = args.filter(isList).map((list) => list.length);
  const meter = new Meter();
  return Array.from({ length: lengths.length > 0 ? Math.min(...lengths) : 1 }, (_, index) => {
    const result = apply(args.map((each) => (isList(each) ? (each[index] ?? null) : each)));
    meter.add(result);
    return result;
  });
}
