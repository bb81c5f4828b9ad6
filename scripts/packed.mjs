// Unpacks npm packages of which only some files are needed, without their dependencies. None is shipped.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

const CACHE = path.resolve(import.meta.dirname, "../node_modules/.cache/wflow");

/** The folder that holds a package, given as `name@version`. It is fetched only once. */
export function unpacked(spec) {
  const folder = path.join(CACHE, spec.replaceAll("/", "+"));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const scratch = fs.mkdtempSync(path.join(CACHE, "fetching-"));
  try {
    const tarball = execFileSync("npm", ["pack", "--silent", spec], { cwd: scratch, encoding: "utf8" }).trim();
    execFileSync("tar", ["xzf", tarball], { cwd: scratch });
    // Another test file may have fetched it meanwhile.
    if (!fs.existsSync(folder)) fs.renameSync(path.join(scratch, "package"), folder);
  } finally {
    fs.rmSync(scratch, { recursive: true });
  }
  return folder;
}
