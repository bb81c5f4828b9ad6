import type { IToken } from "chevrotain";
import * as T from "../../lexer/path-tokens.ts";
import type { FilterOperator, FilterTerm, Path, PathStep, SortField } from "../../model/path.ts";
import { MappedText } from "../../source/mapped-text.ts";
import { floatOf, intFromDigits } from "../../value/number.ts";
import type { Value } from "../../value/value.ts";
import { Grammar } from "../grammar.ts";
import { parseOperation } from "./operations.ts";

/** In a path's quotes, a backslash stands for the character after it. */
const unquote = (token: IToken): string => token.image.slice(1, -1).replaceAll(/\\([^])/g, "$1");

const numberOf = (token: IToken | undefined): number | undefined => token && Number(token.image);

class PathGrammar extends Grammar {
  constructor() {
    super(T.PATH_TOKENS, T.pathLexer);
    this.performSelfAnalysis();
  }

  parseSteps(text: MappedText, start: number, end: number): Path {
    return this.parseWith(() => this.steps(), text, start, end);
  }

  parseWhole(text: MappedText): Path {
    return this.parseWith(() => this.wholePath(), text, 0, text.text.length);
  }

  private readonly wholePath = this.RULE("wholePath", (): Path => {
    const first = this.OR([{ ALT: () => void this.CONSUME(T.Dollar) }, { ALT: () => this.SUBRULE(this.member) }]);
    const rest = this.SUBRULE(this.steps);
    return this.ACTION(() => (first ? [first, ...rest] : rest));
  });

  private readonly steps = this.RULE("steps", (): Path => {
    const steps: PathStep[] = [];
    this.MANY(() => steps.push(this.SUBRULE(this.step)));
    return steps;
  });

  private readonly step = this.RULE("step", (): PathStep =>
    this.OR([
      {
        ALT: () => {
          this.CONSUME(T.Dot);
          return this.SUBRULE(this.member);
        },
      },
      {
        ALT: () => {
          const dots = this.CONSUME(T.DotDot);
          const step = this.SUBRULE1(this.member);
          return this.ACTION((): PathStep => ({ kind: "descend", step, span: this.spanFrom(dots) }));
        },
      },
      { ALT: () => this.SUBRULE(this.brackets) },
    ]),
  );

  private readonly member = this.RULE("member", (): PathStep =>
    this.OR({
      ERR_MSG: "a name (write other keys in quotes, and an index in brackets)",
      DEF: [
        { ALT: () => this.SUBRULE(this.key) },
        { ALT: () => this.SUBRULE(this.brackets) },
        {
          ALT: () => {
            const star = this.CONSUME(T.Star);
            return this.ACTION((): PathStep => ({ kind: "values", span: this.spanOf(star) }));
          },
        },
        {
          ALT: () => {
            const token = this.CONSUME(T.Backticked);
            return this.ACTION(() => parseOperation(token.image.slice(1, -1), this.spanOf(token)));
          },
        },
      ],
    }),
  );

  private readonly key = this.RULE("key", (): PathStep & { kind: "key" } => {
    const token = this.OR({
      ERR_MSG: "a key",
      DEF: [{ ALT: () => this.CONSUME(T.Word) }, { ALT: () => this.CONSUME(T.Quoted) }],
    });
    return this.ACTION(() => {
      const key = token.tokenType === T.Quoted ? unquote(token) : token.image;
      return { kind: "key", key, span: this.spanOf(token) };
    });
  });

  private readonly brackets = this.RULE("brackets", (): PathStep => {
    this.CONSUME(T.OpenBracket);
    const step = this.OR({
      ERR_MSG: "a key, an index, a slice, `*` or a filter",
      DEF: [
        { ALT: () => this.SUBRULE(this.keys) },
        { ALT: () => this.SUBRULE(this.slice) },
        { ALT: () => this.SUBRULE(this.filter) },
        { ALT: () => this.SUBRULE(this.sort) },
        {
          ALT: () => {
            const index = this.CONSUME(T.Integer);
            return this.ACTION((): PathStep => ({
              kind: "index",
              index: Number(index.image),
              span: this.spanOf(index),
            }));
          },
        },
        {
          ALT: () => {
            const star = this.CONSUME(T.Star);
            return this.ACTION((): PathStep => ({ kind: "items", span: this.spanOf(star) }));
          },
        },
      ],
    });
    this.CONSUME(T.CloseBracket);
    return step;
  });

