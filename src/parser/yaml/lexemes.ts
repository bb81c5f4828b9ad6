import { CST, Lexer } from "yaml";

/** The lexer's marks, which are not in the source. */
const MARKS: ReadonlySet<string> = new Set([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]);

export interface Lexeme {
  readonly text: string;
  readonly start: number;
  /** The text of an unquoted or block scalar, which may start like anything else. */
  readonly isBareScalar: boolean;
}

/** The pieces of a YAML text with their offsets, for what can be learnt without building a tree. */
export function* lexemesOf(yaml: string): Generator<Lexeme> {
  let start = 0;
  let isBareScalar = false;
  for (const text of new Lexer().lex(yaml)) {
    if (isBareScalar || !MARKS.has(text)) {
      yield { text, start, isBareScalar };
      start += text.length;
    }
    isBareScalar = !isBareScalar && text === CST.SCALAR;
  }
}

/** How many blank or comment lines in a row the parser is shown as they are. */
const KEPT_LINES = 100;

/**
 * The lexer's output, with all but the start of a run of blank and comment lines as one comment of the same length.
 * The parser keeps an object for every piece of such a run.
 */
export function* withLongGapsJoined(yaml: string): Generator<string> {
  let [lines, joined] = [0, 0];
  let isBareScalar = false;
  /** The pieces of a line of the run whose end is yet to come. */
  const line: string[] = [];
  function* flush(): Generator<string> {
    if (joined > 1) yield "#".padEnd(joined - 1);
    if (joined > 0) yield "\n";
    joined = 0;
    yield* line.splice(0);
  }
  for (const text of new Lexer().lex(yaml)) {
    const isGap: boolean =
      !isBareScalar && (text === "\n" || text.startsWith("#") || text.startsWith(" ") || text.startsWith("\t"));
    if (!isGap) {
      if (lines > KEPT_LINES) yield* flush();
      lines = 0;
      yield text;
    } else if (lines <= KEPT_LINES) {
      if (text === "\n") lines++;
      yield text;
    } else if (text === "\n") joined += line.splice(0).join("").length + 1;
    else line.push(text);
    isBareScalar = !isBareScalar && text === CST.SCALAR;
  }
  yield* flush();
}
