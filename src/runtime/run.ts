import type { Evaluations } from "../model/declared.ts";
import type { Effects } from "../model/effects.ts";
import type { Printing } from "../model/host/shell.ts";
import type { Language, RunFacts } from "../model/language.ts";
import type { StepError } from "../model/outcome.ts";
import type { Step } from "../model/step.ts";
import type { Declarations } from "../model/surroundings.ts";
import type { Variable, Workflow } from "../model/workflow.ts";
import type { Unknown } from "../value/unknown.ts";
import type { Value } from "../value/value.ts";
import type { Cancellation } from "./cancellation.ts";
import type { Listener, RunEvent } from "./events.ts";
import type { Premise } from "./premise.ts";
import { redactEvent } from "./redacted.ts";
import { newRunId } from "./run-id.ts";
import type { Subflows } from "./subflows.ts";

/** How a subflow or an error handler came to run. */
export interface Caller {
  readonly kind: "waited" | "detached" | "handler";
  readonly runId: string;
  readonly address: string;
  /** From 1. */
  readonly depth: number;
  readonly callee: Workflow;
  /** Whether the run's events go without their values, as the call has `mask_output`. */
  readonly hides?: boolean | undefined;
  /** How the calling run came to run. */
  readonly outer: Caller | undefined;
}

export interface RunOptions {
  /** Undefined when there is none, which is not the same as null. */
  readonly payload?: Value | undefined;
  readonly effects: Effects;
  readonly listener?: Listener | undefined;
  readonly printing?: Printing | undefined;
  /** Stops the run from outside. */
  readonly cancellation?: Cancellation | undefined;
  /** Milliseconds, in place of the workflow's own limit. */
  readonly timeout?: number | undefined;
  /** When that limit is up, if it did not start just now. */
  readonly deadline?: number | undefined;
  /** A resumed or a triggered run brings its own. */
  readonly facts?: Partial<RunFacts> | undefined;
  /** Without it, a step that calls a workflow fails. */
  readonly subflows?: Subflows | undefined;
  /** Hears of each failure that fails no run: a stream's, a detached subflow's, an error handler's. */
  readonly warn?: ((error: StepError, where: string) => void) | undefined;
  /** For coverage: hears how each guard comes out, when that is known. */
  readonly hearGuard?: ((step: Step, holds: boolean, premise: Premise | undefined) => void) | undefined;
  readonly caller?: Caller | undefined;
  /** In a dry run: why this run may or may not be started. */
  readonly premise?: Premise | undefined;
}

/** What a run takes from its workflow. */
export type Setting = Pick<Workflow, "variables" | "environment" | "declarations">;

/** The state of one run that all its steps share. */
export class Run {
  readonly options: RunOptions;
  readonly language: Language;
  readonly effects: Effects;
  readonly givesUnknowns: boolean;
  readonly printing: Printing;
  readonly environment: string;
  readonly declarations: Declarations | undefined;
  /** Undefined when nobody listens, so `run.emit?.(...)` builds nothing. */
  readonly emit: ((event: RunEvent) => void) | undefined;
  /** Failures that let the run go on, and fail it at its end. */
  readonly deferredErrors: StepError[] = [];
  payload: Value = null;

  evaluations: Evaluations | undefined;
  /** What expressions have asked of the world: by address, then by question. */
  answers: Map<string, Map<string, Value>> | undefined;
  /** In a dry run: the first unknown on which a step might have failed. */
  doubt: Unknown | undefined;
  /** Replaced, never changed, so that runs share the workflow's own until a step captures. */
  variables: ReadonlyMap<string, Variable>;
  readonly #given: Partial<RunFacts> | undefined;
  readonly #startedAt = Date.now();
  #id: string | undefined;
  #description: Value | undefined;

  constructor(language: Language, { variables, environment, declarations }: Setting, options: RunOptions) {
    const { effects, listener, printing = {}, facts } = options;
    this.options = options;
    this.language = language;
    this.effects = effects;
    this.givesUnknowns = effects.givesUnknowns;
    this.printing = printing;
    this.environment = facts?.environment ?? environment;
    this.emit = listener && ((event) => listener(options.caller?.hides ? redactEvent(event) : event, this.id));
    this.declarations = declarations;
    this.variables = variables;
    this.#given = facts;
  }

  get id(): string {
    return (this.#id ??= this.#given?.id ?? newRunId());
  }

  get facts(): RunFacts {
    return {
      trigger: "manual",
      startedAt: this.#startedAt,
      ...this.#given,
      id: this.id,
      environment: this.environment,
    };
  }

  /** The value of the `run` root. */
  get description(): Value {
    return (this.#description ??= this.language.describeRun?.(this.facts) ?? null);
  }

  /** A value as a step or the run hands it on. */
  resultOf(value: Value): Value {
    return this.effects.masker.value(this.language.toResult?.(value) ?? value);
  }

  capture(name: string, value: Value): void {
    this.variables = new Map(this.variables).set(name, { value, origin: "capture" });
  }
}
