import { restOfDeclared } from "../../model/declared.ts";
import type { Read } from "../../model/expression.ts";
import { keyOf, type Path } from "../../model/path.ts";
import { compilePath, unknownOnPath } from "../../stdlib/path/select.ts";
import { dictOf } from "../../value/dict.ts";
import type { Unknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import type { Frame } from "../frame.ts";
import { type Evaluator, type ExpressionContext, locate, sourceOf } from "./evaluator.ts";
import { surroundingsOf } from "./surroundings.ts";

/** Where a read starts, and the steps that are left to take from there. */
type Start = readonly [from: (frame: Frame) => Value | undefined, rest: Path];

export function compileRead(read: Read, context: ExpressionContext): Evaluator {
  const [from, rest] = startOf(read, context);
  const select = compilePath(rest);
  const relabel = (unknown: Unknown): Unknown =>
    unknown.outline === undefined ? unknown.relabel(sourceOf(read).replace(/^(?:ACTIONS|steps)\./, "")) : unknown;
  return (frame) => {
    try {
      const start = from(frame);
      frame.notes?.reads?.add(read);
      const unknown = frame.run.givesUnknowns ? unknownOnPath(start, rest) : undefined;
      return unknown ? relabel(unknown) : select(start);
    } catch (error) {
      throw locate(error, read);
    }
  };
}

function startOf(read: Read, { language, requiresSecret }: ExpressionContext): Start {
  const { root, path } = read;
  const [name, key] = [keyOf(path[0]), keyOf(path[1])];
  switch (root) {
    case "payload":
      return [({ run }) => run.payload, path];
    case "locals":
      return [({ locals }) => locals, path];
    case "inputs":
      return [({ inputs }) => inputs, path];
    case "template-steps":
      return [({ templateSteps }) => templateSteps, path];
    case "run":
      return [({ run }) => run.description, path];
    case "environment":
      return [({ run }) => run.effects.environmentVariable(name ?? ""), path.slice(1)];
    case "steps":
      // A later `parent` step may climb back to the root, which then has to exist.
      if (name === undefined || path.some(({ kind }) => kind === "parent"))
        return [({ results, premise }) => results.all(premise), path];
      return [({ results, premise }) => results.get(name, premise), path.slice(1)];
    case "outputs":
      return [({ outputs }) => outputs, path];
    case "resources":
    case "parameters":
      return startOfDeclared(read);
    case "variables":
      if (language.declaresVariables) return startOfDeclared(read);
      if (name !== undefined) return [({ run }) => run.variables.get(name)?.value, path.slice(1)];
      return [({ run }) => dictOf([...run.variables].map(([each, { value }]) => [each, value])), path];
    case "secrets": {
      const secret = name ?? "";
      const isRequired = requiresSecret?.(secret, key);
      const from = ({ run: { effects }, environment }: Frame): Value | undefined =>
        effects.secret(environment, secret, key) ??
        (isRequired ? effects.missingSecret(secret, key, environment) : undefined);
      return [from, path.slice(key === undefined ? 1 : 2)];
    }
  }
}

function startOfDeclared(read: Read): Start {
  const name = read.root === "variables" ? keyOf(read.path[0]) : undefined;
  const from = (frame: Frame): Value | undefined => {
    // Most variables are constants, which need no surroundings to be built.
    const written = name === undefined ? undefined : frame.run.declarations?.variables.get(name)?.value;
    return written?.kind === "literal" ? written.value : surroundingsOf(frame).startOf(read);
  };
  return [from, restOfDeclared(read)];
}