  private readonly keys = this.RULE("keys", (): PathStep => {
    const first = this.SUBRULE(this.key);
    const others: string[] = [];
    this.MANY(() => {
      this.CONSUME(T.Comma);
      others.push(this.SUBRULE1(this.key).key);
    });
    return others.length === 0 ? first : { kind: "keys", keys: [first.key, ...others], span: first.span };
  });

  private readonly slice = this.RULE("slice", (): PathStep => {
    const start = numberOf(this.OPTION(() => this.CONSUME(T.Integer)));
    const colon = this.CONSUME(T.Colon);
    const end = numberOf(this.OPTION1(() => this.CONSUME1(T.Integer)));
    const step = this.OPTION2(() => {
      this.CONSUME1(T.Colon);
      return numberOf(this.OPTION3(() => this.CONSUME2(T.Integer)));
    });
    return this.ACTION(() => ({ kind: "slice", start, end, step, span: this.spanOf(colon) }));
  });

  private readonly sort = this.RULE("sort", (): PathStep => {
    const first = this.ACTION(() => this.LA(1));
    const fields: SortField[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T.Comma,
      DEF: () => {
        const descending = this.CONSUME(T.Direction).image === "\\";
        fields.push({ descending, path: this.SUBRULE(this.itemPath) });
      },
    });
    return this.ACTION(() => ({ kind: "sort", fields, span: this.spanFrom(first) }));
  });

  private readonly filter = this.RULE("filter", (): PathStep => {
    const mark = this.CONSUME(T.Question);
    const terms = this.SUBRULE(this.terms);
    return this.ACTION(() => ({ kind: "filter", terms, span: this.spanFrom(mark) }));
  });

  private readonly terms = this.RULE("terms", (): FilterTerm[] => {
    const groups: FilterTerm[][] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: T.Ampersand,
      ERR_MSG: "a test such as `@.name == 1` (join tests with a single `&`)",
      DEF: () =>
        this.OR([
          { ALT: () => groups.push([this.SUBRULE(this.term)]) },
          {
            ALT: () => {
              this.CONSUME(T.OpenParen);
              groups.push(this.SUBRULE(this.terms));
              this.CONSUME(T.CloseParen);
            },
          },
        ]),
    });
    return groups.flat();
  });

  private readonly term = this.RULE("term", (): FilterTerm => {
    const path = this.SUBRULE(this.itemPath);
    const comparison = this.OPTION(() => {
      const { image } = this.CONSUME(T.Comparison);
      return { operator: (image === "=" ? "==" : image) as FilterOperator, value: this.SUBRULE(this.constant) };
    });
    return { path, comparison };
  });

  private readonly itemPath = this.RULE("itemPath", (): Path => {
    const first = this.OR({
      ERR_MSG: "`@` or a name",
      DEF: [{ ALT: () => void this.CONSUME(T.At) }, { ALT: () => this.SUBRULE(this.key) }],
    });
    const rest = this.SUBRULE(this.steps);
    return this.ACTION(() => (first ? [first, ...rest] : rest));
  });

  private readonly constant = this.RULE("constant", (): Value => {
    const token = this.OR({
      ERR_MSG: "a number, `true`, `false` or text",
      DEF: [T.Integer, T.Fraction, T.Quoted, T.Word].map((type) => ({ ALT: () => this.CONSUME(type) })),
    });
    if (token.tokenType === T.Integer) return intFromDigits(token.image);
    if (token.tokenType === T.Fraction) return floatOf(Number(token.image));
    if (token.tokenType === T.Quoted) return unquote(token);
    return /^(?:true|false)$/.test(token.image) ? token.image === "true" : token.image;
  });
}

const grammar = new PathGrammar();

/** The steps that follow a root. Throws a `Failure`. */
export const parsePathSteps = (text: MappedText, start: number, end: number): Path =>
  grammar.parseSteps(text, start, end);

/** A path that starts with `$` or a bare name. Throws a `Failure`. */
export const parsePath = (text: string): Path => grammar.parseWhole(MappedText.standalone(text, "path"));
