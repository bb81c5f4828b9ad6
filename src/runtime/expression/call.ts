import type { Call } from "../../model/expression.ts";
import { arityFault, compileApply } from "../../model/function.ts";
import type { Language } from "../../model/language.ts";
import { Failure } from "../../source/errors.ts";
import { Meter } from "../../value/meter.ts";
import { findUnknown } from "../../value/unknown.ts";
import { isList, type Value } from "../../value/value.ts";
import type { Frame } from "../frame.ts";
import { type Evaluator, locate } from "./evaluator.ts";
import { surroundingsOf } from "./surroundings.ts";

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
  const evaluateAll = compileOperands(operands);

  return (frame) => {
    const args = evaluateAll(frame);
    const unknown = frame.run.givesUnknowns ? findUnknown(args) : undefined;
    if (unknown) return unknown.relabel(unknown.label);
    try {
      if (definition.runWithin) return once(args, surroundingsOf(frame));
      return definition.volatile ? frame.run.effects.reading(frame.address, () => apply(args)) : apply(args);
    } catch (error) {
      throw locate(error, call);
    }
  };
}

/** Nearly every call has one or two, for which a literal list is much quicker to build. */
function compileOperands(operands: readonly Evaluator[]): (frame: Frame) => Value[] {
  const [first, second, third] = operands;
  if (!first || third) return (frame) => operands.map((operand) => operand(frame));
  return second ? (frame) => [first(frame), second(frame)] : (frame) => [first(frame)];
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
