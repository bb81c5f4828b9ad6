import { Boxed } from "./value.ts";

/** Part of a shell command that arrived at run time, and so must never be read as code. */
export interface CommandData {
  /** The placeholder, for messages. */
  readonly name: string;
  readonly text: string;
  /** From `--var`: the user typed it, so it may be spliced where it cannot be quoted. */
  readonly trusted: boolean;
}

export type CommandPiece = string | CommandData;

/** A shell command whose code and data are still apart. */
export class Command extends Boxed {
  readonly typeName = "command";
  readonly pieces: readonly CommandPiece[];

  constructor(pieces: readonly CommandPiece[]) {
    super();
    this.pieces = pieces;
  }

  jsonText(): string {
    return JSON.stringify(this.toString());
  }

  /** For reading only: nothing is quoted. */
  toString(): string {
    return this.pieces.map((piece) => (typeof piece === "string" ? piece : piece.text)).join("");
  }
}
