import type { Code } from "../source/codes.ts";
import type { Value } from "../value/value.ts";
import type { Awaitable } from "./awaitable.ts";
import type { Role } from "./control.ts";
import type { EffectContext } from "./effects.ts";
import type { Expression } from "./expression.ts";
import type { Route } from "./misfit.ts";
import type { CallStep } from "./step.ts";
import type { Surroundings } from "./surroundings.ts";
import type { Type, ValueOf } from "./type.ts";

export interface Remark {
  readonly code: Code;
  readonly message: string;
  readonly hint?: string | undefined;
}

/** What `check` says of a step's arguments as a whole. */
export interface Finding extends Remark {
  /** The argument to point at; without one, the step's arguments. */
  readonly argument?: string | undefined;
  /** The item within that argument. */
  readonly route?: Route;
}

export interface ActionParameter<T = Value> {
  readonly type: Type<T>;
  readonly help: string;
  /** A parameter without one is required. A default is never tested against the type. */
  readonly default?: Value;
  readonly min?: number;
  readonly max?: number;
  /** For dialects with positional arguments: it can only be given by position, or by name too. */
  readonly positional?: "only" | "also";
  /** Other names, each with the type that it takes. */
  readonly aliases?: Readonly<Record<string, Type>>;
  /** The parameters that cannot be given beside this one. */
  readonly excludes?: readonly string[];
  /** A value of another type is refused, whatever the language could convert. */
  readonly exact?: boolean;
  /** Tests a value of the right type and gives its normal form, or throws a `Failure`. `check` tries it on literals. */
  refine?(value: T): T;
  /** A warning about a literal that is valid but probably not meant. */
  lint?(value: T): Remark | undefined;
}

export type ActionParameters = Readonly<Record<string, ActionParameter>>;

export type Arguments = Readonly<Record<string, Value>>;

export type ArgumentsOf<Params extends ActionParameters> = {
  readonly [K in keyof Params]: ValueOf<Params[K]["type"]> | (Params[K] extends { default: null } ? null : never);
};

/** What an effect touches. `files` and `environment` only look. */
export type EffectKind =
  | "process"
  | "files"
  | "environment"
  | "desktop"
  | "notice"
  | "network"
  | "chain"
  | "code"
  | "interaction"
  | "state";

/** A secret that an action reads by itself, whatever its arguments name. */
export interface SecretNeed {
  readonly name: string;
  readonly keys: readonly string[];
  readonly optionalKeys?: readonly string[];
  /** The whole secret may be unset. */
  readonly optional?: boolean;
}

interface ActionBase<Params extends ActionParameters> {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  readonly params: Params;
  /** Optional parameters of which at least one must be given. */
  readonly needsOneOf?: readonly string[];
  /** Further facts for `wflow actions`, such as its author and its file. */
  readonly about?: Readonly<Record<string, string>>;
  /** What `check` says wherever it is used. */
  readonly remark?: Remark | undefined;
  /** Takes any arguments, untested, as its parameters are not known. */
  readonly open?: boolean;
  /** Why it cannot run here, and the way out. `check` reports it, and a dry run goes past it. */
  readonly unavailable?: { readonly message: string; readonly hint: string };
  readonly secrets?: readonly SecretNeed[];
  /** The result's type, or how it follows from those of the arguments. */
  readonly returns?: Type | ((args: ReadonlyMap<string, Type>) => Type);
  /** The arguments that a trace shows first, without their names. */
  readonly headline?: readonly string[];
  /** Milliseconds for one attempt, in dialects where the action decides that unless its step does. */
  readonly timeout?: number;
  /** The same, where that depends on what `check` knows of the step. */
  timeoutIn?(surroundings: Surroundings): number;
  /** For `check`, in dialects with resources. It gets the arguments that are given; an `Unknown` stands for the rest. */
  review?(given: Arguments, surroundings: Surroundings): readonly Finding[];
  /**
   * For a run, in the same dialects: the arguments as the trace shows them and the body gets them, before defaults are
   * filled in. In a dry run they may hold unknowns. Throws a `Failure`.
   */
  resolve?(given: Arguments, surroundings: Surroundings): Arguments;
}

/** Computes its result from its arguments alone, so a dry run runs it too. */
export interface PureAction<Params extends ActionParameters = ActionParameters> extends ActionBase<Params> {
  readonly kind: "pure";
  /** It only moves its arguments about, so it can run on ones that hold unknowns. */
  readonly takesUnknowns?: boolean;
  run(args: ArgumentsOf<Params>): Value;
}

/** Touches the world. It is reached only through `Effects.perform`. */
export interface EffectAction<Params extends ActionParameters = ActionParameters> extends ActionBase<Params> {
  readonly kind: "effect";
  readonly effect: EffectKind;
  /** Whether it may send a transaction, for all that `check` knows of the step. */
  maySend?(surroundings: Surroundings): boolean;
  perform(args: ArgumentsOf<Params>, context: EffectContext): Awaitable<Value>;
}

/** What a composite action may ask of the runtime. */
export interface Steering {
  /** Milliseconds since the epoch. A resumed run is told the same again. */
  now(): number;
  wait(milliseconds: number): Awaitable<void>;
  perform(action: EffectAction, args: Arguments): Awaitable<Value>;
}

/** Pure in itself, but it waits or performs effects. A dry run runs it, and the door holds those back. */
export interface CompositeAction<Params extends ActionParameters = ActionParameters> extends ActionBase<Params> {
  readonly kind: "composite";
  /** Whether it neither waits nor performs, given a way to read those of its arguments that are literal. */
  isPureWith?(argument: (name: string) => Value | undefined): boolean;
  run(args: ArgumentsOf<Params>, steering: Steering): Awaitable<Value>;
}

/** Steers the run itself, so it has no body: the runtime does what its role says. */
export interface ControlAction extends ActionBase<ActionParameters> {
  readonly kind: "control";
  readonly role: Role;
}

/** Other actions in a row. Their arguments and the result read `inputs` and `template-steps`. */
export interface TemplateAction extends ActionBase<ActionParameters> {
  readonly kind: "template";
  readonly steps: readonly CallStep[];
  readonly result: Expression;
}

/** One action or step. The checker, the runtime, the trace and the reference all read this. */
export type ActionDefinition = PureAction | EffectAction | CompositeAction | ControlAction | TemplateAction;

/** These three type the body's arguments from the declared parameters. */
export function pureAction<const P extends ActionParameters>(action: Omit<PureAction<P>, "kind">): PureAction {
  return { kind: "pure", ...action } as PureAction;
}

export function effectAction<const P extends ActionParameters>(action: Omit<EffectAction<P>, "kind">): EffectAction {
  return { kind: "effect", ...action } as EffectAction;
}

export function compositeAction<const P extends ActionParameters>(
  action: Omit<CompositeAction<P>, "kind">,
): CompositeAction {
  return { kind: "composite", ...action } as CompositeAction;
}
