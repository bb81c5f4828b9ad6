import fs from "node:fs";
import path from "node:path";
import { Failure, reasonOf } from "../source/errors.ts";

/** A reader sees the old content or the new, never a part, and so does whoever comes after a crash. */
export function writeWhole(file: string, text: string, mode?: number): void {
  const draft = path.join(path.dirname(file), `.${crypto.randomUUID()}`);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, text, { mode, flag: "wx", flush: true });
    fs.renameSync(draft, file);
  } catch (error) {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    throw new Failure(`cannot write ${file}: ${reasonOf(error)}`);
  }
}
