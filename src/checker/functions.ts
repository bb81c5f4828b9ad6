import { type Expression, partsOf } from "../model/expression.ts";
import { arityFault } from "../model/function.ts";
import { suggest } from "../source/suggest.ts";
import type { CheckContext } from "./context.ts";

/** Each function exists, and takes this many arguments. */
export function checkFunctions(expression: Expression, { language, diagnostics }: CheckContext): void {
  for (const part of partsOf(expression)) {
    if (part.kind !== "call") continue;
    const { text: name, span } = part.name;
    const definition = language.functions.get(name);
    if (!definition) {
      const advice = suggest(name, language.functions.keys());
      diagnostics.report("unknown-function", span, `no function is named \`${name}\``, advice);
      continue;
    }
    const fault = arityFault(definition, part.args.length);
    const names = [...definition.params, ...(definition.rest ? [{ name: "..." }] : [])].map((each) => each.name);
    const hint = `call it as \`${name}(${names.join(", ")})\``;
    if (fault) diagnostics.report("argument-count", span, `\`${name}\` ${fault}`, { hint });
  }
}
