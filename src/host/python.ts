import path from "node:path";
import type { Python, PythonCall, PythonFunction } from "../model/host/python.ts";
import { resultIn } from "../model/host/worker.ts";
import { codeOf, Failure, reasonOf } from "../source/errors.ts";
import { MEBIBYTE } from "../source/limits.ts";
import { readJson } from "../value/json-read.ts";
import { writeJson } from "../value/json-write.ts";
import type { PlainDict, Value } from "../value/value.ts";
import { readAsset } from "./assets.ts";
import { WorkerPools } from "./workers/pool.ts";
import type { WorkerKind } from "./workers/worker.ts";

const MODULES = ["worker", "values", "shims"];
const MOST_PRINTED = MEBIBYTE;

/** The key of the pool for scripts. Each integrations folder has its own, as their modules may share names. */
const NO_FOLDER = "";

/** As `describe` in `assets/worker.py` writes it. */
interface Fault {
  readonly error: string;
  readonly file?: string | null;
  readonly line?: number | null;
  readonly missing_module?: string | null;
  readonly spent?: boolean;
}

export function createPython(): Python & { close(): Promise<void> } {
  const pools = new WorkerPools(workerFor);

  async function send(folder: string, request: PlainDict, call: Partial<PythonCall>, timeout?: number): Promise<Value> {
    const { args = {}, variables = {}, signal, onPrinted } = call;
    const printed: Buffer[] = [];
    let size = 0;
    const keep = (chunk: Buffer): void => {
      size += chunk.length;
      if (size <= MOST_PRINTED) printed.push(chunk);
    };
    const exchange = {
      request: writeJson({ ...request, args, variables }),
      signal,
      timeout,
      output: onPrinted && keep,
    };
    try {
      return await pools.for(folder).call(exchange, readReply);
    } finally {
      if (printed.length > 0) onPrinted?.(Buffer.concat(printed).toString());
    }
  }

  const sendAbout = (target: PythonFunction, request: PlainDict, call: Partial<PythonCall>): Promise<Value> =>
    send(target.folder, { ...request, ...target }, call);

  return {
    runScript: (script, entry, timeout, call) => send(NO_FOLDER, { kind: "script", script, entry }, call, timeout),
    runFunction: (target, datetimes, call) => sendAbout(target, { kind: "function", datetimes }, call),
    secretsOf: (target, signal) => sendAbout(target, { kind: "secrets" }, { signal }),
    close: () => pools.close(),
  };
}

function workerFor(folder: string): WorkerKind {
  const sourceOf = (name: string): string => readAsset(`${name}.py`).toString();
  return {
    noun: "Python",
    program: "python3",
    // Unbuffered, in UTF-8 whatever the locale, and leaving no `__pycache__` among the user's files.
    args: ["-u", "-B", "-X", "utf8", "-c", sourceOf("boot")],
    greeting: JSON.stringify({ folder, sources: Object.fromEntries(MODULES.map((name) => [name, sourceOf(name)])) }),
    cannotStart: (error) =>
      codeOf(error) === "ENOENT"
        ? new Failure("this action needs `python3`, which is not on the PATH", { hint: "install Python 3" })
        : new Failure(`cannot start \`python3\`: ${reasonOf(error)}`),
  };
}

function readReply(reply: string, retire: () => void): Value {
  const result = resultIn(reply);
  if (result !== undefined) return readJson(result);
  const { error, file, line, missing_module: missing, spent } = JSON.parse(reply) as Fault;
  if (spent) retire();
  const place = line ? ` (line ${line} of ${file ? path.relative(".", file) : "the script"})` : "";
  const hint = missing ? `wflow installs nothing: give \`${missing}\` to the \`python3\` on the PATH` : undefined;
  throw new Failure(error + place, { hint });
}
