import { Failure } from "../source/errors.ts";
import { MAX_DEPTH, TOO_DEEP } from "../source/limits.ts";
import { suggest } from "../source/suggest.ts";
import { dictGet, dictOf, isDict } from "../value/dict.ts";
import { checkShape } from "../value/size.ts";
import { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import { constantOf, type DictExpression, entryOf, type Expression, type Read } from "./expression.ts";
import type { Language } from "./language.ts";
import { keyOf, type Path } from "./path.ts";
import { type Declarations, NOWHERE, type Resources, type Surroundings } from "./surroundings.ts";

export const NO_DECLARATIONS: Declarations = { variables: new Map(), resources: new Map() };

/** The values of the variables, resources and parameters that have been used so far. */
export class Evaluations {
  readonly #values = new Map<Expression, Value>();
  readonly #underway = new Set<Expression>();

  isUnderway(expression: Expression): boolean {
    return this.#underway.has(expression);
  }

  once(expression: Expression, evaluate: () => Value): Value {
    const known = expression.kind === "literal" ? expression.value : this.#values.get(expression);
    if (known !== undefined) return known;
    const { span } = expression;
    if (this.#underway.has(expression)) throw new Failure("this value depends on itself", { span });
    if (this.#underway.size >= MAX_DEPTH) throw new Failure(`values that read each other are ${TOO_DEEP}`, { span });
    this.#underway.add(expression);
    try {
      const value = evaluate();
      // Lists that hold each other twice over would otherwise grow without bound, at no cost until they are walked.
      checkShape(value);
      this.#values.set(expression, value);
      return value;
    } finally {
      this.#underway.delete(expression);
    }
  }
}

/** A declaration has an address of its own, so that a resumed run finds its answers whichever step needs it first. */
export const isDeclarationAddress = (address: string): boolean => /^(?:variables|resources)\./.test(address);

/** One place in a file from which its declarations are read. A run and `check` each evaluate in their own way. */
export interface Vantage extends Pick<Surroundings, "environmentVariable" | "missingSecret" | "conceal" | "ask"> {
  readonly declarations: Declarations;
  readonly language: Language;
  readonly evaluations: Evaluations;
  /** Those of the step or trigger that is here. */
  readonly parameters: DictExpression | undefined;
  /** Evaluates one of these parameters or, given its address, a declaration. */
  evaluate(expression: Expression, parameters: DictExpression | undefined, address?: string): Value;
}

/** The variables, resources and parameters around one place, each evaluated at its first use. */
export class Declared implements Surroundings {
  readonly environmentVariable: Surroundings["environmentVariable"];
  readonly missingSecret: Surroundings["missingSecret"];
  readonly conceal: Surroundings["conceal"];
  readonly ask: Surroundings["ask"];
  readonly readBeside: Surroundings["readBeside"];
  readonly resources: Resources;
  readonly #vantage: Vantage;

  constructor(vantage: Vantage) {
    const { declarations, language } = vantage;
    this.#vantage = vantage;
    this.environmentVariable = vantage.environmentVariable;
    this.missingSecret = vantage.missingSecret;
    this.conceal = vantage.conceal;
    this.ask = vantage.ask;
    this.readBeside = language.readBeside ?? NOWHERE.readBeside;
    this.resources = {
      list: () =>
        Array.from(declarations.resources, ([name, each]) => ({
          ...each,
          name,
          kind: language.resourceKind?.(each.value) ?? "",
        })),
      read: (name, key) => {
        const written = declarations.resources.get(name)?.value;
        return written && this.#part(written, key, `resources.${name}`);
      },
    };
  }

  /** An arrow, so that a definition may take it out of its surroundings. */
  readonly parameter = (name: string): Value | undefined => {
    const { parameters, evaluations } = this.#vantage;
    const written = parameters && entryOf(parameters, name);
    return written && !evaluations.isUnderway(written) ? (this.valueOfParameter(written) ?? undefined) : undefined;
  };

  /** The value of one of the parameters that are here. */
  valueOfParameter(parameter: Expression): Value {
    return this.#once(parameter, undefined);
  }

  /** Where a read of `variables`, `resources` or `parameters` starts. `restOfDeclared` leads on from there. */
  startOf({ root, path }: Read): Value | undefined {
    const { declarations, parameters } = this.#vantage;
    const name = keyOf(path[0]);
    if (root === "parameters") return parameters && this.#part(parameters, name, undefined);
    const [noun, named] =
      root === "resources" ? ["resource", declarations.resources] : ["variable", declarations.variables];
    if (name !== undefined && !named.has(name))
      throw new Failure(`no ${noun} is named \`${name}\``, suggest(name, named.keys()));
    if (name !== undefined) return root === "resources" ? this.#resource(name, keyOf(path[1])) : this.#variable(name);
    const valueOf = (each: string): Value | undefined =>
      root === "resources" ? this.#resource(each, undefined) : this.#variable(each);
    return dictOf(Array.from(named.keys(), (each) => [each, valueOf(each) ?? null]));
  }

  #variable(name: string): Value | undefined {
    const written = this.#vantage.declarations.variables.get(name)?.value;
    return written && this.#once(written, `variables.${name}`);
  }

  #resource(name: string, key: string | undefined): Value | undefined {
    const seen = this.#vantage.language.viewResource?.(name, key, this);
    return seen === undefined ? this.resources.read(name, key) : seen;
  }

  /** A map is evaluated key by key. Without an address, it is the parameters. */
  #part(written: Expression, key: string | undefined, address: string | undefined): Value | undefined {
    if (written.kind !== "dict") {
      const whole = this.#once(written, address);
      if (key === undefined || whole instanceof Unknown) return whole;
      return isDict(whole) ? dictGet(whole, key) : undefined;
    }
    if (key === undefined) {
      const named = written.entries.map((entry) => [String(constantOf(entry.key)), entry.value] as const);
      return dictOf(named.map(([name, value]) => [name, this.#once(value, address && `${address}.${name}`)]));
    }
    const entry = entryOf(written, key);
    return entry && this.#once(entry, address && `${address}.${key}`);
  }

  #once(expression: Expression, address: string | undefined): Value {
    const { evaluations, parameters } = this.#vantage;
    return evaluations.once(expression, () =>
      this.#vantage.evaluate(expression, address ? undefined : parameters, address),
    );
  }
}

export function restOfDeclared({ root, path }: Read): Path {
  if (keyOf(path[0]) === undefined) return path;
  return path.slice(root === "resources" && keyOf(path[1]) !== undefined ? 2 : 1);
}
