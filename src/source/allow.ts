import { type Code, CODES, isAllowable, isCode } from "./codes.ts";
import type { Diagnostic, Diagnostics } from "./diagnostics.ts";
import { lineOf, type Source, type Span, textOf } from "./source.ts";
import { suggest } from "./suggest.ts";

export const ALLOW_MARKER = "wflow:";
const ALLOW_COMMENT = /wflow:\s*allow\s+([\w-]+(?:\s*,\s*[\w-]+)*)/;
const COMMENT_OR_BLANK_LINE = /^\s*(?:(?:#|\/\/).*|\/\*.*\*\/\s*)?$/;

const WHOLE_FILE = 0;

const keyOf = (code: Code, source: Source, line: number): string => `${code} ${line} ${source.path}`;

/** The diagnostics that neither `--allow` nor a `wflow: allow CODE` comment silences. */
export function withoutAllowed(diagnostics: Diagnostics, allowed: ReadonlySet<string>): Diagnostic[] {
  const byComments = new Set(
    diagnostics.comments.flatMap((comment) =>
      codesIn(comment, diagnostics).map((code) => keyOf(code, comment.source, coveredLine(comment))),
    ),
  );
  const isAllowed = ({ code, span }: Diagnostic): boolean =>
    allowed.has(code) || [WHOLE_FILE, lineOf(span)].some((line) => byComments.has(keyOf(code, span.source, line)));
  return diagnostics.list().filter((found) => !(isAllowable(found.code) && isAllowed(found)));
}

/** The codes that a comment allows. Any other that it names is reported. */
function codesIn(comment: Span, diagnostics: Diagnostics): Code[] {
  const names = ALLOW_COMMENT.exec(textOf(comment))?.[1]?.split(/\s*,\s*/) ?? [];
  for (const name of names) {
    if (!isCode(name)) {
      const { hint } = suggest(name, Object.keys(CODES));
      diagnostics.report("bad-allow", comment, `no diagnostic has the code \`${name}\``, { hint });
    } else if (!isAllowable(name)) {
      const hint = "mend the fault instead";
      diagnostics.report("bad-allow", comment, `the error \`${name}\` cannot be allowed`, { hint });
    }
  }
  return names.filter(isCode).filter(isAllowable);
}

/** The comment's own line or, when it stands alone, the next with code. Above all code it covers the whole file. */
function coveredLine(comment: Span): number {
  const { source } = comment;
  const lastLine = source.lineAt(source.text.length);
  const holdsCode = (line: number): boolean => !COMMENT_OR_BLANK_LINE.test(textOf(source.lineSpan(line)));
  const own = lineOf(comment);
  let [above, below] = [own, own];
  while (above > 0 && !holdsCode(above)) above--;
  while (below < lastLine && !holdsCode(below)) below++;
  return above === 0 ? WHOLE_FILE : below;
}
