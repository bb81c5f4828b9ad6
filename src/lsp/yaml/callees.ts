import path from "node:path";
import { callsOf, findCallee } from "../../loader/callees.ts";
import { isWorkflowFileName, mayBeWorkflow } from "../../loader/dialects.ts";
import { likelyNames } from "../../loader/exported-names.ts";
import type { Program } from "../../model/language.ts";
import { idOf } from "../../parser/front-end.ts";
import { isTestFileName } from "../../parser/test-file/shapes.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { sourcesIn } from "../../source/files.ts";
import { touches } from "../positions.ts";
import { startOf, type Term } from "../terms.ts";
import type { Scene } from "./vocabulary.ts";

/** The workflows that could be named at the cursor. Undefined unless a subflow or an error handler is named there. */
export function calleesAt({ offset, options: { files } }: Scene, program: Program): Term[] | undefined {
  const name = callsOf(program).find(({ span }) => touches(span, offset))?.name;
  if (!name) return undefined;
  const caller = program.workflow.source.path;
  const termOf = (text: string, file: string): Term => ({
    name: text,
    kind: "file",
    help: `The workflow in \`${path.relative(path.dirname(caller), file)}\`.`,
    definition: startOf(file, files),
  });
  const found = tryOrFailure(() => findCallee(name, caller, files));
  const beside = (files.sourcesIn ?? sourcesIn)(path.dirname(caller), isWorkflowFileName)
    .filter((source) => source.path !== caller && mayBeWorkflow(source) && !isTestFileName(source.path))
    .flatMap((source) => [...likelyNames(source, "alias"), idOf(source.path)].map((text) => termOf(text, source.path)));
  return found instanceof Failure ? beside : [termOf(name.text, found), ...beside];
}
