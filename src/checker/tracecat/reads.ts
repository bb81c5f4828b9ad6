import type { Remark } from "../../model/action.ts";
import { entryOf, type Expression, partsOf, type Read } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import type { GraphNode, Iteration } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { suggest } from "../../source/suggest.ts";
import { ENTRY_FIELDS } from "../../stdlib/tracecat/context.ts";
import { type ScopeIndex, scopesAround } from "../graph-scopes.ts";
import { reportUnknownRef } from "../graph.ts";
import { describeScope } from "./scopes.ts";

/** Where an expression stands, which decides what it may read. */
export interface Site {
  /** Undefined for `returns`, which may read every action. */
  readonly node: GraphNode | undefined;
  /** The loops whose variables are bound here. */
  readonly iterations?: readonly Iteration[] | undefined;
  readonly mayReadItself?: boolean;
  /** Whether it is part of the `condition` of a loop's end. */
  readonly isCondition?: boolean;
}

export function checkReads(expression: Expression, site: Site, scopes: ScopeIndex, diagnostics: Diagnostics): void {
  const condition = conditionIn(expression, site, scopes);
  const inCondition = new Set(condition && partsOf(condition));
  for (const read of partsOf(expression)) {
    if (read.kind !== "read") continue;
    if (read.root === "steps")
      checkActionRead(read, { ...site, isCondition: inCondition.has(read) }, scopes, diagnostics);
    else if (read.root === "locals") checkLoopVariable(read, site, diagnostics);
    else if (read.root === "inputs" || read.root === "template-steps") {
      const hint = `a workflow reads \`${read.rootName === "inputs" ? "TRIGGER" : "ACTIONS"}\``;
      diagnostics.report("unknown-root", read.span, `\`${read.rootName}\` exists only in an action template`, { hint });
    }
  }
}

function conditionIn(expression: Expression, { node }: Site, scopes: ScopeIndex): Expression | undefined {
  if (node?.step.kind !== "call" || expression !== node.step.args || scopes.roleOf(node) !== "loop-end")
    return undefined;
  return entryOf(node.step.args, "condition");
}

function checkActionRead(
  { path: [first, second] }: Read,
  site: Site,
  scopes: ScopeIndex,
  diagnostics: Diagnostics,
): void {
  const { graph } = scopes;
  // With no action at all, `actions` itself has been reported.
  if (first?.kind !== "key" || graph.nodes.length === 0) return;
  const target = graph.find(first.key);
  if (!target) return reportUnknownRef({ text: first.key, span: first.span }, graph, diagnostics);
  if (second?.kind === "key" && !ENTRY_FIELDS.some((field) => field === second.key)) {
    const advice = suggest(second.key, ENTRY_FIELDS);
    const hint = advice.replacement ? advice.hint : `what an action gives is under \`ACTIONS.${first.key}.result\``;
    return diagnostics.report("unknown-field", second.span, `an action has no field \`${second.key}\``, {
      ...advice,
      hint,
    });
  }
  const fault = visibilityFault(target, site, scopes);
  if (fault) diagnostics.report(fault.code, first.span, fault.message, fault);
}

/** Why an action's entry cannot be relied on from here, if it cannot. */
function visibilityFault(target: GraphNode, site: Site, scopes: ScopeIndex): Remark | undefined {
  const { node, isCondition } = site;
  const { ref } = target.step;
  const from = scopes.viewpointOf(node);
  const home = scopes.scopeOf(target);
  if (!from || !home) return scopes.mayHaveLoop ? undefined : ancestryFault(target, site, scopes);
  if (isCondition && home !== from) {
    const message = `\`condition\` reads \`${ref}\`, which is not directly in ${describeScope(from)}`;
    return { code: "out-of-scope", message, hint: "pass the value through an action, a gather or an end that is" };
  }
  const [here, there] = [new Set(scopesAround(from)), scopesAround(home)];
  const entered = there.filter((scope) => !here.has(scope));
  const scatter = entered.findLast(({ kind }) => kind === "scatter");
  if (scatter) {
    const message = `\`${ref}\` is inside ${describeScope(scatter)}, so it has no one result to read from here`;
    const hint = scatter.closer
      ? `read the gather, \`${scatter.closer.step.ref}\``
      : "collect it with `core.transform.gather`";
    return { code: "out-of-scope", message, hint };
  }
  const sharesLoop = there.some((scope) => scope.kind === "loop" && here.has(scope));
  const [loop] = entered;
  const fault = sharesLoop ? undefined : ancestryFault(target, site, scopes);
  if (fault || !loop?.closer) return fault;
  return {
    code: "loop-leak",
    message: `\`${ref}\` is read from outside ${describeScope(loop)}, which it is part of`,
    hint: "this gives its last result; Tracecat's engine allows that, and its documents do not",
  };
}

function ancestryFault(target: GraphNode, { node, mayReadItself }: Site, { graph }: ScopeIndex): Remark | undefined {
  if (!node || (node === target && mayReadItself) || graph.descendsFrom(node, target) !== false) return undefined;
  const { ref } = target.step;
  const [message, hint] =
    node === target
      ? [`\`${ref}\` reads its own result before it has one`, "only `retry_until`, or an action in a loop, can"]
      : [`\`${node.step.ref}\` reads \`${ref}\` but does not wait for it`, `add \`${ref}\` to its \`depends_on\``];
  return { code: "not-upstream", message, hint };
}

function checkLoopVariable({ path }: Read, { iterations = [] }: Site, diagnostics: Diagnostics): void {
  const [first] = path;
  const binds = ({ name }: Iteration): boolean => name.every((part, index) => (keyOf(path[index]) ?? part) === part);
  if (first?.kind !== "key" || iterations.some(binds)) return;
  const names = iterations.map(({ name }) => name.join("."));
  const advice =
    names.length > 0
      ? suggest(first.key, names)
      : { hint: "`for_each` binds a variable, for its own action's `args` only" };
  diagnostics.report("unknown-variable", first.span, `nothing binds \`var.${first.key}\` here`, advice);
}
