import type { Expression, TextExpression } from "../../model/expression.ts";
import type { Language } from "../../model/language.ts";
import { Command, type CommandPiece } from "../../value/command.ts";
import { checkTextLength } from "../../value/size.ts";
import { findUnknown, Unknown } from "../../value/unknown.ts";
import type { Frame } from "../frame.ts";
import type { Evaluator } from "./evaluator.ts";

/** Text with an unknown in it is unknown, but keeps its outline so that a trace can show the rest. */
const outlined = (unknown: Unknown, outline: string): Unknown => new Unknown(unknown.origin, unknown.label, outline);

export function compileText(parts: readonly Evaluator[], { toText }: Language): Evaluator {
  return (frame) => {
    let text = "";
    let unknown: Unknown | undefined;
    for (const part of parts) {
      const value = part(frame);
      if (frame.run.givesUnknowns) unknown ??= findUnknown(value);
      text += typeof value === "string" ? value : value instanceof Unknown ? value.toString() : toText(value);
      checkTextLength(text.length);
    }
    return unknown ? outlined(unknown, text) : text;
  };
}

export function compileCommand(
  command: TextExpression,
  compile: (part: Expression) => Evaluator,
  language: Language,
): Evaluator {
  const parts = command.parts.map((part) => ({ part, evaluate: compileText([compile(part)], language) }));
  return (frame) => {
    const values = parts.map(({ evaluate }) => evaluate(frame));
    const built = new Command(parts.map(({ part }, index) => pieceOf(part, String(values[index]), frame)));
    const unknown = findUnknown(values);
    return unknown ? outlined(unknown, built.toString()) : built;
  };
}

/** Text written in the file is code. A value that arrives at run time is data, unless it is marked `raw`. */
function pieceOf(part: Expression, text: string, { run }: Frame): CommandPiece {
  if (part.kind !== "placeholder" || part.raw) return text;
  const origin = part.root === "variables" ? run.variables.get(part.name.text)?.origin : undefined;
  return origin === "file" ? text : { name: part.name.text, text, trusted: origin === "option" };
}
