import { entryOf, type Expression, partsOf, type Placeholder, type TextExpression } from "../../model/expression.ts";
import type { CallStep } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { HOLE } from "../../stdlib/kdl/shell-quoting.ts";
import { isPosixShell } from "../../stdlib/kdl/shell-script.ts";
import type { KnownVariables } from "./known-variables.ts";
import { secondReadersIn } from "./second-shells.ts";

/** No value that arrives at run time is run as code, unless `raw` says that it should be. */
export function checkCommand({ args }: CallStep, known: KnownVariables, diagnostics: Diagnostics): void {
  const [command, program] = [entryOf(args, "command"), entryOf(args, "with")];
  if (command?.kind !== "command") return;
  const arrivesLate = (part: Expression): part is Placeholder =>
    part.kind === "placeholder" && !part.raw && known.arrivesLate(part);
  const refuse = ({ name, span }: Placeholder, fault: string): void =>
    diagnostics.report("unsafe-command", span, `\`${name.text}\` arrives at run time, ${fault}`, {
      hint: `write \`{{${name.text} | raw}}\` if it really is code`,
    });

  for (const part of program ? partsOf(program).filter(arrivesLate) : [])
    refuse(part, "so it cannot choose the program");
  const late = command.parts.filter(arrivesLate);
  const knownProgram = program && known.knownValue(program);
  const written = command.parts.filter((part) => part.kind !== "literal" || String(part.value).trim() !== "");
  if (written.length === 1) for (const part of late) refuse(part, "so it cannot be the whole command");
  else if (typeof knownProgram === "string" && !isPosixShell(knownProgram)) {
    for (const part of late) refuse(part, `and only a POSIX shell can keep it as data, not \`${knownProgram}\``);
  } else warnOfSecondShells(command, known, diagnostics);
}

function warnOfSecondShells({ parts }: TextExpression, known: KnownVariables, diagnostics: Diagnostics): void {
  const isData = (part: Expression): part is Placeholder =>
    part.kind === "placeholder" && !part.raw && (known.originOf(part) ?? "file") !== "file";
  const readers = secondReadersIn(
    parts.map((part) => (isData(part) ? HOLE : String(known.knownValue(part) ?? "_"))).join(""),
  );
  for (const [index, { name, span }] of parts.filter(isData).entries()) {
    if (!readers[index]) continue;
    diagnostics.report("second-shell", span, `\`${readers[index]}\` will read \`${name.text}\` as code`, {
      hint: "pass it as an argument instead: sh -c 'use \"$1\"' sh {{value}}",
    });
  }
}
