import { createHost } from "../../src/host/host.ts";
import { dialectNamed } from "../../src/loader/dialects.ts";
import { RealEffects } from "../../src/runtime/effects/real.ts";
import { evaluateAlone, fieldsOf } from "../../src/runtime/evaluate.ts";
import { Diagnostics } from "../../src/source/diagnostics.ts";
import { Failure } from "../../src/source/errors.ts";
import { MappedText } from "../../src/source/mapped-text.ts";
import { writeJson } from "../../src/value/json-write.ts";

/** What `wflow eval` would print, with no process. `context` is JSON text. Throws a `Failure`. */
export function evaluate(text: string, context = "{}", dialect = "tracecat"): string {
  const { language, expressions } = dialectNamed(dialect) ?? {};
  if (!language || !expressions) throw new Error(`${dialect} has no expressions`);
  const diagnostics = new Diagnostics();
  const expression = expressions.parse(MappedText.standalone(text, "expression"), diagnostics);
  const [fault] = diagnostics.list();
  if (fault) throw new Failure(fault.message, fault);
  const roots = fieldsOf(language.readJson(context)).map(
    ([name, value]) => [expressions.roots.get(name) ?? "payload", value] as const,
  );
  const value = evaluateAlone(expression, language, new Map(roots), new RealEffects(createHost()));
  if (value instanceof Promise) throw new Error("only the command can ask the world");
  return writeJson(value);
}
