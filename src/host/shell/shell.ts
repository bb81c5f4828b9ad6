import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import os from "node:os";
import type { ShellExit, ShellRequest } from "../../model/host/shell.ts";
import { codeOf, Failure, reasonOf } from "../../source/errors.ts";
import { endGroup, OWN_GROUP } from "../processes.ts";
import { Relay } from "./relay.ts";

export async function runShell(request: ShellRequest): Promise<ShellExit> {
  const { stdout, stderr, signal } = request;
  signal.throwIfAborted();
  const child = await start(request);
  let stopping: Promise<never> | undefined;
  const stop = (reason: unknown): void => {
    stopping ??= endGroup(child.pid ?? Number.NaN).then(() => Promise.reject(reason));
    stopping.catch(() => {});
  };
  const abort = (): void => stop(signal.reason);
  const exited = once(child, "exit");
  signal.addEventListener("abort", abort);
  if (signal.aborted) abort();
  const relays = [
    stdout && child.stdout && new Relay(child.stdout, stdout, stop),
    stderr && child.stderr && new Relay(child.stderr, stderr, stop),
  ];

  await exited;
  signal.removeEventListener("abort", abort);
  await Promise.all(relays.map((relay) => relay?.finish()));
  await stopping;
  const exit = { status: child.exitCode, signal: child.signalCode };
  if (!stdout && diedOfClosedPipe(exit)) await probeStandardOutput();
  return exit;
}

async function start({ program, script, variables, stdout, stderr }: ShellRequest): Promise<ChildProcess> {
  try {
    const child = spawn(program, ["-c", script], {
      env: { ...process.env, ...variables },
      stdio: ["ignore", stdout ? "pipe" : "inherit", stderr ? "pipe" : "inherit"],
      ...OWN_GROUP,
    });
    if (child.pid === undefined) await once(child, "spawn");
    return child;
  } catch (error) {
    if (codeOf(error) === "E2BIG") throw new Failure("the command and its values are too long to hand to a program");
    throw new Failure(`cannot start \`${program}\`: ${reasonOf(error)}`, {
      hint: "`with` names the program; the default is $SHELL",
    });
  }
}

const diedOfClosedPipe = ({ status, signal }: ShellExit): boolean =>
  signal === "SIGPIPE" || status === 128 + os.constants.signals.SIGPIPE;

/** The pipe that broke may be ours, as in `| head -1`. Only a write can tell, and its error then ends us quietly. */
async function probeStandardOutput(): Promise<void> {
  if (!process.stdout.isTTY) await new Promise((resolve) => process.stdout.write("\n", () => setImmediate(resolve)));
}
