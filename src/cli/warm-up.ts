import v8 from "node:v8";
import { createHost } from "../host/host.ts";
import { loadFile } from "../loader/load.ts";
import type { Host } from "../model/host.ts";
import { RealEffects } from "../runtime/effects/real.ts";
import { prepare } from "../runtime/prepare.ts";
import type { Files } from "../source/files.ts";
import { Source } from "../source/source.ts";
import { rehearseStoredRun } from "../store/rehearsal.ts";
import { Masker } from "../value/mask.ts";
import { createProgram } from "./program.ts";

const SAMPLES: Readonly<Record<string, string>> = {
  "warm.kdl": `// A comment.
workflow "Warm" {
    vars { name "world" }
    shell "echo {{name}}" as=said timeout="1s"
    when env=CI { repeat 2 { key ctrl+l } }
}
`,
  "warm.yaml": `title: Warm # A comment.
entrypoint:
  expects:
    tags: {type: "list[str]", default: []}
actions:
  - ref: first
    action: core.transform.reshape
    args:
      value: 'n=\${{ FN.length(TRIGGER.tags[*]) * 2 + (1 if "a" in TRIGGER.tags else 0) }}'
  - ref: second
    action: core.transform.reshape
    depends_on: [first]
    run_if: \${{ ACTIONS.first.result != None && True }}
    args: {value: 1}
returns: \${{ ACTIONS.second.result }}
`,
  "warm-keyless.yaml": `name: Warm
trigger: {type: manual}
variables:
  LIMIT: 5
steps:
  over:
    type: condition
    if: \${{ length(trigger.tags) * 2 > $LIMIT }}
`,
};

/**
 * V8 compiles a function at its first call, and the snapshot keeps all the bytecode. So that of the code which has only
 * set things up is dropped, and then the code that most commands need is called.
 */
export async function warmUp(): Promise<void> {
  dropBytecode();
  parseArguments();
  await withNewestBuiltIns(runSamples);
  await runCommand();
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
  program.parse(["run", "warm.kdl", "--no-store"], { from: "user" });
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
  const files: Files = { read: (file) => new Source(file, SAMPLES[file] ?? ""), identify: (file) => file };
  const host: Host = {
    ...createHost(),
    shell: { run: async () => ({ status: 0, signal: null }) },
    environmentVariable: () => undefined,
  };
  for (const file of Object.keys(SAMPLES)) {
    const { program } = loadFile(file, { files, overrides: new Map(), allowed: new Set() });
    if (!program) throw new Error(`the sample ${file} no longer loads`);
    // An id of the run's own would leave random bytes in the snapshot, for every process to use again.
    const options = { payload: { tags: ["a"] }, effects: new RealEffects(host), facts: { id: "warm" } };
    // V8 adds its newest built-ins only once a snapshot is restored, so a run may stop early here. That does no harm.
    await Promise.allSettled([Promise.resolve(options).then(prepare(program))]);
  }
  await rehearseStoredRun("warm.kdl", { files, overrides: new Map(), allowed: new Set() }, host);
}

/** Starting a process takes some fifty functions, most of them Node's own. Where there is no `sh`, fewer are compiled. */
async function runCommand(): Promise<void> {
  const command = { program: "sh", script: ":", variables: {}, stdout: undefined, stderr: undefined };
  const { signal } = new AbortController();
  await Promise.allSettled([createHost().shell.run({ ...command, masker: new Masker(), signal })]);
}
