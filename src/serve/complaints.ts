import type { Diagnostic } from "../source/diagnostics.ts";
import { placeOf } from "../source/source.ts";
import type { Log } from "./log.ts";

const keyOf = ({ span, message }: Diagnostic): string => `${placeOf(span)} ${message}`;

/** Logs what is wrong with the files when it is news, so that an edit to one does not bring up the faults of all. */
export class Complaints {
  readonly #log: Log;
  #earlier = new Set<string>();
  #present = new Set<string>();

  constructor(log: Log) {
    this.#log = log;
  }

  /** Call before the files are read again. A fault that is mended and comes back is news once more. */
  nextRound(): void {
    [this.#earlier, this.#present] = [this.#present, new Set()];
  }

  diagnostic(diagnostic: Diagnostic): void {
    if (this.#isNews(keyOf(diagnostic))) this.#log.diagnostic(diagnostic);
  }

  /** Says why a workflow's file is not being served as it stands. */
  about(workflow: string, message: string, causes: readonly Diagnostic[] = []): void {
    if (this.#isNews([message, ...causes.map(keyOf)].join("\n")))
      this.#log.write({ level: "error", event: "not-published", message, fields: { workflow } });
  }

  #isNews(key: string): boolean {
    const isNews = !this.#earlier.has(key) && !this.#present.has(key);
    this.#present.add(key);
    return isNews;
  }
}
