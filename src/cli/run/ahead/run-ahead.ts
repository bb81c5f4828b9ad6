import { isUtf8 } from "node:buffer";
import { callsOf } from "../../../loader/callees.ts";
import { andThen, type Awaitable } from "../../../model/awaitable.ts";
import type { Program } from "../../../model/language.ts";
import { expressionsIn, secretsReadBy } from "../../../model/workflow.ts";
import { Failure, tryOrFailure } from "../../../source/errors.ts";
import { reachesOut } from "../../../store/runs/needs.ts";
import { maxValueBytes } from "../../../value/size.ts";
import type { RunFlags } from "../flags.ts";
import type { Launcher } from "../launcher.ts";

/** Some lines in a row. A run that has more to say than its result is left, to be run again and heard in its turn. */
export interface Stretch {
  readonly lines: number;
  /** All that they print, less the last line end; undefined when they are left. */
  readonly output: string | undefined;
}

/** Once a batch has given this much, the rest of it is left, as small payloads may have huge results. */
const MAX_CHARACTERS = 1_000_000;
/** So it is after this many stretches: a line that is left, as all those of pretty-printed JSON are, costs double. */
const MAX_STRETCHES = 64;

/** Whether a run leaves no mark but its output, so that it may be done early, in any process, or twice. */
export function canRunAhead(program: Program, { trace, traceFile, dryRun }: RunFlags): boolean {
  const { workflow, language } = program;
  if (trace || dryRun || traceFile !== undefined || language.prints !== "result") return false;
  if (reachesOut(program) || callsOf(program).length > 0 || secretsReadBy(workflow).length > 0) return false;
  return !expressionsIn(workflow).some((each) => each.kind === "call" && language.functions.get(each.name.text)?.asks);
}

/**
 * Runs whole lines of UTF-8. Any after the last stretch are left too. So are all from the first that reads a secret,
 * as one process must know every secret that a result may hold.
 */
export async function runAhead(launcher: Launcher, bytes: Buffer): Promise<Stretch[]> {
  if (launcher.knowsSecrets || bytes.length > maxValueBytes() || !isUtf8(bytes)) return [];
  const stretches: Stretch[] = [];
  let outputs: string[] = [];
  let characters = 0;
  const endStretch = (): void => {
    if (outputs.length > 0) stretches.push({ lines: outputs.length, output: outputs.join("\n") });
    outputs = [];
  };
  for (const line of bytes.toString().split("\n").slice(0, -1)) {
    if (characters > MAX_CHARACTERS || stretches.length > MAX_STRETCHES || launcher.cancellation.reason) break;
    const running = outputOf(launcher, line);
    const output = running instanceof Promise ? await running : running;
    if (launcher.knowsSecrets) break;
    if (output === undefined) {
      endStretch();
      stretches.push({ lines: 1, output });
    } else {
      outputs.push(output);
      characters += output.length;
    }
  }
  endStretch();
  return stretches;
}

function outputOf(launcher: Launcher, line: string): Awaitable<string | undefined> {
  const payload = tryOrFailure(() => launcher.program.language.readJson(line));
  if (payload instanceof Failure) return undefined;
  let hasWarned = false;
  const landing = launcher.launch({ payload, warn: () => void (hasWarned = true) });
  return andThen(landing, ({ outcome, output }) => (hasWarned || outcome.errors.length > 0 ? undefined : output));
}
