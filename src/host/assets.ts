import fs from "node:fs";
import path from "node:path";

/** A file that the build put inside the executable or, for the npm command, beside the bundle. Those in `./assets` are copied as they are. */
export function readAsset(name: string): Buffer {
  const sea = process.getBuiltinModule("node:sea");
  return sea.isSea()
    ? Buffer.from(sea.getRawAsset(name) as ArrayBuffer)
    : fs.readFileSync(path.join(import.meta.dirname, "assets", name));
}
