import type { Expression, Placeholder } from "../../model/expression.ts";
import { type Step, stepsIn } from "../../model/step.ts";
import type { Variable } from "../../model/workflow.ts";
import type { Name } from "../../source/source.ts";
import type { Value } from "../../value/value.ts";

export const capturesIn = (step: Step): Name[] =>
  stepsIn(step).flatMap((each) => (each.kind === "call" && each.capture) || []);

/** What is known of the variables at one point of a walk through the steps. */
export class KnownVariables {
  readonly declared: ReadonlyMap<string, Variable>;
  /** By a step that can have run before this point, on its first pass. */
  readonly captured = new Set<string>();
  /** The same, counting earlier rounds of a loop. */
  readonly possiblyCaptured = new Set<string>();

  constructor(declared: ReadonlyMap<string, Variable>) {
    this.declared = declared;
  }

  capture(name: string): void {
    this.captured.add(name);
    this.possiblyCaptured.add(name);
  }

  defines(name: string): boolean {
    return this.declared.has(name) || this.captured.has(name);
  }

  /** Where a placeholder's value comes from. Undefined for a name that nothing defines. */
  originOf({ root, name }: Placeholder): Variable["origin"] | "outside" | undefined {
    if (root !== "variables") return "outside";
    return this.possiblyCaptured.has(name.text) ? "capture" : this.declared.get(name.text)?.origin;
  }

  /** Whether its value comes from the run itself, and not from the file or the command line. */
  arrivesLate(placeholder: Placeholder): boolean {
    const origin = this.originOf(placeholder);
    return origin === "capture" || origin === "outside";
  }

  /** The value of a literal, or of text whose placeholders are all fixed before the run. */
  knownValue(expression: Expression): Value | undefined {
    if (expression.kind === "literal") return expression.value;
    if (expression.kind === "placeholder")
      return this.arrivesLate(expression) ? undefined : (this.declared.get(expression.name.text)?.value ?? undefined);
    if (expression.kind !== "text") return undefined;
    const parts = expression.parts.map((part) => this.knownValue(part));
    return parts.every((part) => typeof part === "string") ? parts.join("") : undefined;
  }
}
