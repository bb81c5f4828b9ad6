import { questionRefOf } from "../../model/function.ts";
import type { Program } from "../../model/language.ts";
import { answerRefOf, invocationOf, stepsIn } from "../../model/step.ts";
import { expressionsIn } from "../../model/workflow.ts";

/** The names that a mock can go by. */
export function mockableRefsOf({ workflow, language }: Program): Set<string> {
  const steps = stepsIn(workflow.body, { withDisabled: true })
    .filter(invocationOf)
    .flatMap((step) => (step.kind === "call" && step.interaction ? [step.ref, answerRefOf(step.ref)] : step.ref));
  const questions = expressionsIn(workflow).flatMap((each) =>
    each.kind === "call" && language.functions.get(each.name.text)?.asks ? questionRefOf(each.name.text) : [],
  );
  return new Set([...steps, ...questions]);
}
