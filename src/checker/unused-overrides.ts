import type { Diagnostics } from "../source/diagnostics.ts";
import type { Span } from "../source/source.ts";
import { suggest } from "../source/suggest.ts";

/** A misspelt `--var` would otherwise be dropped in silence. */
export function reportUnusedOverride(name: string, real: Iterable<string>, span: Span, diagnostics: Diagnostics): void {
  const { hint } = suggest(name, real);
  diagnostics.report("unused-variable", span, `--var sets \`${name}\`, which the workflow never reads`, { hint });
}
