import fs from "node:fs";
import path from "node:path";
import type { DatabaseSync } from "node:sqlite";
import { codeOf } from "../../source/errors.ts";
import { openDatabase, touchPrivately } from "./connection.ts";
import { isBusy } from "./faults.ts";

/** A file younger than this may be about to be locked. */
const STALE_AFTER = 60_000;

/** Every stored run ends with this, and a first call of `rmSync` takes several times as long. */
function remove(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch (error) {
    if (codeOf(error) !== "ENOENT") throw error;
  }
}

/**
 * Tells living owners from dead ones. Each holds the lock of an empty file, which the system frees the moment that its
 * process ends. Unlike a process id, that holds across containers and restarts, and needs no heartbeat.
 */
export class Presence {
  readonly #folder: string;
  #own: { readonly file: string; readonly lock: DatabaseSync } | undefined;

  constructor(folder: string) {
    this.#folder = folder;
  }

  announce(owner: string): void {
    if (this.#own) return;
    const file = path.join(this.#folder, owner);
    touchPrivately(file);
    const lock = openDatabase(file);
    lock.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    this.#own = { file, lock };
  }

  isAlive(owner: string): boolean {
    const file = path.join(this.#folder, owner);
    let probe: DatabaseSync | undefined;
    try {
      probe = openDatabase(file, { readOnly: true });
      probe.exec("PRAGMA user_version");
      return false;
    } catch (error) {
      if (isBusy(error)) return true;
      if (fs.existsSync(file)) throw error;
      return false;
    } finally {
      probe?.close();
    }
  }

  /** Removes the files of owners that were killed. */
  sweep(): void {
    for (const owner of fs.existsSync(this.#folder) ? fs.readdirSync(this.#folder) : []) {
      const file = path.join(this.#folder, owner);
      const madeAt = fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (madeAt < Date.now() - STALE_AFTER && !this.isAlive(owner)) remove(file);
    }
  }

  withdraw(): void {
    if (!this.#own) return;
    this.#own.lock.close();
    remove(this.#own.file);
    this.#own = undefined;
  }
}
