import { Failure } from "../../source/errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";

/** Stands for a value in the text being scanned. No command can hold it. */
export const HOLE = "\0";

/** Gives what to write for the next hole: a reference to an environment variable, or in arithmetic an integer. */
export type HoleFiller = (as: "reference" | "integer") => string;

interface HereDocument {
  readonly delimiter: string;
  readonly quoted: boolean;
  readonly stripsTabs: boolean;
  /** Where its delimiter stands in the output. */
  readonly slot: number;
}

const HERE_DOCUMENT = /(<<-?[ \t]*)((?:'[^']*'|"[^"]*"|\\[^]|[^\s;&|<>()'"\\])+)/y;
const CASE_WORD = /(?<![^\s;&|(])(?:case(?=\s[^]*?\sin\s)|esac)(?![^\s;&|)])/y;
const NUMERIC_TEST = String.raw`\s-(?:eq|ne|[lg][te])\s`;
/** Bash evaluates both sides of `[[ a -eq b ]]` as arithmetic. */
const IN_NUMERIC_TEST = new RegExp(
  String.raw`(?<=\[\[[^\]\n]*)(?:(?<=${NUMERIC_TEST}\s*"?)\0|\0(?="?\s*${NUMERIC_TEST}))`,
  "y",
);
/** So it does a subscript and an offset: `${list[i]}`, `${text:i}`. */
const IN_ARITHMETIC_PART = /^[#!]?\w+(?:\[[^\]]*$|(?:\[[^\]]*\])?:(?![-=?+]))/;

const IN_FALLBACK = /^\w+:?[-=?+]/;

/**
 * Follows a POSIX shell's quoting, and writes at each hole a reference that suits the quoting there. The values
 * themselves never enter the script, so even a misreading here could not make them code.
 */
export const fillHoles = (script: string, fill: HoleFiller): string => new Scanner(script, fill).script();

class Scanner {
  readonly #text: string;
  readonly #fill: HoleFiller;
  readonly #output: string[] = [];
  #pending: HereDocument[] = [];
  #at = 0;
  #depth = 0;

  constructor(text: string, fill: HoleFiller) {
    this.#text = text;
    this.#fill = fill;
  }

  script(): string {
    this.#code(false);
    return this.#output.join("");
  }

  /** Reads the whole text as the body of an unquoted here-document. */
  body(): string {
    this.#expanding("");
    return this.#output.join("");
  }

  /** Commands, up to the end or to the `)` of a substitution. */
  #code(inSubstitution: boolean): void {
    let [parentheses, cases] = [0, 0];
    while (this.#at < this.#text.length) {
      const next = this.#next();
      const caseWord = inSubstitution && this.#match(CASE_WORD)?.[0];
      if (caseWord) cases += caseWord === "case" ? 1 : -1;
      // The `)` after a pattern of `case` closes nothing.
      if (next === ")" && inSubstitution && parentheses === 0 && cases <= 0) return this.#copy();
      if (this.#ahead("((")) this.#arithmetic("(", ")");
      else if (this.#ahead("<<<")) this.#copy(3);
      else if (this.#ahead("<<")) this.#openHereDocument();
      else if (next === "#" && /^[\s;&|(]?$/.test(this.#text.charAt(this.#at - 1))) this.#comment();
      else if (next === "\n") this.#lineEnd();
      else if (!this.#wordPart(false)) {
        parentheses = Math.max(parentheses + (next === "(" ? 1 : next === ")" ? -1 : 0), 0);
        this.#copy();
      }
    }
  }

  /** Takes a quotation, an expansion or a hole, if one comes next. */
  #wordPart(inDoubleQuotes: boolean): boolean {
    if (this.#next() === HOLE) this.#hole('"', '"');
    else if (this.#next() === '"') {
      this.#copy();
      this.#expanding('"');
    } else if (!inDoubleQuotes && (this.#ahead("'") || this.#ahead("$'"))) this.#singleQuoted();
    else return this.#expansion(inDoubleQuotes);
    return true;
  }

  #expansion(inDoubleQuotes: boolean): boolean {
    if (++this.#depth > MAX_DEPTH) throw new Failure(`the command is ${TOO_DEEP}`);
    const found = this.#takeExpansion(inDoubleQuotes);
    this.#depth--;
    return found;
  }

  #takeExpansion(inDoubleQuotes: boolean): boolean {
    // Next to a reference, these two would change its meaning.
    if (this.#ahead(`\\${HOLE}`) || this.#ahead(`$${HOLE}`)) this.#output.push(`\\${this.#text[this.#at++]}`);
    else if (this.#ahead("\\") || this.#ahead("$$")) this.#copy(2);
    else if (this.#ahead("`")) this.#backticks(inDoubleQuotes);
    else if (this.#ahead("$((")) this.#arithmetic("(", ")");
    else if (this.#ahead("$[")) this.#arithmetic("[", "]");
    else if (this.#ahead("${")) this.#parameter(inDoubleQuotes);
    else if (this.#ahead("$(")) {
      this.#copy(2);
      this.#code(true);
    } else return false;
    return true;
  }

  #expanding(closer: string): void {
    while (this.#at < this.#text.length && this.#next() !== closer) {
      if (this.#next() === HOLE) this.#hole("", "");
      else if (!this.#expansion(closer === '"')) this.#copy();
    }
    this.#copy();
  }

  #singleQuoted(): void {
    const opener = this.#ahead("$") ? "$'" : "'";
    this.#copy(opener.length);
    while (this.#at < this.#text.length && this.#next() !== "'") {
      if (this.#next() === HOLE) this.#hole(`'"`, `"${opener}`);
      else this.#copy(opener === "$'" && this.#ahead("\\") && !this.#ahead(`\\${HOLE}`) ? 2 : 1);
    }
    this.#copy();
  }

  #parameter(inDoubleQuotes: boolean): void {
    this.#copy(2);
    const start = this.#at;
    while (this.#at < this.#text.length && this.#next() !== "}") {
      const before = this.#next() === HOLE ? this.#text.slice(start, this.#at) : "";
      if (IN_ARITHMETIC_PART.test(before)) this.#integer();
      // There ksh takes a second pair of quotes to end the first.
      else if (inDoubleQuotes && IN_FALLBACK.test(before)) this.#hole("", "");
      else if (!this.#wordPart(inDoubleQuotes)) this.#copy();
    }
    this.#copy();
  }

  #arithmetic(opener: string, closer: string): void {
    if (this.#ahead("$")) this.#copy();
    let depth = 0;
    do {
      const next = this.#next();
      depth += next === opener ? 1 : next === closer ? -1 : 0;
      if (next === HOLE) this.#integer();
      else if (this.#ahead("${") || !this.#expansion(false)) this.#copy();
    } while (depth > 0 && this.#at < this.#text.length);
  }

  /** The shell takes one level of backslashes off before it reads what backticks hold. */
  #backticks(inDoubleQuotes: boolean): void {
    const [whole = "`", body = ""] = this.#match(/`((?:\\[^]|[^`\\])*)`/y) ?? [];
    if (!body.includes(HOLE)) return this.#copy(whole.length);
    const inner = fillHoles(body.replaceAll(inDoubleQuotes ? /\\([$`\\"])/g : /\\([$`\\])/g, "$1"), this.#fill);
    this.#output.push(`\`${inner.replaceAll(/[`\\]/g, "\\$&")}\``);
    this.#at += whole.length;
  }

  #comment(): void {
    while (this.#at < this.#text.length && this.#next() !== "\n") {
      if (this.#next() === HOLE) this.#hole("", "");
      else this.#copy();
    }
  }

  #openHereDocument(): void {
    const [, operator, word] = this.#match(HERE_DOCUMENT) ?? [];
    if (!operator || !word) return this.#copy(2);
    if (word.includes(HOLE)) throw new Failure("a here-document's delimiter cannot hold a run-time value");
    this.#copy(operator.length);
    const delimiter = word.replaceAll(/'([^']*)'|"([^"]*)"|\\([^])/g, "$1$2$3");
    this.#pending.push({
      delimiter,
      quoted: delimiter !== word,
      stripsTabs: operator.includes("-"),
      slot: this.#output.length,
    });
    this.#copy(word.length);
  }

  #lineEnd(): void {
    this.#copy();
    for (const document of this.#pending) this.#hereDocument(document);
    this.#pending = [];
  }

  #hereDocument({ delimiter, quoted, stripsTabs, slot }: HereDocument): void {
    const ending = String.raw`(?<![^\n])${stripsTabs ? "\\t*" : ""}${RegExp.escape(delimiter)}(?:\n|$)`;
    const [whole = "", body = "", last = ""] = this.#match(new RegExp(`([^]*?)(${ending}|$)`, "y")) ?? [];
    if (!body.includes(HOLE)) return this.#copy(whole.length);
    this.#at += whole.length;
    if (!quoted) return void this.#output.push(new Scanner(body, this.#fill).body(), last);
    // A quoted one expands nothing. So it becomes an unquoted one in which all else is escaped.
    let bare = "WFLOW_END";
    while (body.includes(bare)) bare += "_";
    this.#output[slot] = bare;
    this.#output.push(new Scanner(body.replaceAll(/[$`\\]/g, "\\$&"), this.#fill).body(), last && `${bare}\n`);
  }

  #hole(before: string, after: string): void {
    if (this.#match(IN_NUMERIC_TEST)) return this.#integer();
    this.#output.push(before + this.#fill("reference") + after);
    this.#at++;
  }

  #integer(): void {
    this.#output.push(this.#fill("integer"));
    this.#at++;
  }

  #next(): string {
    return this.#text.charAt(this.#at);
  }

  #ahead(text: string): boolean {
    return this.#text.startsWith(text, this.#at);
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#at;
    return pattern.exec(this.#text);
  }

  #copy(length = 1): void {
    this.#output.push(this.#text.slice(this.#at, (this.#at += length)));
  }
}
