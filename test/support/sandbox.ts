import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const WFLOW = path.join(ROOT, "dist/wflow");

export interface Ended {
  status: number | null;
  stdout: string;
  stderr: string;
}

export interface StartOptions {
  env?: Record<string, string | undefined>;
  /** Without it there is no standard input. With "open", write to `child.stdin`. */
  stdin?: string | Buffer;
}

export interface Started {
  child: ChildProcess;
  /** What it has printed so far. */
  output: Ended;
  ended: Promise<Ended>;
}

/** A folder and a home of one test's own, in which it uses wflow as a person would. All of it ends with the test. */
export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "wflow-test-")));
  readonly folder = path.join(this.root, "work");
  readonly home = path.join(this.root, "home");
  readonly env: Record<string, string | undefined> = {
    PATH: `${path.dirname(WFLOW)}:${process.env["PATH"]}`,
    HOME: this.home,
    WFLOW_HOME: path.join(this.home, "state"),
    SHELL: "/bin/sh",
    LANG: "C.UTF-8",
    TZ: "UTC",
  };
  readonly #started: Started[] = [];

  constructor(files: Record<string, string | Buffer> = {}) {
    for (const folder of [this.folder, this.home]) fs.mkdirSync(folder);
    this.write(files);
    onTestFinished(() => this.#close());
  }

  path(file: string): string {
    return path.resolve(this.folder, file);
  }

  write(files: Record<string, string | Buffer>): void {
    for (const [file, content] of Object.entries(files)) {
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      fs.writeFileSync(this.path(file), content);
    }
  }

  read(file: string): string {
    return fs.readFileSync(this.path(file), "utf8");
  }

  has(file: string): boolean {
    return fs.existsSync(this.path(file));
  }

  wflow(args: string[], options?: StartOptions): Promise<Ended> {
    return this.start(WFLOW, args, options).ended;
  }

  /** A bash script, with `wflow` on its PATH. */
  bash(script: string, options?: StartOptions): Promise<Ended> {
    return this.start("bash", ["-c", script], options).ended;
  }

  start(program: string, args: string[], { env, stdin }: StartOptions = {}): Started {
    const stdio = [stdin === undefined ? "ignore" : "pipe", "pipe", "pipe"] as const;
    const child = spawn(program, args, {
      cwd: this.folder,
      env: { ...this.env, ...env },
      stdio: [...stdio],
      detached: true,
    });
    const output: Ended = { status: null, stdout: "", stderr: "" };
    child.stdout?.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr?.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    // A program may end without reading all that it was given.
    child.stdin?.on("error", () => {});
    if (stdin !== undefined && stdin !== "open") child.stdin?.end(stdin);
    const ended = once(child, "close").then(([status]) => {
      expect(output.stderr, "a bug reached the user").not.toMatch(/^\s+at .+:\d+:\d+\)?$|wflow: internal error/m);
      return Object.assign(output, { status });
    });
    this.#started.push({ child, output, ended });
    return { child, output, ended };
  }

  async #close(): Promise<void> {
    for (const { child } of this.#started) {
      try {
        if (child.pid) process.kill(-child.pid, "SIGKILL");
      } catch {
        // The group has already ended.
      }
      child.stdout?.destroy();
      child.stderr?.destroy();
    }
    await Promise.allSettled(this.#started.map(({ ended }) => ended));
    fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 3 });
  }
}

export const jsonLines = (text: string) =>
  text
    .split("\n")
    .filter(Boolean)
    .map((line) => JSON.parse(line));

/** Waits for something to come true. The test's own time limit ends the wait. */
export async function eventually<T>(probe: () => T | Promise<T>): Promise<NonNullable<T>> {
  for (const deadline = Date.now() + 50_000; Date.now() < deadline; await sleep(20)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`never came true: ${probe}`);
}
