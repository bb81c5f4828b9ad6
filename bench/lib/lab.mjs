import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { median, upTo } from "./timing.mjs";

export const ROOT = path.resolve(import.meta.dirname, "../..");
export const WFLOW = path.join(ROOT, "dist/wflow");
export const NODE = process.execPath;

export const input = (name) => path.join(ROOT, "bench/inputs", name);
export const peer = (name) => path.join(ROOT, "bench/peers", name);

/** Ends a subject that cannot go on. The rest still run. */
export class MissingPeer extends Error {}

const isInstalled = (program) => spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;

/** Bash reports to the millisecond what a command and its children took, and leaves its own start out. */
const TIMED = 'TIMEFORMAT="%R %U %S"; time "${@:2}" <"$1" >output';

/** One subject's scratch folder, store and processes. All go when it ends. */
export class Lab {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-bench-"));
  /** No proxy, secret or setting of the caller's takes part. */
  env = { PATH: process.env.PATH, HOME: this.folder, WFLOW_HOME: this.path("state"), LANG: "C.UTF-8", TZ: "UTC" };
  #children = [];
  #clock;
  #onSkip;

  constructor({ clock, onSkip }) {
    this.#clock = clock;
    this.#onSkip = onSkip;
  }

  path(file) {
    return path.resolve(this.folder, file);
  }

  write(file, text) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.writeFileSync(this.path(file), text);
    return file;
  }

  /** Notes a comparison that is left out. */
  skip(reason) {
    this.#onSkip(reason);
  }

  has(program) {
    if (isInstalled(program)) return true;
    this.skip(`${program} is not installed`);
    return false;
  }

  need(...programs) {
    const missing = programs.filter((program) => !isInstalled(program));
    if (missing.length > 0) throw new MissingPeer(`${missing.join(" and ")} must be installed`);
  }

  /** Runs a command to its end, which must be a good one. */
  run([program, ...args], options) {
    const ended = spawnSync(program, args, { cwd: this.folder, env: this.env, encoding: "utf8", ...options });
    if (ended.status === 0) return ended;
    throw new Error(`${[program, ...args].join(" ")} failed: ${ended.error ?? ended.stdout + ended.stderr}`);
  }

  /**
   * The median milliseconds of each contender: `{ command, stdin, prints }`. They take turns, so that noise falls on all
   * alike. `prints` is the output, or a pattern for it; with `agree`, all must print the same.
   */
  race(contenders, { rounds = 3, agree = false } = {}) {
    let first;
    const times = upTo(rounds).map(() =>
      contenders.map(({ command, stdin = "/dev/null", prints }) => {
        const { stderr } = this.run(["bash", "-c", TIMED, "bash", stdin, ...command]);
        const output = fs.readFileSync(this.path("output"), "utf8");
        checkOutput(command, output, agree ? (first ??= output) : prints);
        const [wall, user, system] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
        return 1000 * (this.#clock === "cpu" ? user + system : wall);
      }),
    );
    return contenders.map((_, index) => median(times.map((round) => round[index])));
  }

  /** Starts a process that lives until `stop`, or the subject's end. */
  start([program, ...args], stdio = "ignore") {
    const child = spawn(program, args, { cwd: this.folder, env: this.env, stdio });
    this.#children.push(child);
    return child;
  }

  async stop(child) {
    if (child.kill()) await once(child, "exit");
  }

  /** Starts a server on a free port of loopback, and waits until it listens. */
  async serve(commandFor) {
    const port = await freePort();
    const child = this.start(commandFor(String(port)));
    await until(() => isListening(port), 50);
    return { child, origin: `http://127.0.0.1:${port}` };
  }

  async [Symbol.asyncDispose]() {
    for (const child of this.#children.toReversed()) await this.stop(child);
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

function checkOutput(command, output, wanted) {
  if (wanted === undefined || (wanted instanceof RegExp ? wanted.test(output) : wanted === output)) return;
  const [lines, wantedLines] = [output.split("\n"), String(wanted).split("\n")];
  const at = wantedLines.findIndex((line, index) => line !== lines[index]);
  throw new Error(`${command.join(" ")} printed\n${lines.at(at)}\nin place of\n${wantedLines.at(at)}`);
}

export async function until(isTrue, pause = 1) {
  for (const deadline = Date.now() + 60_000; !(await isTrue()); await sleep(pause)) {
    if (Date.now() > deadline) throw new Error(`never came true: ${isTrue}`);
  }
}

async function freePort() {
  const server = net.createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function isListening(port) {
  const socket = net.connect(port, "127.0.0.1");
  return once(socket, "connect")
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}
