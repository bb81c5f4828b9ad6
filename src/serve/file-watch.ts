import fs from "node:fs";
import { sleep } from "../host/sleep.ts";
import { codeOf } from "../source/errors.ts";

const POLL = 400;
/** An editor may save in several writes, so a change must stand this long before the file is read. */
const SETTLE = 100;
const MOST_SETTLES = 10;

function stampOf(file: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = fs.statSync(file, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch (error) {
    return codeOf(error) ?? "";
  }
}

/**
 * Tells when files have changed since they were read. It polls, as the system's own notices miss swapped links,
 * replaced folders and network drives.
 */
export class FileWatch {
  readonly #list: () => readonly string[];
  #stamps = new Map<string, string>();

  /** `list` gives the files that there now are to read, which is how a new one is noticed. */
  constructor(list: () => readonly string[]) {
    this.#list = list;
  }

  /** Call before the files are read anew. */
  reset(): void {
    this.#stamps = new Map(this.#list().map((file) => [file, stampOf(file)]));
  }

  /** Call just before a file is read, or found to be missing. */
  add(file: string): void {
    this.#stamps.getOrInsertComputed(file, stampOf);
  }

  /** Rejects when the signal is aborted. */
  async changed(signal: AbortSignal): Promise<void> {
    let changes = "";
    while (changes === "") changes = await sleep(POLL, signal).then(() => this.#changes());
    for (let count = 0, before = ""; changes !== before && count < MOST_SETTLES; count++) {
      before = changes;
      changes = await sleep(SETTLE, signal).then(() => this.#changes());
    }
  }

  #changes(): string {
    const files = new Set([...this.#stamps.keys(), ...this.#list()]);
    const stamps = [...files].map((file) => [file, stampOf(file)] as const);
    return stamps.filter(([file, stamp]) => this.#stamps.get(file) !== stamp).join("\n");
  }
}
