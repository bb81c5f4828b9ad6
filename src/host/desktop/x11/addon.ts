import { loadNut, type Nut } from "../nut.ts";
import type { Connection } from "./connection.ts";

/** Runs calls of nut.js's addon, and returns once the server has done them. */
export type Addon = (use: (nut: Nut) => void) => void;

/**
 * The addon crashes the process when it has no server, so it is only used beside a live connection of our own.
 * Undefined where it does not load, as on arm64 or without libXtst.
 */
export function openAddon(x: Connection): Addon | undefined {
  let nut: Nut;
  try {
    nut = loadNut();
  } catch {
    return undefined;
  }
  nut.setKeyboardDelay(0);
  nut.setMouseDelay(0);
  for (const loss of ["end", "error"]) x.link.socket.once(loss, () => process.once("exit", leaveWithoutXlib));
  return (use) => {
    x.link.assertOpen();
    // Each is a round trip on the addon's own connection. The first brings it news of a changed layout.
    nut.getMousePos();
    use(nut);
    nut.getMousePos();
  };
}

/** At exit the addon closes its display. If the server has gone, Xlib then complains and changes our status to 1. */
function leaveWithoutXlib(status: number): void {
  process.execve?.("/bin/sh", ["sh", "-c", `exit ${status}`]);
}
