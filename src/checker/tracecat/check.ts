import { constantOf, type Expression } from "../../model/expression.ts";
import type { Program } from "../../model/language.ts";
import { expressionsOf } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { checkInvocation } from "../actions.ts";
import type { CheckContext } from "../context.ts";
import { checkFunctions } from "../functions.ts";
import { GraphIndex } from "../graph-index.ts";
import { checkGraph } from "../graph.ts";
import { checkSchedulePayloads } from "../schedule-payloads.ts";
import { checkOverrides } from "./overrides.ts";
import { checkReads, type Site } from "./reads.ts";

export function checkTracecat({ workflow, language }: Program, diagnostics: Diagnostics): void {
  const context: CheckContext = { language, diagnostics, knownValue: constantOf };
  const graph = new GraphIndex(workflow.body.kind === "graph" ? workflow.body.nodes : []);
  const checkExpression = (expression: Expression | undefined, site: Site): void => {
    if (!expression) return;
    checkFunctions(expression, context);
    checkReads(expression, site, graph, diagnostics);
  };

  checkGraph(graph, diagnostics);
  for (const node of graph.nodes) {
    const { step, guard } = node;
    checkExpression(guard, { node });
    if (step.kind !== "call") continue;
    checkInvocation(step, context);
    for (const expression of expressionsOf(step)) {
      const iterations = expression === step.args ? step.forEach : undefined;
      checkExpression(expression, { node, iterations, mayReadItself: expression === step.retry?.until });
    }
  }
  checkExpression(workflow.returns, { node: undefined });
  checkOverrides(workflow, diagnostics);
  checkSchedulePayloads({ workflow, language }, diagnostics);
}
