import type { YAMLError } from "yaml";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { TOO_DEEP } from "../../source/limits.ts";
import { type Source, textOf } from "../../source/source.ts";
import { curlyQuoteHint } from "../curly-quotes.ts";

/** Reports the first fault only: those after it are mostly its echoes. */
export function reportYamlError(error: YAMLError, source: Source, diagnostics: Diagnostics): void {
  const start = Math.min(error.pos[0], source.text.trimEnd().length);
  const span = source.span(start, Math.min(error.pos[1], source.text.length));
  if (error.code === "RESOURCE_EXHAUSTION") return diagnostics.report("limit", span, `the file is ${TOO_DEEP}`);
  const message = error.message.charAt(0).toLowerCase() + error.message.slice(1);
  const line = textOf(source.lineSpan(source.lineAt(start)));
  diagnostics.report("syntax", span, message, { hint: hintFor(error, line) });
}

function hintFor(error: YAMLError, line: string): string | undefined {
  if (error.code === "TAB_AS_INDENT") return "indent with spaces";
  const curly = curlyQuoteHint(line);
  if (curly) return curly;
  if (line.includes("\u00A0")) return "this line holds a no-break space; use ordinary spaces";
  if (line.startsWith("```")) return "this is a Markdown fence; keep only what is inside it";
  if (line.includes("${{"))
    return "put the value in quotes: YAML needs them for `${{ }}` inside `{ }` or `[ ]`, or with `: ` in it";
  return undefined;
}
