import { type Code, CODES, isAllowable, isCode } from "./codes.ts";
import type { Diagnostic, Diagnostics } from "./diagnostics.ts";
import { lineOf, type Source, type Span, textOf } from "./source.ts";
import { suggest } from "./suggest.ts";

export const ALLOW_MARKER = "wflow:";
const ALLOW_COMMENT = /wflow:\s*allow\s+([\w-]+(?:\s*,\s*[\w-]+)*)/;
const COMMENT_OR_BLANK_LINE = /^[ \t]*(?:(?:#|\/\/).*|\/\*.*\*\/[ \t]*)?$/gm;

interface Allowance {
  readonly code: Code;
  readonly source: Source;
  /** Undefined for the whole file. */
  readonly line: number | undefined;
}

/** The diagnostics that neither `--allow` nor a `wflow: allow CODE` comment silences. */
export function withoutAllowed(diagnostics: Diagnostics, allowed: ReadonlySet<string>): Diagnostic[] {
  const allowances = diagnostics.comments.flatMap((comment) => readAllowances(comment, diagnostics));
  const isAllowed = ({ code, span }: Diagnostic): boolean =>
    allowed.has(code) ||
    allowances.some(
      (each) => each.code === code && each.source === span.source && (each.line ?? lineOf(span)) === lineOf(span),
    );
  return diagnostics.list().filter((found) => !(isAllowable(found.code) && isAllowed(found)));
}

function readAllowances(comment: Span, diagnostics: Diagnostics): Allowance[] {
  const names = ALLOW_COMMENT.exec(textOf(comment))?.[1]?.split(/\s*,\s*/) ?? [];
  return names.flatMap((code) => {
    if (isCode(code) && isAllowable(code)) return [{ code, source: comment.source, line: coveredLine(comment) }];
    const message = isCode(code) ? `the error \`${code}\` cannot be allowed` : `no diagnostic has the code \`${code}\``;
    const { hint } = isCode(code) ? { hint: "mend the fault instead" } : suggest(code, Object.keys(CODES));
    diagnostics.report("bad-allow", comment, message, { hint });
    return [];
  });
}

function coveredLine(comment: Span): number | undefined {
  const { source } = comment;
  const holdsCode = (text: string): boolean => text.replaceAll(COMMENT_OR_BLANK_LINE, "").trim() !== "";
  const holdsCodeAt = (line: number): boolean => holdsCode(textOf(source.lineSpan(line)));
  let line = lineOf(comment);
  if (holdsCodeAt(line)) return line;
  if (!holdsCode(source.text.slice(0, source.lineSpan(line).start))) return undefined;
  const lastLine = source.lineAt(source.text.length);
  while (line < lastLine && !holdsCodeAt(line)) line++;
  return line;
}
