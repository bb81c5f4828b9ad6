import { type IToken, tokenMatcher } from "chevrotain";
import * as T from "../../lexer/lambda-tokens.ts";
import { Failure } from "../../source/errors.ts";
import { MappedText } from "../../source/mapped-text.ts";
import type { Span } from "../../source/source.ts";
import { OperatorGrammar, operatorOf, precedenceOf } from "../operators.ts";
import { callOf, dictOrSetOf, type Member, type Members, sequenceOf } from "./displays.ts";
import { foldDeepBrackets } from "./fold.ts";
import { joinPieces, numberOf, type PendingField, stringPieces } from "./literals.ts";
import { type Clause, constant, type LambdaTerm, type Target, type Term } from "./tree.ts";

/** From loosest to tightest. */
const levelOf = precedenceOf([
  ["or"],
  ["and"],
  ["not"],
  ["==", "!=", "<", "<=", ">", ">=", "in", "not in", "is", "is not"],
  ["|"],
  ["^"],
  ["&"],
  ["<<", ">>"],
  ["+", "-"],
  ["*", "/", "//", "%"],
  ["~"],
  ["**"],
]);
/** A lambda is looser than any operator. */
const LAMBDA_LEVEL = -1;

const PYTHON_SPELLINGS: Readonly<Record<string, string>> = { "&&": "and", "||": "or", "!": "not" };
const CHAINING = [T.Infix, T.Sign, T.Not, T.If, T.For, T.Lambda, T.OpenBracket, T.OpenParen];

/** A comparison joins the one before it, unless that stood in parentheses. */
function combine(operator: string, left: Term, right: Term, span: Span, continues: boolean): Term {
  if (levelOf(operator) !== levelOf("==")) return { kind: "binary", operator, left, right, span };
  const { first, links } = continues && left.kind === "comparison" ? left : { first: left, links: [] };
  return { kind: "comparison", first, links: [...links, { operator, operand: right }], span };
}

type Bounds = (Term | undefined)[];

class LambdaGrammar extends OperatorGrammar<Term> {
  #pending: PendingField[] = [];
  #isField = false;

  constructor() {
    super(T.LAMBDA_TOKENS, T.lambdaLexer);
    this.performSelfAnalysis();
  }

