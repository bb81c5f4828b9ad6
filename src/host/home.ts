import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Failure, reasonOf } from "../source/errors.ts";

const OWNER_ONLY_FOLDER = 0o700;
export const OWNER_ONLY_FILE = 0o600;

/** A place under `$WFLOW_HOME`, which is `$XDG_STATE_HOME/wflow` by default. Nothing is created. */
export function homePath(...parts: string[]): string {
  const { WFLOW_HOME, XDG_STATE_HOME = "" } = process.env;
  if (WFLOW_HOME) return path.resolve(WFLOW_HOME, ...parts);
  // XDG says to ignore a relative path.
  const state = path.isAbsolute(XDG_STATE_HOME) ? XDG_STATE_HOME : path.join(os.homedir(), ".local", "state");
  return path.join(state, "wflow", ...parts);
}

/** Makes `$WFLOW_HOME`, or a folder under it, for its owner alone, and gives its path. Call it only to write. */
export function makeHome(...parts: string[]): string {
  const folder = homePath(...parts);
  try {
    fs.mkdirSync(folder, { recursive: true, mode: OWNER_ONLY_FOLDER });
    closeToOthers(homePath());
    return folder;
  } catch (error) {
    throw new Failure(`cannot make the folder ${folder}: ${reasonOf(error)}`, {
      hint: "set WFLOW_HOME to a folder that you can write to",
    });
  }
}

/** The user may have made the folder first. One that is somebody else's, or shared like /tmp, is not ours to change. */
function closeToOthers(folder: string): void {
  const { mode, uid } = fs.statSync(folder);
  const [isOpen, isShared] = [(mode & 0o077) !== 0, (mode & 0o1000) !== 0];
  if (isOpen && !isShared && uid === process.getuid?.()) fs.chmodSync(folder, OWNER_ONLY_FOLDER);
}
