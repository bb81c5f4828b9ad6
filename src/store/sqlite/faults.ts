import { codeOf, Failure, reasonOf } from "../../source/errors.ts";
import { StoreUnavailable } from "../store.ts";

const BUSY = 5;
const PROTOCOL = 15;

const MAKE_ROOM = "free some space; `wflow runs prune` removes old runs";
const START_ANEW = "move it away to start an empty one";
const ELSEWHERE = "set WFLOW_HOME to a folder that you can write";

/** By SQLite's primary result code. */
const FAULTS: Readonly<Record<number, readonly [reason: string, hint: string]>> = {
  [BUSY]: ["another process keeps it locked", "end that process, or try again"],
  8: ["it is read-only", ELSEWHERE],
  10: ["the disk could not be read or written, and may be full", MAKE_ROOM],
  11: ["it is damaged", START_ANEW],
  13: ["the disk is full", MAKE_ROOM],
  14: ["it cannot be opened", ELSEWHERE],
  26: ["it is not a database", START_ANEW],
};

const resultCodeOf = (error: unknown): number =>
  error instanceof Error && "errcode" in error ? Number(error.errcode) & 0xff : 0;

/** Whether trying again in a moment may help. */
export const isBusy = (error: unknown): boolean => [BUSY, PROTOCOL].includes(resultCodeOf(error));

/** A fault of SQLite or the system in plain words. Anything else is a bug, and is given back as it is. */
export function explainFault(error: unknown, file: string): unknown {
  if (error instanceof StoreUnavailable) return error;
  if (error instanceof Failure) return new StoreUnavailable(error.message, error);
  const code = codeOf(error);
  if (code === undefined || (code.startsWith("ERR_") && code !== "ERR_SQLITE_ERROR")) return error;
  const [reason, hint] = FAULTS[resultCodeOf(error)] ?? [reasonOf(error), code === "ENOSPC" ? MAKE_ROOM : ELSEWHERE];
  return new StoreUnavailable(`cannot use the store ${file}: ${reason}`, { hint });
}
