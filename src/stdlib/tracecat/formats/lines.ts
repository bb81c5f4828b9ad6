import { checkTextLength } from "../../../value/size.ts";

/** Collects the lines of a document, and fails as soon as they pass the limit on size. */
export class Lines {
  readonly #lines: string[] = [];
  #length = 0;

  add(line: string): void {
    checkTextLength((this.#length += line.length + 1));
    this.#lines.push(line);
  }

  joined(lineEnd = "\n"): string {
    return this.#lines.join(lineEnd);
  }
}
