import { MAX_DEPTH } from "../../source/limits.ts";
import type { Value } from "../../value/value.ts";
import { cutAt, splitAt, type Token, topLevelLines } from "./lines.ts";
import { dottedName, readTerm, type Term } from "./terms.ts";

export interface ParameterOutline {
  readonly name: string;
  readonly annotation: Term | undefined;
  readonly default: { readonly term: Term; readonly written: string } | undefined;
}

export interface FunctionOutline {
  readonly name: Token;
  readonly decorators: readonly Term[];
  readonly parameters: readonly ParameterOutline[];
  /** It has a `**kwargs`. */
  readonly takesAnyKeyword: boolean;
}

/** What the top level of a Python module defines, learnt without running it. */
export class ModuleOutline {
  /** Of two with one name, the later. */
  readonly functions = new Map<string, FunctionOutline>();
  readonly #text: string;
  readonly #bindings = new Map<string, Term>();
  /** What each imported name stands for: `dt` for `datetime.datetime`. */
  readonly #imports = new Map<string, string>();

  constructor(text: string) {
    this.#text = text;
    let decorators: Term[] = [];
    for (const line of topLevelLines(text)) {
      if (line[0]?.text === "@") decorators.push(readTerm(line.slice(1)));
      else {
        this.#statement(line[0]?.text === "async" ? line.slice(1) : line, decorators);
        decorators = [];
      }
    }
  }

  /** A dotted name as its module spells it. */
  qualify(name: string): string {
    return name.replace(/^[^.]+/, (head) => this.#imports.get(head) ?? head);
  }

  /** Follows names that this file binds. */
  resolve(term: Term): Term {
    let resolved = term;
    for (let hops = 0; resolved.kind === "name" && hops < MAX_DEPTH; hops++) {
      resolved = this.#bindings.get(resolved.name) ?? resolved;
    }
    return resolved;
  }

  /** Undefined when only running the module would tell. A tuple counts as a list. */
  valueOf(term: Term | undefined, depth = 0): Value | undefined {
    const resolved = term && this.resolve(term);
    if (resolved?.kind === "constant") return resolved.value;
    if ((resolved?.kind !== "list" && resolved?.kind !== "tuple") || depth > 2) return undefined;
    const items = resolved.items.map((item) => this.valueOf(item, depth + 1));
    return items.every((item) => item !== undefined) ? items : undefined;
  }

  textOf(term: Term | undefined): string | undefined {
    const value = this.valueOf(term);
    return typeof value === "string" ? value : undefined;
  }

  #statement(line: readonly Token[], decorators: readonly Term[]): void {
    const [first, second] = line;
    if (first?.text === "def" && second) return this.#function(second, line, decorators);
    if (first?.text === "from") return this.#import(line);
    const [target, value] = cutAt(first?.text === "type" && second?.kind === "name" ? line.slice(1) : line, "=");
    const name = dottedName(cutAt(target, ":")[0]);
    if (name !== undefined && value) this.#bindings.set(name, readTerm(value));
  }

  #import(line: readonly Token[]): void {
    const [from, names = []] = cutAt(line.slice(1), "import");
    const module = from.map(({ text }) => text).join("");
    for (const [name, , alias = name] of splitAt(names[0]?.kind === "group" ? names[0].tokens : names, ",")) {
      if (name && alias) this.#imports.set(alias.text, `${module}.${name.text}`);
    }
  }

  #function(name: Token, line: readonly Token[], decorators: readonly Term[]): void {
    const list = line.find(({ text }) => text === "(");
    const written = splitAt(list?.kind === "group" ? list.tokens : [], ",");
    this.functions.set(name.text, {
      name,
      decorators,
      parameters: written.flatMap((tokens) => this.#parameter(tokens) ?? []),
      takesAnyKeyword: written.some(([first]) => first?.text === "**"),
    });
  }

  #parameter(tokens: readonly Token[]): ParameterOutline | undefined {
    const [head, fallback] = cutAt(tokens, "=");
    const [[name], annotation] = cutAt(head, ":");
    if (name?.kind !== "name") return undefined;
    const written = fallback && this.#text.slice(fallback[0]?.start, fallback.at(-1)?.end);
    return {
      name: name.text,
      annotation: annotation && readTerm(annotation),
      default: fallback && { term: readTerm(fallback), written: written ?? "" },
    };
  }
}
