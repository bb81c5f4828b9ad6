import { andThen, type Awaitable } from "../../model/awaitable.ts";
import type { Effects } from "../../model/effects.ts";
import type { Host } from "../../model/host.ts";
import type { Printing } from "../../model/host/shell.ts";
import type { Program } from "../../model/language.ts";
import type { RunOutcome } from "../../model/outcome.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import { DryEffects } from "../../runtime/effects/dry.ts";
import { RealEffects } from "../../runtime/effects/real.ts";
import { combineListeners, type Listener } from "../../runtime/events.ts";
import { prepare, type Starter } from "../../runtime/prepare.ts";
import type { Caller, RunOptions } from "../../runtime/run.ts";
import { type Callee, type ChildOptions, Subflows } from "../../runtime/subflows.ts";
import { writeJson } from "../../value/json-write.ts";
import { Masker } from "../../value/mask.ts";
import { findUnknown } from "../../value/unknown.ts";
import type { Value } from "../../value/value.ts";
import { readMocks } from "../input/mocks.ts";
import { loadOptionsOf } from "../options.ts";
import { OutputFile } from "../output-file.ts";
import { paletteFor } from "../print/palette.ts";
import { RunRecord } from "../print/record.ts";
import { traceFileListener } from "../print/trace-file.ts";
import { Trace } from "../print/trace.ts";
import { warn as printWarning } from "../print/warning.ts";
import { tell } from "../streams.ts";
import type { RunFlags } from "./flags.ts";
import type { Stored } from "./storage.ts";

export interface Launch {
  readonly payload: Value | undefined;
  readonly printing?: Printing | undefined;
  readonly listener?: Listener | undefined;
  /** By default warnings go to standard error. */
  readonly warn?: RunOptions["warn"];
}

export interface Landing {
  readonly outcome: RunOutcome;
  /** What the run gives to standard output, less its line end. */
  readonly output: string | undefined;
}

/** Starts runs of one workflow, with the door and the listeners that the options ask for. */
export class Launcher {
  readonly program: Program;
  readonly cancellation: Cancellation;
  readonly subflows: Subflows;
  readonly #flags: RunFlags;
  readonly #start: Starter;
  readonly #masker = new Masker();
  readonly #effects: () => Effects;
  readonly #traceFile: Listener | undefined;

  constructor(program: Program, flags: RunFlags, host: Host, cancellation: Cancellation, stored?: Stored) {
    this.program = program;
    this.cancellation = cancellation;
    this.#flags = flags;
    this.#start = stored?.starter((caller) => this.#listenerFor(caller)) ?? prepare(program);
    const launch = this.#launchChild.bind(this);
    this.subflows =
      stored?.subflows ?? new Subflows({ load: loadOptionsOf(flags), performs: !flags.dryRun, cancellation, launch });
    const mocks = flags.mock === undefined ? new Map<string, Value>() : readMocks(flags.mock, program);
    const real = new RealEffects(host, this.#masker);
    this.#effects = flags.dryRun ? () => new DryEffects(host, mocks) : () => real;
    const inputs = [program.workflow.source.path, flags.inputFile, flags.mock, 0];
    this.#traceFile =
      flags.traceFile === undefined
        ? undefined
        : traceFileListener(new OutputFile(flags.traceFile, inputs), flags.dryRun ?? false);
  }

  /** Whether an unstored run has read a secret, which is masked in all that later runs give. */
  get knowsSecrets(): boolean {
    return this.#masker.knowsSecrets;
  }

  launch({ payload, printing, listener, warn = printWarning }: Launch): Awaitable<Landing> {
    const { json, trace, dryRun } = this.#flags;
    const record = json ? new RunRecord() : undefined;
    const isHeard = json || trace || dryRun || listener || this.#traceFile;
    const started = this.#start({
      payload,
      effects: this.#effects(),
      cancellation: this.cancellation,
      subflows: this.subflows,
      warn,
      printing: json ? { ...printing, intoResults: true } : printing,
      listener: isHeard
        ? combineListeners(record?.hear.bind(record), this.#trace(), this.#traceFile, listener)
        : undefined,
    });
    return andThen(started, (outcome) => ({
      outcome,
      output: record ? record.text(outcome) : this.#resultText(outcome),
    }));
  }

  #launchChild({ start }: Callee, options: ChildOptions): Awaitable<RunOutcome> {
    return start({ ...options, listener: this.#listenerFor(options.caller) });
  }

  #listenerFor(caller: Caller): Listener | undefined {
    return combineListeners(this.#trace(caller), this.#traceFile);
  }

  #trace(caller?: Caller): Listener | undefined {
    const { trace: showsAll = false, dryRun: isDry = false } = this.#flags;
    const printsResult = this.program.language.prints === "result";
    const trace =
      showsAll || isDry
        ? new Trace({ isDry, showsAll, printsResult, palette: paletteFor("stderr"), write: tell, caller })
        : undefined;
    return trace?.hear.bind(trace);
  }

  #resultText({ status, result }: RunOutcome): string | undefined {
    if (status !== "succeeded" || this.program.language.prints !== "result") return undefined;
    return this.#flags.dryRun && findUnknown(result) ? undefined : writeJson(result);
  }
}
