import type { FunctionDefinition, FunctionParameter } from "../model/function.ts";
import { describeType, type Type } from "../model/type.ts";
import { toQuotedText } from "./python/text.ts";

/** What it may give when it has every argument, and nothing is known of them but what it asks. */
export function resultOf({ params, rest, returns }: FunctionDefinition): Type {
  return typeof returns === "function"
    ? returns([...params, ...(rest ? [rest] : [])].map(({ type }) => type))
    : returns;
}

function parameterText({ name, type, default: fallback }: FunctionParameter): string {
  const typed = type.kind === "any" ? name : `${name}: ${describeType(type)}`;
  return fallback === undefined ? typed : `${typed} = ${toQuotedText(fallback)}`;
}

/** `name(text: str, limit: int = 0) -> list`, where the name may be an alias. */
export function signatureOf(name: string, definition: FunctionDefinition): string {
  const { params, rest } = definition;
  const parameters = [...params.map(parameterText), ...(rest ? [`*${parameterText(rest)}`] : [])];
  return `${name}(${parameters.join(", ")}) -> ${describeType(resultOf(definition))}`;
}
