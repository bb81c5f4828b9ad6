import { answerRefOf, invocationOf, stepsIn } from "../../model/step.ts";
import type { Workflow } from "../../model/workflow.ts";

/** The names that a mock can go by. */
export const mockableRefsOf = ({ body }: Workflow): Set<string> =>
  new Set(
    stepsIn(body, { withDisabled: true })
      .filter(invocationOf)
      .flatMap((step) => (step.kind === "call" && step.interaction ? [step.ref, answerRefOf(step.ref)] : step.ref)),
  );
