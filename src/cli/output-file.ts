import fs from "node:fs";
import { Failure, reasonOf } from "../source/errors.ts";

/** A file that an option names. Each write goes straight out, so an interrupted run loses none. */
export class OutputFile {
  readonly #path: string;
  readonly #descriptor: number;

  /** `inputs` are paths or descriptors that must not be overwritten. */
  constructor(path: string, inputs: readonly (string | number | undefined)[]) {
    this.#path = path;
    if (inputs.some((input) => input !== undefined && isSameFile(input, path))) {
      throw new Failure(`${path} is being read, so it cannot also be written`, { hint: "name another file" });
    }
    this.#descriptor = this.#guarded(() => fs.openSync(path, "w"));
  }

  write(data: string | Buffer): void {
    this.#guarded(() => fs.writeFileSync(this.#descriptor, data));
  }

  #guarded<T>(action: () => T): T {
    try {
      return action();
    } catch (error) {
      throw new Failure(`cannot write ${this.#path}: ${reasonOf(error)}`);
    }
  }
}

function isSameFile(input: string | number, output: string): boolean {
  if (!fs.existsSync(output) || (typeof input === "string" && !fs.existsSync(input))) return false;
  const [a, b] = [typeof input === "string" ? fs.statSync(input) : fs.fstatSync(input), fs.statSync(output)];
  return a.isFile() && a.dev === b.dev && a.ino === b.ino;
}
