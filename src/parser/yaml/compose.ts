import { Composer, type CST, type Document, Parser } from "yaml";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_NODES } from "../../source/limits.ts";
import type { Source } from "../../source/source.ts";
import { lexemesOf, withLongGapsJoined } from "./lexemes.ts";
import { reportYamlError } from "./syntax-errors.ts";

/** The parser's stack also holds the document and the scalar being read. The tree's builder has the exact test. */
const MAX_STACK = MAX_DEPTH + 2;

/** A file's one document. A file that is sure to pass a limit is refused before its tree, which is large, is built. */
export function composeYaml(source: Source, diagnostics: Diagnostics): Document.Parsed | undefined {
  const documents = diagnostics.attempt("limit", source.span(0), () => {
    if (mayHaveTooManyNodes(source.text)) countNodes(source);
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
  for (const lexeme of withLongGapsJoined(source.text)) {
    const { offset } = parser;
    for (const token of parser.next(lexeme)) {
      yield token;
      // Only the first fault is reported, and each costs an `Error`.
      if (token.type === "error") return yield* parser.end();
    }
    if (parser.stack.length > MAX_STACK) throw new Failure(`the file is ${TOO_DEEP}`, { span: source.span(offset) });
  }
  yield* parser.end();
}

/** A node takes two characters at the least, and one of them is neither blank nor a comment's mark. */
function mayHaveTooManyNodes(yaml: string): boolean {
  if (yaml.length <= 2 * MAX_NODES) return false;
  const visible = /[^ \n#]/g;
  let count = 0;
  while (count <= MAX_NODES && visible.test(yaml)) count++;
  return count > MAX_NODES;
}

/** Each of these marks has a node of its own, though that may be empty. */
const NODE_MARKS = "-?:,&!";

/** Counts scalars, aliases and brackets, and each mark apart, so it may find too few nodes but never too many. */
function countNodes(source: Source): void {
  const marks = new Map(Array.from(NODE_MARKS, (mark) => [mark, 0]));
  let [nodes, depth] = [0, 0];
  for (const { text, start, isBareScalar } of lexemesOf(source.text)) {
    const first = isBareScalar ? "" : text.charAt(0);
    const alike = marks.get(first);
    if (alike !== undefined) marks.set(first, alike + 1);
    if (isBareScalar || /["'*[{]/.test(first)) nodes++;
    if (/[[\]{}]/.test(first)) depth += "[{".includes(first) ? 1 : -1;
    // The parser stops at a bracket that closes nothing.
    if (depth < 0) return;
    if (depth > MAX_DEPTH) throw new Failure(`the file is ${TOO_DEEP}`, { span: source.span(start) });
    if (nodes > MAX_NODES || alike === MAX_NODES)
      throw new Failure(`the file has ${TOO_MANY_NODES}`, { span: source.span(start) });
  }
}
