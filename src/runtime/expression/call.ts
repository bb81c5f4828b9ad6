import type { Call } from "../../model/expression.ts";
import { arityFault, compileApply, compileShortApply } from "../../model/function.ts";
import type { Language } from "../../model/language.ts";
import { Failure } from "../../source/errors.ts";
import { Meter } from "../../value/meter.ts";
import { findUnknown } from "../../value/unknown.ts";
import { isList, type Value } from "../../value/value.ts";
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
  if (duringExchange) {
    const read: Evaluator = ({ exchange }) => (exchange ? duringExchange(exchange) : definition.run());
    return call.mapped ? (frame) => [read(frame)] : read;
  }
  const once = compileApply(definition, operands.length, language.typeWords);
  const apply = call.mapped ? (args: Value[]) => mapOver(args, once) : once;

  const general: Evaluator = (frame) => {
    const args = operands.map((operand) => operand(frame));
    const unknown = frame.run.givesUnknowns ? findUnknown(args) : undefined;
    if (unknown) return unknown.relabel(unknown.label);
    try {
      if (definition.runWithin) return once(args, surroundingsOf(frame));
      return definition.volatile ? frame.run.effects.reading(frame.address, () => apply(args)) : apply(args);
    } catch (error) {
      throw locate(error, call);
    }
  };

  const [first, second] = operands;
  const isPlain = !call.mapped && !definition.runWithin && !definition.volatile;
  const applyShort = isPlain ? compileShortApply(definition, operands.length, language.typeWords) : undefined;
  if (!first || !applyShort) return general;
  // Nearly every call is of this kind, and needs no list of its arguments.
  return (frame) => {
    if (frame.run.givesUnknowns) return general(frame);
    const a = first(frame);
    const b = second ? second(frame) : null;
    try {
      return applyShort(a, b);
    } catch (error) {
      throw locate(error, call);
    }
  };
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
