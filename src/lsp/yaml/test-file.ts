import path from "node:path";
import { loadFile } from "../../loader/load.ts";
import { stepsIn } from "../../model/step.ts";
import { textUnder } from "../../parser/yaml/outline.ts";
import { type Scene, stepTerm, type Vocabulary } from "./vocabulary.ts";

/** A test names the steps of its workflow. */
export function testVocabulary({ document, root, options }: Scene): Vocabulary {
  const written = textUnder(root, "workflow");
  if (!written) return { steps: [] };
  const { program } = loadFile(path.resolve(path.dirname(document.source.path), written), options);
  const steps = program ? stepsIn(program.workflow.body) : [];
  return { steps: steps.filter((step) => step.kind === "call").map(stepTerm) };
}
