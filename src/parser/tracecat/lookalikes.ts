import { scanTemplates } from "../../lexer/template.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import { parseTemplateBody } from "./grammar.ts";

const LOOKALIKE = /(\$ ?\{\{?|\{\{)(\s*(?:TRIGGER|ACTIONS|SECRETS|VARS|FN)\.\w[^{}]*)/g;

/** A tag of Jinja, Handlebars or their like: one that does not start with a root. */
const FOREIGN_TAG = /\{%|(?<!\$)\{\{(?!\s*(?:TRIGGER|ACTIONS|SECRETS|VARS|FN)\.)/;

/**
 * Warns of an expression that lacks its `$` or a brace, and so would be sent as it stands. Scripts, prompts and other
 * tools' templates may hold such text on purpose, so nothing is said of several lines, or beside a foreign tag.
 */
export function warnOfLookalikes(mapped: MappedText, diagnostics: Diagnostics): void {
  const { text } = mapped;
  if (!text.includes("{") || text.includes("\n") || FOREIGN_TAG.test(text)) return;
  for (const piece of scanTemplates(text).filter(({ kind }) => kind === "text")) {
    for (const { 1: opener = "", 2: body = "", index } of text.slice(piece.start, piece.end).matchAll(LOOKALIKE)) {
      const start = piece.start + index + opener.length;
      if (tryOrFailure(() => parseTemplateBody(mapped, start, start + body.length)) instanceof Failure) continue;
      const span = mapped.spanOf(start - opener.length, start);
      const hint = "an expression stands between `${{` and `}}`";
      diagnostics.report("no-effect", span, "this is plain text, and is not evaluated", { hint });
    }
  }
}
