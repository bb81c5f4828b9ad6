import type { GraphNode } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import { lineOf } from "../../source/source.ts";
import { listNames } from "../../source/wording.ts";
import type { GraphIndex } from "../graph-index.ts";
import { type Misplacement, type Scope, type ScopeIndex, scopesAround } from "../graph-scopes.ts";

const MAX_NAMED = 5;

/** Each scope has one way in and one way out. */
export function checkScopes(scopes: ScopeIndex, diagnostics: Diagnostics): void {
  const { graph } = scopes;
  for (const [node, fault] of scopes.misplaced) {
    const [message, hint] = describeMisplacement(node, fault, scopes);
    diagnostics.report("bad-scope", node.edgesSpan, message, { hint });
  }
  const tooDeep = scopes.scopes.find(({ depth }) => depth > MAX_DEPTH)?.opener;
  if (tooDeep) return diagnostics.report("limit", tooDeep.step.span, `scatters and loops are ${TOO_DEEP}`);
  checkLoops(graph, scopes, diagnostics);
  checkErrorEdges(graph, scopes, diagnostics);
}

export function describeScope({ kind, opener }: Scope): string {
  return opener ? `the ${kind} \`${opener.step.ref}\`` : "no scatter or loop";
}

function describeMisplacement(node: GraphNode, fault: Misplacement, scopes: ScopeIndex): [string, string] {
  const { ref } = node.step;
  if (fault.kind === "mixed") {
    const [first, second] = [fault.first, fault.second].map(
      (each) => `\`${each.step.ref}\` is in ${describeScope(scopes.scopeOf(each) ?? scopes.root)}`,
    );
    const hint =
      "let the scatter or the loop's start wait for the outer action, or wait for the gather or the loop's end";
    return [`\`${ref}\` depends on actions in different scopes: ${first}, and ${second}`, hint];
  }
  const { scope } = fault;
  if (fault.kind === "closed" && scope.closer) {
    const { step } = scope.closer;
    const message = `\`${ref}\` closes ${describeScope(scope)}, which \`${step.ref}\` (line ${lineOf(step.span)}) already closes`;
    return [message, "a scope has one way out, so join the branches before it"];
  }
  const wanted = scopes.roleOf(node) === "gather" ? "scatter" : "loop";
  const hint = scope.opener
    ? `close that ${scope.kind} first`
    : `let it depend on an action that follows a \`${wanted === "loop" ? "core.loop.start" : "core.transform.scatter"}\``;
  return [`\`${ref}\` has no ${wanted} to close: what it depends on is in ${describeScope(scope)}`, hint];
}

function checkLoops(graph: GraphIndex, scopes: ScopeIndex, diagnostics: Diagnostics): void {
  const loops = scopes.scopes.filter(({ kind }) => kind === "loop");
  if (loops.length === 0) return;
  const members = new Map(loops.map((loop): [Scope, GraphNode[]] => [loop, []]));
  const faulty = new Set<Scope>();
  let mayHaveLostEnd = false;
  const around = (node: GraphNode): Scope[] => scopesAround(scopes.scopeOf(node) ?? scopes.root);
  for (const node of graph.nodes) {
    for (const scope of around(node)) members.get(scope)?.push(node);
    const parents = graph.parentsOf(node);
    const isPlaced = scopes.scopeOf(node) !== undefined;
    if (isPlaced && parents.length === node.edges.length && !scopes.misplaced.has(node)) continue;
    for (const scope of parents.flatMap(around)) faulty.add(scope);
    mayHaveLostEnd ||= !isPlaced && (scopes.roleOf(node) === "loop-end" || scopes.mayBoundScope(node));
  }
  // Inner loops come first, and what is amiss in one is not held against those around it too.
  const excused = new Set<GraphNode>();
  for (const loop of loops.toReversed()) {
    const { opener, closer } = loop;
    const inside = members.get(loop) ?? [];
    const isUnclear = !opener || faulty.has(loop) || (!closer && mayHaveLostEnd);
    const stranded =
      isUnclear || !closer ? inside : strandedIn(inside, closer, graph).filter((node) => !excused.has(node));
    for (const node of stranded) excused.add(node);
    if (isUnclear) continue;
    if (closer) reportStranded(stranded, closer, graph, diagnostics);
    else {
      const hint = "add a `core.loop.end` that depends on its last actions";
      diagnostics.report("open-loop", opener.step.span, `the loop \`${opener.step.ref}\` has no end`, { hint });
    }
  }
}

const successParents = ({ edges }: GraphNode, graph: GraphIndex): GraphNode[] =>
  edges.flatMap(({ from, on }) => (on === "success" && graph.find(from.text)) || []);

/** The actions of a loop from which no path of success edges leads to its end. */
function strandedIn(inside: readonly GraphNode[], end: GraphNode, graph: GraphIndex): GraphNode[] {
  const left = new Set(inside);
  const reached = [end];
  for (const node of reached)
    for (const parent of successParents(node, graph)) if (left.delete(parent)) reached.push(parent);
  return [...left];
}

/** An edge from the last action of a branch mends all of that branch, so it is one fault. */
function reportStranded(
  stranded: readonly GraphNode[],
  end: GraphNode,
  graph: GraphIndex,
  diagnostics: Diagnostics,
): void {
  const followed = new Set(stranded.flatMap((node) => successParents(node, graph)));
  const before = stranded
    .filter((node) => followed.has(node))
    .slice(0, MAX_NAMED)
    .map(({ step }) => step.ref);
  const others = before.length > 0 ? `, nor from ${listNames(before, "or")}` : "";
  for (const { step } of stranded.filter((node) => !followed.has(node))) {
    const message = `no path of success edges leads to the loop's end \`${end.step.ref}\` from \`${step.ref}\`${others}`;
    diagnostics.report("open-loop", step.span, message, {
      hint: `add it to the \`depends_on\` of \`${end.step.ref}\`; a scatter in a loop needs its gather first`,
    });
  }
}

function checkErrorEdges(graph: GraphIndex, scopes: ScopeIndex, diagnostics: Diagnostics): void {
  for (const { from, on } of graph.nodes.flatMap(({ edges }) => edges)) {
    const parent = on === "error" ? graph.find(from.text) : undefined;
    const role = parent && scopes.roleOf(parent);
    if (role !== "scatter" && role !== "gather" && role !== "loop-start") continue;
    diagnostics.report("dead-edge", from.span, `the error edge of \`${from.text}\` is never followed`, {
      hint: role === "gather" ? `test \`ACTIONS.${from.text}.error\` in a \`run_if\`` : "it handles no failure",
    });
  }
}
