import type { FunctionDefinition, FunctionParameter } from "../../model/function.ts";
import { describeType } from "../../model/type.ts";
import { listNames } from "../../source/wording.ts";
import { resultOf, signatureOf } from "../../stdlib/function-signature.ts";
import type { Value } from "../../value/value.ts";
import type { Palette } from "./palette.ts";

/** Each of these takes the name that was asked for, which may be an alias. */

const otherNames = (name: string, { name: own, aliases = [] }: FunctionDefinition): string[] =>
  [own, ...aliases].filter((each) => each !== name);

export function listFunctions(functions: readonly (readonly [string, FunctionDefinition])[], palette: Palette): string {
  const width = Math.max(...functions.map(([name]) => name.length));
  return functions.map(([name, { help }]) => `${palette.bold(name.padEnd(width))}  ${help}`).join("\n");
}

export function describeFunction(name: string, definition: FunctionDefinition, palette: Palette): string {
  const { help, volatile } = definition;
  const lines = [palette.bold(name) + signatureOf("", definition), `  ${help}`];
  const others = otherNames(name, definition);
  if (others.length > 0) lines.push(`  Also named ${listNames(others, "and")}.`);
  if (volatile) lines.push("  Each call may give another result; a resumed run gets the one that it had before.");
  return lines.join("\n");
}

export function functionRecord(name: string, definition: FunctionDefinition): Value {
  const { params, rest, help, volatile = false } = definition;
  const recordOf = (parameter: FunctionParameter): Value => ({
    name: parameter.name,
    type: describeType(parameter.type),
    required: parameter !== rest && parameter.default === undefined,
    default: parameter.default ?? null,
  });
  return {
    name,
    aliases: otherNames(name, definition),
    description: help,
    params: params.map(recordOf),
    rest: rest ? recordOf(rest) : null,
    returns: describeType(resultOf(definition)),
    volatile,
  };
}
