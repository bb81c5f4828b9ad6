import v8 from "node:v8";
import { createHost } from "../host/host.ts";
import { loadPaths } from "../loader/discover.ts";
import type { Host } from "../model/host.ts";
import type { RunOutcome } from "../model/outcome.ts";
import { RealEffects } from "../runtime/effects/real.ts";
import { prepare } from "../runtime/prepare.ts";
import { Source } from "../source/source.ts";
import { Masker } from "../value/mask.ts";
import { openWorkflow } from "./open-workflow.ts";
import { loadOptionsOf } from "./options.ts";
import { REPORT_FORMATS } from "./print/report-formats.ts";
import { createProgram } from "./program.ts";
import { rehearseStoredRun } from "./rehearsal.ts";

/** They are in `scripts/warm-up`, where the build runs. */
const SAMPLES = ["desktop.kdl", "tracecat.yaml", "keyless.yaml"] as const;

/**
 * V8 sizes a class by its first seven objects. With fewer, and none left alive for the snapshot, it would give the
 * class no room for fields at all, and every later object would be slow to build.
 */
const ROUNDS = 8;

/**
 * V8 compiles a function at its first call, and the snapshot keeps all the bytecode. So that of the code which has only
 * set things up is dropped, and then the code that most commands need is called.
 */
export async function warmUp(): Promise<void> {
  dropBytecode();
  // What V8 has once turned into machine code, it would turn again in every process, at the first call.
  v8.setFlagsFromString("--no-sparkplug");
  for (let round = 0; round < ROUNDS; round++) {
    parseArguments();
    await withNewestBuiltIns(runSamples);
    await runCommand();
  }
  v8.setFlagsFromString("--sparkplug");
  // Node remembers when a cleared timer was due until another fires. With that in the snapshot, it would take a wake-up
  // for granted, start none for a later timer, and exit with 0 in mid-run.
  await new Promise((resolve) => setTimeout(resolve, 1));
}

function dropBytecode(): void {
  // This is the one way to ask for a full collection that needs no flag at start.
  v8.setFlagsFromString("--stress-flush-code");
  v8.queryObjects(Source);
  v8.setFlagsFromString("--no-stress-flush-code");
}

function parseArguments(): void {
  const program = createProgram();
  for (const command of program.commands) command.action(() => {});
  program.parse(["run", SAMPLES[0], "--no-store"], { from: "user" });
}

/** V8 adds these only once a snapshot is restored, so they are lent for the time of the work. */
async function withNewestBuiltIns(work: () => Promise<void>): Promise<void> {
  function getOrInsertComputed(this: Map<unknown, unknown>, key: unknown, compute: (key: unknown) => unknown): unknown {
    if (!this.has(key)) this.set(key, compute(key));
    return this.get(key);
  }
  const borrowers = [Map.prototype, WeakMap.prototype].filter((each) => !("getOrInsertComputed" in each));
  for (const each of borrowers)
    Object.defineProperty(each, "getOrInsertComputed", { value: getOrInsertComputed, configurable: true });
  await work();
  for (const each of borrowers) Reflect.deleteProperty(each, "getOrInsertComputed");
}

async function runSamples(): Promise<void> {
  const load = loadOptionsOf({});
  const host: Host = {
    ...createHost(),
    shell: { run: async () => ({ status: 0, signal: null }) },
    environmentVariable: (name) => (name === "HOME" ? "/" : undefined),
  };
  const files = loadPaths(SAMPLES, load);
  process.stdout.write(
    REPORT_FORMATS.text(
      files.flatMap(({ diagnostics }) => diagnostics),
      files.length,
    ),
  );
  for (const file of SAMPLES) {
    const program = openWorkflow(file, load, "run");
    // An id of the run's own would leave random bytes in the snapshot, for every process to use again.
    const options = { payload: { tags: ["a"] }, effects: new RealEffects(host), facts: { id: "warm" } };
    requireSuccess(file, await prepare(program)(options));
  }
  requireSuccess(SAMPLES[0], await rehearseStoredRun(SAMPLES[0], host));
}

/** A sample that stopped early would leave code uncompiled, and only a slower start would show it. */
function requireSuccess(file: string, { status, errors }: RunOutcome): void {
  if (status !== "succeeded") throw new Error(`the sample ${file} has ${status}: ${errors[0]?.message}`);
}

/** Starting a process takes some fifty functions, most of them Node's own. Where there is no `sh`, fewer are compiled. */
async function runCommand(): Promise<void> {
  const command = { program: "sh", script: ":", variables: {}, stdout: undefined, stderr: undefined };
  const { signal } = new AbortController();
  await Promise.allSettled([createHost().shell.run({ ...command, masker: new Masker(), signal })]);
}
