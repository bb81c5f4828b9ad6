import { scanPlaceholders } from "../../lexer/placeholder.ts";
import { type Expression, literal, type Placeholder } from "../../model/expression.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { MappedText } from "../../source/mapped-text.ts";
import type { Name } from "../../source/source.ts";
import type { KdlValue } from "./tree.ts";

export const LITERAL_BRACES_HINT = "for literal braces, write `\\\\{{` in a quoted string, or `\\{{` in a raw one";

/** A value as an expression. As a `command`, its placeholders stay apart from the code around them. */
export function readPlaceholders(written: KdlValue, kind: "text" | "command", diagnostics: Diagnostics): Expression {
  const { value, text, span } = written;
  if (!text) return literal(value, span);
  const parts = scanPlaceholders(text.text).map(({ kind: piece, start, end }): Expression => {
    if (piece === "placeholder") return readPlaceholder(text, start, end, diagnostics);
    if (piece !== "unclosed")
      return literal(piece === "escape" ? "{{" : text.text.slice(start, end), text.spanOf(start, end));
    diagnostics.report("bad-expression", text.spanOf(start, start + 2), "this `{{` is never closed", {
      hint: LITERAL_BRACES_HINT,
    });
    return { kind: "invalid", span };
  });
  if (kind === "command" || !parts.every((part) => part.kind === "literal")) return { kind, parts, span };
  return literal(parts.map((part) => part.value).join(""), span);
}

function readPlaceholder(text: MappedText, start: number, end: number, diagnostics: Diagnostics): Expression {
  const span = text.spanOf(start, end);
  const inner = text.text.slice(start + 2, end - 2);
  const [written = "", ...filters] = inner.split("|").map((part) => part.trim());
  const refuse = (message: string, hint: string): Expression => {
    diagnostics.report("bad-expression", span, message, { hint });
    return { kind: "invalid", span };
  };
  if (written === "" || /^(?:env|trigger)\.$/.test(written))
    return refuse("this placeholder has no name", LITERAL_BRACES_HINT);
  if (written.startsWith(".")) return refuse(`\`${written}\` is not a variable's name`, LITERAL_BRACES_HINT);
  const filter = filters.find((each) => each !== "raw");
  if (filter !== undefined) return refuse(`no filter is named \`${filter}\``, "`raw` is the only filter");
  const nameStart = start + 2 + inner.indexOf(written);
  const name = { text: written, span: text.spanOf(nameStart, nameStart + written.length) };
  return { kind: "placeholder", ...rootOf(written), name, raw: filters.length > 0, span };
}

function rootOf(name: string): Pick<Placeholder, "root" | "keys"> {
  if (name.startsWith("env.")) return { root: "environment", keys: [name.slice("env.".length)] };
  const [first, ...keys] = name.split(".");
  return first === "trigger" ? { root: "payload", keys } : { root: "variables", keys: [name] };
}

/** Whether `vars` or `as` may define this name. If not, that is reported. */
export function checkVariableName({ text, span }: Name, diagnostics: Diagnostics): boolean {
  if (text !== "" && rootOf(text).root === "variables") return true;
  const message = text === "" ? "a variable needs a name" : `\`${text}\` cannot be defined`;
  diagnostics.report("bad-value", span, message, { hint: "`env.*`, `trigger` and `trigger.*` are reserved" });
  return false;
}
