import { Composer, type CST, type Document, Lexer, Parser } from "yaml";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_NODES } from "../../source/limits.ts";
import type { Source } from "../../source/source.ts";
import { lexemesOf } from "./lexemes.ts";
import { reportYamlError } from "./syntax-errors.ts";

/** The parser's stack also holds the document and the scalar being read. The tree's builder has the exact test. */
const MAX_STACK = MAX_DEPTH + 2;

/** A file's one document. A file that is sure to pass a limit is refused before its tree, which is large, is built. */
export function composeYaml(source: Source, diagnostics: Diagnostics): Document.Parsed | undefined {
  const documents = diagnostics.attempt("limit", source.span(0), () => {
    // A node takes two characters at the least.
    if (source.text.length > 2 * MAX_NODES) countNodes(source);
    const composer = new Composer({ schema: "failsafe", uniqueKeys: false });
    const [first, second] = composer.compose(tokensOf(source), true, source.text.length);
    return { first, second };
  });
  if (!documents) return undefined;
  const { first, second } = documents;
  if (first?.errors[0]) return void reportYamlError(first.errors[0], source, diagnostics);
  if (!second) return first;
  const span = source.span(Math.min(second.range[0], source.text.trimEnd().length), second.range[1]);
  return void diagnostics.report("syntax", span, "the file holds several YAML documents", {
    hint: "keep one in each file",
  });
}

function* tokensOf(source: Source): Generator<CST.Token> {
  const parser = new Parser();
  for (const lexeme of new Lexer().lex(source.text)) {
    const { offset } = parser;
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_STACK) throw new Failure(`the file is ${TOO_DEEP}`, { span: source.span(offset) });
  }
  yield* parser.end();
}

/** Counts scalars, aliases and brackets, so it may find too few nodes but never too many. */
function countNodes(source: Source): void {
  let [nodes, depth] = [0, 0];
  for (const { text, start, isBareScalar } of lexemesOf(source.text)) {
    if (isBareScalar || /^["'*[{]/.test(text)) nodes++;
    if (!isBareScalar && /^[[\]{}]$/.test(text)) depth += "[{".includes(text) ? 1 : -1;
    if (depth > MAX_DEPTH) throw new Failure(`the file is ${TOO_DEEP}`, { span: source.span(start) });
    if (nodes > MAX_NODES) throw new Failure(`the file has ${TOO_MANY_NODES}`, { span: source.span(start) });
  }
}
