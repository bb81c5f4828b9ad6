import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { argumentsToRun } from "../../../source/self.ts";
import type { Briefing } from "./helping.ts";
import type { Stretch } from "./run-ahead.ts";

export const HELPER_COMMAND = "run-ahead";

/** Enough that it is still at work when this process next looks up from a batch of its own. */
const BATCHES_IN_HAND = 3;

/**
 * A process that runs batches ahead. It is only a gain: if it dies, what it held is run here.
 *
 * A thread would have no snapshot to start from, and Node aborts when a thread loads a socket module that is in one.
 */
export class Helper {
  readonly ended: Promise<unknown>;
  readonly #child: ChildProcess;
  readonly #waiting: ((stretches: Stretch[]) => void)[] = [];
  #isReady = false;

  constructor(briefing: Briefing) {
    this.#child = spawn(process.execPath, argumentsToRun(HELPER_COMMAND), {
      stdio: ["ignore", "ignore", process.env["WFLOW_DEBUG"] ? "inherit" : "ignore", "ipc"],
      serialization: "advanced",
      windowsHide: true,
    });
    this.ended = once(this.#child, "exit").catch(() => {});
    this.#child.on("message", (stretches: Stretch[]) => this.#waiting.shift()?.(stretches));
    for (const event of ["error", "disconnect"]) this.#child.on(event, () => this.stop());
    this.#waiting.push(() => (this.#isReady = true));
    this.#child.once("spawn", () => this.#child.send(briefing));
  }

  get hasRoom(): boolean {
    return this.#isReady && this.#waiting.length < BATCHES_IN_HAND;
  }

  run(bytes: Buffer): Promise<Stretch[]> {
    this.#child.send(bytes);
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  stop(): void {
    for (const give of this.#waiting.splice(0)) give([]);
    this.#isReady = false;
    this.#child.kill("SIGKILL");
  }
}
