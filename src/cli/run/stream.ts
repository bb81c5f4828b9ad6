import { andThen, type Awaitable } from "../../model/awaitable.ts";
import type { Printing } from "../../model/host/shell.ts";
import { Cancellation, Cancelled } from "../../runtime/cancellation.ts";
import { effectKindsOf } from "../../runtime/survey.ts";
import { Failure } from "../../source/errors.ts";
import { formatCount } from "../../source/limits.ts";
import { notJsonFault, PayloadSplitter, type PayloadText } from "../../source/payload-splitter.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { maxValueBytes } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";
import { chunksOfInput } from "../input/standard-input.ts";
import { EXIT, OutputClosed, setExitStatus } from "../lifetime.ts";
import { placedErrorText } from "../print/failure.ts";
import { isTerminal, paletteFor } from "../print/palette.ts";
import { StreamProgress } from "../print/progress.ts";
import { tell } from "../streams.ts";
import type { Briefing } from "./ahead/helping.ts";
import { type Piece, withHelp } from "./ahead/team.ts";
import { BatchedOutput } from "./batched-output.ts";
import type { RunFlags } from "./flags.ts";
import type { Launcher } from "./launcher.ts";
import { Rejects } from "./rejects.ts";
import { SteadyHeap } from "./steady-heap.ts";
import { Turns } from "./turns.ts";

const USUAL_CONCURRENCY = 16;
const MAX_DETACHED = 256;

interface LineResult {
  readonly payload: PayloadText & { kind: "text" | "bad" };
  readonly output: string | undefined;
  /** Empty when the line's run succeeded. */
  readonly faults: readonly string[];
}

/** Starts a run for each payload on standard input. */
export class StreamRun {
  readonly #launcher: Launcher;
  readonly #flags: RunFlags;
  readonly #splitter = new PayloadSplitter(maxValueBytes());
  readonly #heap = new SteadyHeap();
  readonly #output: BatchedOutput;
  readonly #rejects: Rejects | undefined;
  readonly #turns: Turns<LineResult>;
  readonly #relaysOutput: boolean;
  readonly #isQuiet: boolean;
  /** Cancelled once no more runs should start. */
  readonly #intake: Cancellation;
  #progress: StreamProgress | undefined;
  #delivered = 0;
  #failures = 0;

