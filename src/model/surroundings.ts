import { Failure } from "../source/errors.ts";
import type { Span } from "../source/source.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import type { Arguments, EffectAction } from "./action.ts";
import type { Expression } from "./expression.ts";

/** A named value of the file. A run evaluates it once, at its first use. */
export interface Declaration {
  readonly value: Expression;
  /** Of its name. */
  readonly span: Span;
}

export interface Declarations {
  readonly variables: ReadonlyMap<string, Declaration>;
  readonly resources: ReadonlyMap<string, Declaration>;
}

export interface ResourceEntry extends Declaration {
  readonly name: string;
  /** As its language names it, such as `signer` or `chain`. */
  readonly kind: string;
}

/** Nothing is evaluated until it is read, so one key can be read though another needs a secret that is unset. */
export interface Resources {
  /** In the order written. */
  list(): readonly ResourceEntry[];
  /** One key of a resource or, with no key, all of it, as written. Undefined when there is none. */
  read(name: string, key?: string): Value | undefined;
}

/**
 * What a function or an action can see around its call, in a run and in `check` alike. In `check` and in a dry run,
 * any value from here may be, or hold, an `Unknown`.
 */
export interface Surroundings {
  readonly resources: Resources;
  /** One of the calling step's own parameters. Undefined when it is absent, null, or the one being evaluated. */
  parameter(name: string): Value | undefined;
  environmentVariable(name: string): string | Unknown | undefined;
  /** As `Effects.missingSecret`. */
  missingSecret(name: string, key: string): Unknown;
  /** The text of a file in the workflow's folder. Throws a `Failure`. */
  readBeside(name: string): string;
  /** From now on the text is masked, as a secret is. */
  conceal(text: string): void;
  /**
   * For a function that looks at the world: the result of an effect. Until that has come this throws, and the
   * expression is then evaluated again, so let what it throws pass. A step gets one answer to each question, also when
   * it is retried or resumed.
   */
  ask(action: EffectAction, args: Arguments): Value;
}

/** Outside any workflow. */
export const NOWHERE: Surroundings = {
  resources: { list: () => [], read: () => undefined },
  parameter: () => undefined,
  environmentVariable: () => undefined,
  missingSecret(name, key) {
    throw new Failure(`the secret \`${name}.${key}\` is not set`);
  },
  readBeside(name) {
    throw new Failure(`${name} can be read only from a workflow`);
  },
  conceal() {},
  ask({ name }) {
    throw new Failure(`\`${name}\` works only in a run`);
  },
};
