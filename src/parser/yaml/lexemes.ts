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