  constructor(launcher: Launcher, flags: RunFlags) {
    const { program, cancellation } = launcher;
    const kinds = effectKindsOf(program);
    const isTraced = flags.trace || flags.dryRun;
    const concurrency = kinds.has("desktop")
      ? 1
      : (flags.concurrency ?? (kinds.has("process") || isTraced ? 1 : USUAL_CONCURRENCY));
    this.#launcher = launcher;
    this.#flags = flags;
    this.#intake = new Cancellation(cancellation);
    this.#output = new BatchedOutput(cancellation.signal);
    this.#rejects =
      flags.rejects === undefined
        ? undefined
        : new Rejects(flags.rejects, program.workflow.source.path, this.#splitter);
    this.#turns = new Turns(concurrency, !flags.unordered, (result) => this.#deliver(result));
    this.#relaysOutput = kinds.has("process") && concurrency > 1 && !flags.unordered;
    this.#isQuiet = !isTraced && !kinds.has("process") && !kinds.has("notice");
  }

  /** Gives the exit status. With a briefing, other processes may help. */
  async run(briefing: Briefing | undefined): Promise<number> {
    if (this.#isQuiet && isTerminal("stderr") && !isTerminal("stdout")) this.#progress = await StreamProgress.create();
    try {
      for await (const pieces of this.#input(briefing)) {
        for (const piece of pieces) await this.#takePiece(piece);
        this.#output.flush();
        await this.#output.drained();
        this.#progress?.show(this.#delivered, this.#failures);
        if (this.#isStopping) break;
      }
      if (!this.#isStopping) await this.#take(this.#splitter.end());
      await this.#turns.allDelivered();
    } finally {
      this.#output.flush();
      this.#progress?.stop();
    }
    if (!this.#launcher.cancellation.reason) this.#summarise();
    return this.#failures > 0 ? EXIT.runFailed : EXIT.ok;
  }

  get #isStopping(): boolean {
    return this.#intake.reason !== undefined;
  }

  async *#input(briefing: Briefing | undefined): AsyncGenerator<readonly Piece[]> {
    const chunks = chunksOfInput(this.#intake.signal);
    if (briefing) yield* withHelp(chunks, this.#launcher, briefing);
    else for await (const bytes of chunks) yield [{ bytes }];
  }

  async #takePiece({ bytes, done }: Piece): Promise<void> {
    if (done) await this.#turns.allDelivered();
    // A helper has masked nothing.
    if (!done || this.#isStopping || this.#launcher.knowsSecrets || !this.#splitter.passOver(done.lines))
      return this.#take(this.#splitter.push(bytes));
    this.#count(done.lines);
    this.#output.addLine(done.output);
  }

  async #take(payloads: readonly PayloadText[]): Promise<void> {
    for (const payload of payloads) {
      if (this.#turns.isFull) await this.#turns.room();
      if (this.#launcher.subflows.detachedCount > MAX_DETACHED) await this.#launcher.subflows.settle(MAX_DETACHED);
      if (this.#output.isBackedUp) await this.#output.drained();
      if (payload.kind === "more") {
        await this.#turns.allDelivered();
        this.#rejects?.keep(payload);
      } else if (this.#isStopping) return;
      else this.#turns.add(this.#start(payload));
    }
  }

  #start(payload: LineResult["payload"]): Awaitable<LineResult> {
    if (payload.kind === "bad") return this.#ended(payload, undefined, [payload.fault]);
    let value: Value;
    try {
      value = this.#launcher.program.language.readJson(payload.text);
    } catch (error) {
      if (error instanceof Failure) return this.#ended(payload, undefined, [notJsonFault(payload.text, error)]);
      throw error;
    }
    if (this.#flags.trace || this.#flags.dryRun) tell(paletteFor("stderr").underline(`line ${payload.line}`));
    const landing = this.#launcher.launch({
      payload: value,
      printing: this.#relaysOutput ? this.#inTurn() : undefined,
    });
    return andThen(landing, ({ outcome, output }) => this.#ended(payload, output, outcome.errors.map(placedErrorText)));
  }

  /** What a run's steps print waits, in the pipe, until the runs before it have printed theirs. */
  #inTurn(): Printing {
    const { reached } = this.#turns.next;
    return { stdout: (chunk) => reached.then(() => this.#output.addBytes(chunk)) };
  }

  #ended(payload: LineResult["payload"], output: string | undefined, faults: readonly string[]): LineResult {
    if (faults.length > 0 && this.#flags.failFast) this.#intake.cancel(new Cancelled("a line failed"));
    return { payload, output, faults };
  }

  #count(payloads: number): void {
    this.#delivered += payloads;
    this.#heap.count(payloads);
  }

  #deliver({ payload, output, faults }: LineResult): void {
    this.#count(1);
    if (output !== undefined) this.#output.addLine(output);
    if (faults.length === 0) return;
    this.#failures++;
    this.#rejects?.keep(payload);
    if (this.#launcher.cancellation.reason instanceof OutputClosed) return;
    setExitStatus(EXIT.runFailed);
    this.#output.flush();
    for (const fault of faults) tell(`${paletteFor("stderr").red(`line ${payload.line}:`)} ${printableLine(fault)}`);
  }

  #summarise(): void {
    if (this.#delivered === 0)
      return tell("wflow: standard input has no lines, so nothing was run; --no-stdin runs once with no payload");
    if (this.#failures === 0) return;
    const kept = this.#flags.rejects === undefined ? "" : `; see ${printableLine(this.#flags.rejects)}`;
    tell(`wflow: ${formatCount(this.#failures)} of ${formatCount(this.#delivered)} payloads failed${kept}`);
  }
}
