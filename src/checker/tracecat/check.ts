import { constantOf, type Expression } from "../../model/expression.ts";
import type { Program } from "../../model/language.ts";
import { expressionsOf } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { checkInvocation } from "../actions.ts";
import type { CheckContext } from "../context.ts";
import { checkFunctions } from "../functions.ts";
import { GraphIndex } from "../graph-index.ts";
import { ScopeIndex } from "../graph-scopes.ts";
import { checkGraph } from "../graph.ts";
import { checkSchedulePayloads } from "../schedule-payloads.ts";
import { checkOverrides } from "./overrides.ts";
import { checkReads, type Site } from "./reads.ts";
import { checkScopes } from "./scopes.ts";
import { checkSubflow } from "./subflows.ts";
import { checkTypes } from "./types.ts";

export function checkTracecat(program: Program, diagnostics: Diagnostics): void {
  const { workflow, language } = program;
  const context: CheckContext = { language, diagnostics, knownValue: constantOf };
  const graph = GraphIndex.of(workflow);
  const scopes = new ScopeIndex(graph, language);
  const checkExpression = (expression: Expression | undefined, site: Site): void => {
    if (!expression) return;
    checkFunctions(expression, context);
    checkReads(expression, site, scopes, diagnostics);
  };

  checkGraph(graph, diagnostics);
  checkScopes(scopes, diagnostics);
  for (const node of graph.nodes) {
    const { step, guard } = node;
    checkExpression(guard, { node });
    if (step.kind !== "call") continue;
    checkInvocation(step, context);
    if (scopes.roleOf(node) === "subflow") checkSubflow(step, context);
    for (const expression of expressionsOf(step)) {
      const iterations = expression === step.args ? step.forEach : undefined;
      checkExpression(expression, { node, iterations, mayReadItself: expression === step.retry?.until });
    }
  }
  checkExpression(workflow.returns, { node: undefined });
  checkTypes(program, scopes, diagnostics);
  checkOverrides(program, diagnostics);
  checkSchedulePayloads(program, diagnostics);
}
