import type { SequenceStep } from "../../model/step.ts";
import type { Workflow } from "../../model/workflow.ts";
import { formatCount, MAX_DEPTH, MAX_NODES, TOO_DEEP } from "../../source/limits.ts";
import type { Source } from "../../source/source.ts";
import { idOf, type ParseContext } from "../front-end.ts";
import { extentOf } from "./extent.ts";
import { Fragments } from "./imports.ts";
import { readLayout } from "./layout.ts";
import { checkEditorNodes, named, readImports, readVariables, soleText } from "./settings.ts";
import { StepReader } from "./steps.ts";
import { parseKdlNodes } from "./syntax.ts";
import { readTriggers } from "./triggers.ts";

export interface KdlFile {
  readonly workflow: Workflow;
  /** Bare steps, which only run as part of a workflow that imports them. */
  readonly isFragment: boolean;
  /** Whether every step that could define a variable was seen. */
  readonly isWhole: boolean;
}

export function parseKdl(source: Source, context: ParseContext): KdlFile | undefined {
  const { diagnostics } = context;
  const nodes = parseKdlNodes(source, diagnostics);
  if (!nodes) return undefined;
  const layout = readLayout(nodes, diagnostics);
  const { title, span, settings, steps } = layout ?? { span: source.span(0), settings: [], steps: nodes };
  checkEditorNodes(settings, diagnostics);

  const fragments = layout && new Fragments(source, readImports(settings, diagnostics), context);
  const reader = new StepReader(source, context, fragments);
  const body: SequenceStep = { kind: "sequence", ref: "steps", span, steps: reader.steps(steps) };
  const isWhole = fragments !== undefined && !fragments.incomplete && !reader.hasGaps;
  // What was not read may have used any import.
  if (isWhole) fragments.warnOfUnused();
  const { size, height } = extentOf(body);
  if (size > MAX_NODES || height > MAX_DEPTH + 1) {
    const fault = size > MAX_NODES ? `has more than the limit of ${formatCount(MAX_NODES)} steps` : `is ${TOO_DEEP}`;
    return void diagnostics.report("limit", span, `with each \`use\` expanded, the workflow ${fault}`);
  }

  const workflow: Workflow = {
    id: idOf(source.path),
    source,
    title: title ?? idOf(source.path),
    description: soleText(settings, "subtitle", diagnostics) ?? "",
    triggers: readTriggers(named(settings, "trigger"), diagnostics),
    expects: new Map(),
    variables: readVariables(settings, context),
    environment: "default",
    body,
    returns: { kind: "captures", span },
  };
  return { workflow, isFragment: !layout, isWhole };
}
