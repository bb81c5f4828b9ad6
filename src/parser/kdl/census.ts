import { formatCount, MAX_DEPTH, MAX_NODES, TOO_DEEP, TOO_MANY_NODES } from "../../source/limits.ts";
import { isTrivia } from "./tokens.ts";

/** Follows a file token by token, so that one past a limit is refused before any tree is built. */
export class Census {
  #depth = 0;
  #nodes = 0;
  #gapsInNode = 0;
  #inNode = false;
  #continued = false;
  #atLineStart = false;

  /** Whether the last token ended a line, and no `\` continues that line. */
  get atLineStart(): boolean {
    return this.#atLineStart;
  }

  /** Takes a token that is not inside a string. */
  count(kind: string): void {
    if (kind === "LeftBrace" || kind === "OpenMultiLineComment") this.#depth++;
    if (kind === "RightBrace" || kind === "CloseMultiLineComment") this.#depth--;
    if (kind === "WhiteSpace" && this.#inNode) this.#gapsInNode++;
    this.#atLineStart = kind === "NewLine" && !this.#continued;
    if (kind === "EscLine" || kind === "NewLine") this.#continued = kind === "EscLine";
    if (kind === "SemiColon" || kind === "LeftBrace" || this.#atLineStart) this.#inNode = false;
    else if (!this.#inNode && kind !== "RightBrace" && !isTrivia(kind)) {
      this.#inNode = true;
      this.#nodes++;
      this.#gapsInNode = 0;
    }
  }

  /** The limit that is passed, if one is. */
  get fault(): string | undefined {
    if (this.#depth > MAX_DEPTH) return `the file is ${TOO_DEEP}`;
    if (this.#nodes > MAX_NODES) return `the file has ${TOO_MANY_NODES}`;
    if (this.#gapsInNode > MAX_NODES) return `a node has more than the limit of ${formatCount(MAX_NODES)} values`;
    return undefined;
  }
}
