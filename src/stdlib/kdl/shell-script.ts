import path from "node:path";
import type { ShellRequest } from "../../model/host/shell.ts";
import { Failure } from "../../source/errors.ts";
import type { Command, CommandData, CommandPiece } from "../../value/command.ts";
import { fillHoles, HOLE } from "./shell-quoting.ts";

const FALLBACK_SHELL = "/bin/sh";
/** Linux's limit for one argument, or one environment variable with its name. */
const MAX_BYTES = 128 * 1024 - 32;

export const isPosixShell = (program: string): boolean => /^(?:sh|dash|bash|zsh|ksh|ash)$/.test(path.basename(program));

export type Script = Pick<ShellRequest, "program" | "script" | "variables">;

const isData = (piece: CommandPiece): piece is CommandData => typeof piece !== "string";

/** How to run a command so that its data stays data. `chosen` is the step's `with`, and `usual` is `$SHELL`. */
export function scriptOf(command: Command, chosen: string | null, usual: string | undefined): Script {
  const data = command.pieces.filter(isData);
  for (const piece of data) checkData(piece);
  if (command.toString().includes("\0")) throw new Failure("the command holds a NUL character");

  const program = chosen ?? (usual || FALLBACK_SHELL);
  const isWhole = data.length === 1 && command.pieces.every((piece) => isData(piece) || piece.trim() === "");
  const cannotQuote = chosen !== null && !isPosixShell(chosen);
  const untrusted = data.find(({ trusted }) => !trusted);
  if (untrusted && (isWhole || cannotQuote)) {
    throw new Failure(`\`${untrusted.name}\` arrives at run time, and would be run as code`, {
      hint: `write \`{{${untrusted.name} | raw}}\` if that is meant`,
    });
  }
  if (data.length === 0 || isWhole || cannotQuote) return { program, script: command.toString(), variables: {} };

  const variables: Record<string, string> = {};
  let filled = 0;
  const script = fillHoles(command.pieces.map((piece) => (isData(piece) ? HOLE : piece)).join(""), (as) => {
    const piece = data[filled++] ?? { name: "", text: "" };
    if (as === "integer") return integerOf(piece);
    variables[`WFLOW_VALUE_${filled}`] = piece.text;
    return `\${WFLOW_VALUE_${filled}}`;
  });
  return { program: isPosixShell(program) ? program : FALLBACK_SHELL, script, variables };
}

function checkData({ name, text }: CommandData): void {
  if (text.includes("\0")) throw new Failure(`\`${name}\` holds a NUL character, which no command can be given`);
  if (Buffer.byteLength(text) > MAX_BYTES) {
    throw new Failure(`\`${name}\` is longer than the 128 KiB that a command can be given`, {
      hint: "pass it in a file",
    });
  }
}

/** Leading zeros go, as the shell would read them as octal. */
function integerOf({ name, text }: Pick<CommandData, "name" | "text">): string {
  if (/^[+-]?\d+$/.test(text)) return BigInt(text) < 0n ? ` ${BigInt(text)}` : String(BigInt(text));
  throw new Failure(`\`${name}\` stands in shell arithmetic, so it must be a decimal integer`);
}
