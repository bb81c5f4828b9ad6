import { spawn } from "node:child_process";
import { once } from "node:events";
import { codeOf, Failure, reasonOf } from "../../source/errors.ts";
import { OWN_GROUP } from "../processes.ts";

/** How to get each program that does not come with its system. */
const SOURCES: Readonly<Record<string, string>> = {
  "notify-send": "install the package `libnotify-bin` (`libnotify` outside Debian and Ubuntu)",
  "wl-copy": "install the package `wl-clipboard`",
  wdotool: "install wdotool, as with `cargo install wdotool`",
};

export const howToInstall = (program: string): string => SOURCES[program] ?? `install the package \`${program}\``;

export class MissingTool extends Failure {}

export interface ToolOptions {
  readonly env?: Readonly<Record<string, string>>;
  /** It leaves a child behind that would keep our pipes open, so its output is not read. */
  readonly lingers?: boolean;
  readonly timeout?: number;
}

interface ToolExit {
  readonly status: number | null;
  readonly output: string;
  /** Undefined when it succeeded. */
  readonly failure: Failure | undefined;
}

export interface StartedTool {
  /** Rejects when the program cannot be started. */
  readonly exited: Promise<ToolExit>;
  endInput(text?: string): void;
}

/** Starts a program with no shell. It has its own process group, so that a Ctrl-C cannot stop it with a key down. */
export function startTool(program: string, args: readonly string[], options: ToolOptions = {}): StartedTool {
  let endInput: StartedTool["endInput"] = () => {};
  const run = async (): Promise<ToolExit> => {
    const outputs = options.lingers ? "ignore" : "pipe";
    const child = spawn(program, args, {
      env: { ...process.env, ...options.env },
      stdio: ["pipe", outputs, outputs],
      ...OWN_GROUP,
      windowsHide: true,
      timeout: options.timeout,
    });
    // One that ends without reading its input says why in its status.
    child.stdin?.on("error", () => {});
    endInput = (text = "") => void child.stdin?.end(text);
    let output = "";
    let complaint = "";
    child.stdout?.setEncoding("utf8").on("data", (text) => (output += text));
    child.stderr?.setEncoding("utf8").on("data", (text) => (complaint += text));
    await once(child, options.lingers ? "exit" : "close");
    const status = child.exitCode;
    const reason = complaint.trim().split("\n").at(-1) || (child.signalCode ?? `status ${status}`);
    return { status, output, failure: status === 0 ? undefined : new Failure(`\`${program}\` failed: ${reason}`) };
  };
  const exited = run().catch((error: unknown) => {
    if (codeOf(error) !== "ENOENT") throw new Failure(`cannot start \`${program}\`: ${reasonOf(error)}`);
    throw new MissingTool(`this needs the program \`${program}\``, { hint: howToInstall(program) });
  });
  return { exited, endInput };
}

/** Gives a started program its input, and waits for it to succeed. */
export async function finishTool(tool: StartedTool, input?: string): Promise<string> {
  tool.endInput(input);
  const { output, failure } = await tool.exited;
  if (failure) throw failure;
  return output;
}

export const runTool = (
  program: string,
  args: readonly string[],
  options: ToolOptions & { readonly input?: string } = {},
): Promise<string> => finishTool(startTool(program, args, options), options.input);
