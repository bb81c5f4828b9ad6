import { createHost } from "../../src/host/host.ts";
import { loadFile } from "../../src/loader/load.ts";
import type { EffectRequest } from "../../src/model/effects.ts";
import type { Question } from "../../src/model/host/interactions.ts";
import { Cancellation } from "../../src/runtime/cancellation.ts";
import { DryEffects } from "../../src/runtime/effects/dry.ts";
import { RealEffects } from "../../src/runtime/effects/real.ts";
import type { StepDecided } from "../../src/runtime/events.ts";
import { prepare } from "../../src/runtime/prepare.ts";
import { Subflows } from "../../src/runtime/subflows.ts";
import { Failure } from "../../src/source/errors.ts";
import type { Files } from "../../src/source/files.ts";
import { Source } from "../../src/source/source.ts";
import { writeJson } from "../../src/value/json-write.ts";
import type { Value } from "../../src/value/value.ts";

/** Builders of actions, and a way to run them in this process on a clock that takes no time. */

export type Action = { ref: string; action: string; depends_on?: string[] } & Record<string, unknown>;
export type Definition = { actions: Action[] } & Record<string, unknown>;
type More = Record<string, unknown>;

export const x = (expression: string) => `\${{ ${expression} }}`;
export const resultOf = (ref: string) => x(`ACTIONS.${ref}.result`);

/** `line` is a ref and then its edges: `"notify < lookup lookup.error"`. */
export function action(name: string, line: string, args: More, more: More = {}): Action {
  const [ref = "", edges] = line.split(" < ");
  return { ref, action: name, depends_on: edges?.split(" "), args, ...more };
}

export const value = (line: string, given: unknown = 1, more?: More) =>
  action("core.transform.reshape", line, { value: given }, more);
export const require = (line: string, conditions: unknown, more?: More) =>
  action("core.require", line, { conditions }, more);
export const scatter = (line: string, collection: unknown, more?: More) =>
  action("core.transform.scatter", line, { collection }, more);
export const gather = (line: string, items: unknown, args?: More, more?: More) =>
  action("core.transform.gather", line, { items, ...args }, more);
export const start = (line: string, more?: More) => action("core.loop.start", line, {}, more);
export const end = (line: string, condition: string, args?: More, more?: More) =>
  action("core.loop.end", line, { condition: x(condition), ...args }, more);
export const call = (line: string, args: More, more?: More) => action("core.workflow.execute", line, args, more);
/** Nothing is sent: the door below answers. */
const ORIGIN = "https://service.invalid";
export const fetch = (line: string, path: string, more?: More) =>
  action("core.http_request", line, { url: ORIGIN + path, method: "GET" }, more);

/** One action a line, so that the nth is on line n + 1. */
export function textOf({ actions, ...rest }: Definition): string {
  const others = Object.entries(rest).map(([key, item]) => `${key}: ${JSON.stringify(item)}`);
  return ["actions:", ...actions.map((each) => `  - ${JSON.stringify(each)}`), ...others].join("\n");
}

export interface Setting {
  payload?: Value;
  /** Other workflows, by file name. */
  files?: Record<string, Definition | string>;
  vars?: Record<string, string>;
  /** Makes it a dry run. */
  mocks?: Record<string, Value>;
  /** Stands behind the door for each request. `count` is how often that URL has been asked for, from 1. */
  answer?: (url: string, count: number) => Value;
  reply?: (question: Question) => Value;
}

function optionsFor(definition: Definition, { files = {}, vars = {} }: Setting) {
  const sources = Object.entries({ "wf.yaml": definition, ...files }).map(
    ([file, each]) => new Source(file, typeof each === "string" ? each : textOf(each)),
  );
  const inMemory: Files = {
    identify: (file) => file,
    read: (file) => sources.find(({ path }) => path === file) as Source,
    sourcesIn: (folder) => (folder === "." ? sources : []),
  };
  return { files: inMemory, overrides: new Map(Object.entries(vars)), allowed: new Set<string>() };
}

/** Each diagnostic as `line code`. */
export const faultsOf = (definition: Definition, setting: Setting = {}) =>
  loadFile("wf.yaml", optionsFor(definition, setting)).diagnostics.map(
    ({ span, code }) => `${span.source.lineAt(span.start)} ${code}`,
  );

/** Waits end in the order of their times, as soon as there is nothing else to do. */
class InstantEffects extends RealEffects {
  now = 0;
  /** Each as `time url`. */
  readonly requests: string[] = [];
  readonly #setting: Setting;
  readonly #counts = new Map<string, number>();
  #waits: { until: number; resolve: () => void }[] = [];

  constructor(setting: Setting) {
    super(createHost());
    this.#setting = setting;
  }

  override async perform({ action: { name }, args, runId }: EffectRequest): Promise<Value> {
    if (name === "interaction") return this.#setting.reply?.({ ...args, runId } as Question) ?? null;
    const url = String(args["url"]).slice(ORIGIN.length);
    this.requests.push(`${Math.round(this.now / 1000)} ${url}`);
    this.#counts.set(url, (this.#counts.get(url) ?? 0) + 1);
    return this.#setting.answer?.(url, this.#counts.get(url) ?? 0) ?? null;
  }

  override wait(_address: string, milliseconds: number, signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      signal.addEventListener("abort", () => reject(signal.reason));
      if (this.#waits.push({ until: this.now + milliseconds, resolve }) === 1) setImmediate(() => this.#tick());
    });
  }

  #tick(): void {
    const [first, ...rest] = this.#waits.toSorted((a, b) => a.until - b.until);
    this.#waits = rest;
    if (rest.length > 0) setImmediate(() => this.#tick());
    this.now = first?.until ?? this.now;
    first?.resolve();
  }
}

export function refuse(message: string): never {
  throw new Failure(message);
}

export async function run(definition: Definition, setting: Setting = {}) {
  const load = optionsFor(definition, setting);
  const { program, diagnostics } = loadFile("wf.yaml", load);
  const errors = diagnostics.filter(({ severity }) => severity === "error").map(({ message }) => message);
  if (!program || errors.length > 0) throw new Error(errors.join("\n"));
  const real = new InstantEffects(setting);
  const effects = setting.mocks ? new DryEffects(createHost(), new Map(Object.entries(setting.mocks))) : real;
  const subflows = new Subflows({ load, performs: true, cancellation: new Cancellation() });
  const [decided, warnings]: [StepDecided[], string[]] = [[], []];
  const outcome = await prepare(program)({
    payload: setting.payload,
    effects,
    subflows,
    warn: ({ ref, message }, where) => warnings.push(`${where}: ${ref ?? message}`),
    listener: (event) => event.type === "step-decided" && decided.push(event),
  });
  await subflows.settle();
  return {
    status: outcome.status,
    result: JSON.parse(writeJson(outcome.result)),
    error: outcome.errors[0],
    decided,
    /** By address. */
    steps: Object.fromEntries(decided.map(({ address, outcome: { status } }) => [address, status])),
    warnings,
    requests: real.requests,
  };
}
