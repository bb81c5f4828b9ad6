import { spawnSync } from "node:child_process";
import os from "node:os";
import path from "node:path";

const isOnPath = (program: string) => spawnSync("sh", ["-c", 'command -v "$1"', "sh", program]).status === 0;

/**
 * Whether the programs that some tests need are here, given as program: Debian package. Missing ones are installed
 * where that needs no password. Under CI=true a missing one throws, so use it as `describe.skipIf(!hasRig(...))`.
 */
export function hasRig(packages: Record<string, string>): boolean {
  const missing = () => Object.entries(packages).flatMap(([program, name]) => (isOnPath(program) ? [] : name));
  if (missing().length > 0 && isOnPath("apt-get")) install(missing());
  const absent = missing().join(", ");
  if (absent && process.env["CI"] === "true") throw new Error(`these tests need the packages ${absent}`);
  if (absent) console.warn(`skipping tests that need the packages ${absent}`);
  return !absent;
}

function install(names: string[]): void {
  const script =
    'apt-get update -qq && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@"';
  const asRoot = process.getuid?.() === 0 ? [] : ["sudo", "-n"];
  spawnSync("flock", [path.join(os.tmpdir(), "wflow-rigs.lock"), ...asRoot, "sh", "-c", script, "sh", ...names]);
}