  parse(text: MappedText): Term {
    [this.#pending, this.#isField] = [[], false];
    const term = this.parseWith(() => this.expression(), text, 0, text.text.length);
    this.#isField = true;
    // A field may hold further f-strings, which lengthen this list as it is walked.
    for (const { field, start, end } of this.#pending)
      field.value = this.parseWith(() => this.tuple(), text, start, end);
    return term;
  }

  protected override vet(tokens: readonly IToken[]): void {
    let open = this.#isField ? 1 : 0;
    for (const [index, token] of tokens.entries()) {
      const { image, tokenType } = token;
      if (tokenType === T.Refused) {
        const hint = PYTHON_SPELLINGS[image] && `a lambda is Python: write \`${PYTHON_SPELLINGS[image]}\``;
        throw new Failure(`\`${image}\` is not supported`, { span: this.spanOf(token), hint });
      }
      if (tokenType === T.Name && /^(?:f|rf|fr)$/i.test(image) && tokens[index + 1]?.tokenType === T.Quoted) {
        const hint = "write `{{` or `}}` for a brace";
        throw new Failure("the braces of this f-string do not pair up", { span: this.spanOf(token), hint });
      }
      if (open === 0 && this.#startsLine(token, tokens[index - 1])) {
        const hint = "put the lambda's body in parentheses";
        throw new Failure("a line can end only inside brackets", { span: this.spanOf(token), hint });
      }
      if (/^[([{]$/.test(image)) open++;
      else if (/^[)\]}]$/.test(image)) open--;
    }
  }

  #startsLine(token: IToken, previous: IToken | undefined): boolean {
    if (!previous) return false;
    const gap = this.text.text.slice(this.offsetOf(previous) + previous.image.length, this.offsetOf(token));
    return /(?<!\\\r?)\n/.test(gap);
  }

  protected override fold(tokens: IToken[]): IToken[] {
    return foldDeepBrackets(tokens, (inside, isSubscript) => {
      this.input = inside;
      const parsed = isSubscript ? this.bounds() : this.members();
      return this.errors.length === 0 ? parsed : undefined;
    });
  }

  /** What `fold` has parsed of the brackets that were just opened, if it has. */
  private folded<Inside>(): Inside | undefined {
    return this.OPTION8(() => this.CONSUME8(T.Folded))?.payload as Inside | undefined;
  }

  protected override chains(token: IToken): boolean {
    return token.tokenType === T.Dot || CHAINING.some((type) => tokenMatcher(token, type));
  }

  /** Items between commas, with or without a last one. Tells whether there was. */
  private separated(item: () => void, repeat: "MANY" | "AT_LEAST_ONE" = "MANY"): boolean {
    let more = true;
    this[repeat]({
      ERR_MSG: "a value",
      GATE: () => more,
      DEF: () => {
        item();
        more = this.OPTION9(() => this.CONSUME9(T.Comma)) !== undefined;
      },
    });
    return more;
  }

  private readonly tuple = this.RULE("tuple", (): Term => {
    const first = this.ACTION(() => this.LA(1));
    const items: Term[] = [];
    const endsInComma = this.separated(() => items.push(this.SUBRULE(this.expression)), "AT_LEAST_ONE");
    const only = items.length === 1 && !endsInComma ? items[0] : undefined;
    return this.ACTION(() => only ?? { kind: "tuple", items, span: this.spanFrom(first) });
  });

  protected readonly expression = this.RULE("expression", (): Term => this.conditional(T, LAMBDA_LEVEL));

  private readonly lambda = this.RULE("lambda", (): Term => {
    const first = this.CONSUME(T.Lambda);
    const params: LambdaTerm["params"][number][] = [];
    this.separated(() => {
      this.OPTION(() => this.SUBRULE(this.starred));
      const name = this.CONSUME(T.Name).image;
      const fallback = this.OPTION1(() => {
        this.CONSUME(T.Assign);
        return this.SUBRULE(this.expression);
      });
      params.push({ name, fallback });
    });
    this.CONSUME(T.Colon);
    const body = this.SUBRULE1(this.expression);
    return this.ACTION(() => ({ kind: "lambda", params, body, span: this.spanFrom(first) }));
  });

  /** One rule climbs all the levels, so that deep nesting fits on the stack.  */
  protected readonly binary = this.RULE("binary", (loosest: number): Term => {
    const first = this.ACTION(() => this.LA(1));
    let left = this.OR({
      ERR_MSG: "a value",
      DEF: [
        { ALT: () => this.SUBRULE(this.operand) },
        { GATE: () => loosest === LAMBDA_LEVEL, ALT: () => this.SUBRULE(this.lambda) },
        {
          GATE: () => loosest <= levelOf("not") || this.LA(1).tokenType !== T.Not,
          ALT: () => this.SUBRULE(this.unary),
        },
        { ALT: () => this.SUBRULE(this.starred) },
      ],
    });
    let continues = false;
    this.MANY({
      GATE: () => levelOf(operatorOf(this.LA(1))) >= loosest,
      DEF: () => {
        const operator = operatorOf(this.CONSUME(T.Infix));
        const right = this.SUBRULE(this.binary, { ARGS: [operator === "**" ? levelOf("~") : levelOf(operator) + 1] });
        this.ACTION(() => (left = combine(operator, left, right, this.spanFrom(first), continues)));
        continues = true;
      },
    });
    return left;
  });

  private readonly starred = this.RULE("starred", (): Term => {
    const star = this.CONSUME(T.Star);
    return this.ACTION(() => {
      throw new Failure("unpacking with `*` is not supported", { span: this.spanOf(star) });
    });
  });

  private readonly unary = this.RULE("unary", (): Term => {
    const token = this.OR([{ ALT: () => this.CONSUME(T.Not) }, { ALT: () => this.CONSUME(T.Sign) }]);
    const operand = this.SUBRULE(this.binary, { ARGS: [levelOf(token.image === "not" ? "not" : "~")] });
    return this.ACTION(() => ({ kind: "unary", operator: token.image, operand, span: this.spanFrom(token) }));
  });

  private readonly operand = this.RULE("operand", (): Term => {
    const first = this.ACTION(() => this.LA(1));
    let term = this.SUBRULE(this.atom);
    this.MANY(() => {
      term = this.OR(
        [this.attribute, this.call, this.subscript].map((rule) => ({
          ALT: () => this.SUBRULE(rule, { ARGS: [term, first] }),
        })),
      );
    });
    return term;
  });

  private readonly attribute = this.RULE("attribute", (owner: Term, first: IToken): Term => {
    this.CONSUME(T.Dot);
    const token = this.CONSUME(T.Name);
    return this.ACTION(() => {
      const name = { text: token.image, span: this.spanOf(token) };
      return { kind: "attribute", owner, name, span: this.spanFrom(first) };
    });
  });

  private readonly call = this.RULE("call", (callee: Term, first: IToken): Term => {
    this.CONSUME(T.OpenParen);
    const inside = this.folded<Members>() ?? this.SUBRULE(this.members);
    this.CONSUME(T.CloseParen);
    return this.ACTION(() => callOf(callee, inside, this.spanFrom(first)));
  });

  private readonly subscript = this.RULE("subscript", (owner: Term, first: IToken): Term => {
    this.CONSUME(T.OpenBracket);
    const bounds = this.folded<Bounds>() ?? this.SUBRULE(this.bounds);
    this.CONSUME(T.CloseBracket);
    return this.ACTION(() => {
      const [[index], span] = [bounds, this.spanFrom(first)];
      if (bounds.length > 1) return { kind: "slice", owner, bounds, span };
      if (!index) throw new Failure("expected an index between `[` and `]`", { span });
      return { kind: "index", owner, index, span };
    });
  });

  private readonly bounds = this.RULE("bounds", (): Bounds => {
    const bounds = [this.OPTION(() => this.SUBRULE(this.tuple))];
    this.MANY({
      GATE: () => bounds.length < 3,
      DEF: () => {
        this.CONSUME(T.Colon);
        bounds.push(this.OPTION1(() => this.SUBRULE(this.expression)));
      },
    });
    return bounds;
  });

  private readonly atom = this.RULE("atom", (): Term =>
    this.OR([this.scalar, this.strings, this.display].map((rule) => ({ ALT: () => this.SUBRULE(rule) }))),
  );

  private readonly scalar = this.RULE("scalar", (): Term => {
    const token = this.OR([T.Name, T.Digits, T.Constant].map((type) => ({ ALT: () => this.CONSUME(type) })));
    return this.ACTION(() => {
      const [{ image, tokenType }, span] = [token, this.spanOf(token)];
      if (tokenType === T.Name) return { kind: "name", name: image, span };
      if (tokenType === T.Digits) return constant(numberOf(image, span), span);
      return constant(image === "None" ? null : image === "True", span);
    });
  });

  private readonly strings = this.RULE("strings", (): Term => {
    const first = this.ACTION(() => this.LA(1));
    const tokens: IToken[] = [];
    this.AT_LEAST_ONE(() => tokens.push(this.CONSUME(T.Quoted)));
    return this.ACTION(() => {
      const pieces = tokens.flatMap((token) => stringPieces(this.text, this.offsetOf(token), this.#pending));
      return joinPieces(pieces, this.spanFrom(first));
    });
  });

  private readonly display = this.RULE("display", (): Term => {
    const open = this.OR([T.OpenParen, T.OpenBracket, T.OpenBrace].map((type) => ({ ALT: () => this.CONSUME(type) })));
    const inside = this.folded<Members>() ?? this.SUBRULE(this.members);
    this.CONSUME(open.image === "(" ? T.CloseParen : open.image === "[" ? T.CloseBracket : T.CloseBrace);
    return this.ACTION(() => {
      const span = this.spanFrom(open);
      return open.image === "{"
        ? dictOrSetOf(inside, span)
        : sequenceOf(open.image === "[" ? "list" : "tuple", inside, span);
    });
  });

  private readonly members = this.RULE("members", (): Members => {
    const members: Member[] = [];
    const endsInComma = this.separated(() => members.push(this.SUBRULE(this.member)));
    return { members, endsInComma };
  });

  private readonly member = this.RULE("member", (): Member => {
    const spread = this.OPTION(() => this.CONSUME(T.DoubleStar));
    const first = this.SUBRULE(this.expression);
    const second = this.OPTION1({
      GATE: () => !spread,
      DEF: () => {
        const { image } = this.OR([{ ALT: () => this.CONSUME(T.Colon) }, { ALT: () => this.CONSUME(T.Assign) }]);
        return { isKeyword: image === "=", value: this.SUBRULE1(this.expression) };
      },
    });
    const clauses: Clause[] = [];
    this.MANY(() => clauses.push(this.SUBRULE(this.clause)));
    return this.ACTION(() => {
      if (!second) return { form: spread ? "**" : "plain", key: undefined, value: first, clauses };
      if (!second.isKeyword) return { form: ":", key: first, value: second.value, clauses };
      if (first.kind !== "name") throw new Failure("unexpected `=`", { span: first.span, hint: "compare with `==`" });
      return { form: "=", key: constant(first.name, first.span), value: second.value, clauses };
    });
  });

  private readonly clause = this.RULE("clause", (): Clause => {
    this.CONSUME(T.For);
    const target = this.SUBRULE(this.targets, { ARGS: [false] });
    this.CONSUME(T.In);
    const source = this.SUBRULE(this.binary, { ARGS: [0] });
    const tests: Term[] = [];
    this.MANY(() => {
      this.CONSUME(T.If);
      tests.push(this.SUBRULE1(this.binary, { ARGS: [0] }));
    });
    return { target, source, tests };
  });

  private readonly targets = this.RULE("targets", (alwaysUnpacks: boolean): Target => {
    const parts: Target[] = [];
    let restAt: number | undefined;
    const endsInComma = this.separated(() => {
      if (this.OPTION({ GATE: () => restAt === undefined, DEF: () => this.CONSUME(T.Star) })) restAt = parts.length;
      parts.push(this.SUBRULE(this.target));
    }, "AT_LEAST_ONE");
    const unpacks = alwaysUnpacks || endsInComma || parts.length > 1 || restAt !== undefined;
    return (unpacks ? undefined : parts[0]) ?? { parts, restAt };
  });

  private readonly target = this.RULE("target", (): Target => {
    const first = this.OR({
      ERR_MSG: "a name",
      DEF: [T.Name, T.OpenParen, T.OpenBracket].map((type) => ({ ALT: () => this.CONSUME(type) })),
    });
    const inner = this.OPTION({
      GATE: () => first.tokenType !== T.Name,
      DEF: () => {
        const targets = this.SUBRULE(this.targets, { ARGS: [first.image === "["] });
        this.CONSUME(first.image === "[" ? T.CloseBracket : T.CloseParen);
        return targets;
      },
    });
    return inner ?? first.image;
  });
}

const grammar = new LambdaGrammar();

/** Throws a `Failure`, whose span lies in the lambda's own text. */
export function parseLambda(text: string): LambdaTerm {
  const term = grammar.parse(MappedText.standalone(text, "lambda"));
  if (term.kind === "lambda" && term.params.length === 1) return term;
  const fault =
    term.kind === "lambda" ? `it takes ${term.params.length} parameters, not one` : "it does not start with `lambda`";
  throw new Failure(fault, { span: term.span, hint: "write it as `lambda x: ...`" });
}
