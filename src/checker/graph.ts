import type { Edge } from "../model/step.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import { lineOf, type Name } from "../source/source.ts";
import { type Advice, suggest } from "../source/suggest.ts";
import { listNames } from "../source/wording.ts";
import type { GraphIndex } from "./graph-index.ts";

/** Refs are unique, edges lead somewhere, and nothing waits for itself. */
export function checkGraph(graph: GraphIndex, diagnostics: Diagnostics): void {
  checkRefs(graph, diagnostics);
  checkEdges(graph, diagnostics);
  checkCycles(graph, diagnostics);
}

/** Reports a name that is no action's, with the nearest ref and its line. */
export function reportUnknownRef({ text, span }: Name, graph: GraphIndex, diagnostics: Diagnostics): void {
  const advice = diagnostics.advise(() => suggestRef(text, graph));
  diagnostics.report("unknown-ref", span, `no action is named \`${text}\``, advice);
}

function suggestRef(name: string, graph: GraphIndex): Advice {
  const advice = suggest(name, graph.refs());
  const meant = graph.find(advice.replacement ?? "")?.step;
  return meant ? { ...advice, hint: `did you mean \`${meant.ref}\` (line ${lineOf(meant.span)})?` } : advice;
}

function checkRefs(graph: GraphIndex, diagnostics: Diagnostics): void {
  for (const node of graph.nodes) {
    const first = graph.find(node.step.ref);
    if (!first || first === node) continue;
    const hint = `the first is on line ${lineOf(first.step.span)}`;
    diagnostics.report("duplicate-ref", node.step.span, `two actions are named \`${node.step.ref}\``, { hint });
  }
}

function checkEdges(graph: GraphIndex, diagnostics: Diagnostics): void {
  for (const { edges, join } of graph.nodes) {
    for (const { from, on } of edges) {
      // The front end has reported an edge with no name.
      if (from.text === "") continue;
      const awaitsSuccess = (edge: Edge): boolean => edge.from.text === from.text && edge.on === "success";
      if (!graph.find(from.text)) reportUnknownRef(from, graph, diagnostics);
      else if (join === "all" && on === "error" && edges.some(awaitsSuccess)) {
        const message = `this action waits for \`${from.text}\` both to succeed and to fail, so it can never run`;
        diagnostics.report("impossible-join", from.span, message, { hint: "add `join_strategy: any`" });
      }
    }
  }
}

function checkCycles(graph: GraphIndex, diagnostics: Diagnostics): void {
  for (const component of graph.components()) {
    const members = component.toSorted((a, b) => a.step.span.start - b.step.span.start);
    const [first] = members;
    if (!first || (members.length === 1 && !graph.parentsOf(first).includes(first))) continue;
    const refs = members.map(({ step }) => step.ref);
    diagnostics.report("cycle", first.edgesSpan, `\`depends_on\` forms a cycle through ${listNames(refs, "and")}`, {
      hint: "drop an edge; to repeat actions, put them between `core.loop.start` and `core.loop.end`",
    });
  }
}
