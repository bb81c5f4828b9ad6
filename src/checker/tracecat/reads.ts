import { type Expression, partsOf, type Read } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import type { GraphNode, Iteration } from "../../model/step.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { suggest } from "../../source/suggest.ts";
import { ENTRY_FIELDS } from "../../stdlib/tracecat/context.ts";
import type { GraphIndex } from "../graph-index.ts";
import { suggestRef } from "../graph.ts";

/** Where an expression stands, which decides what it may read. */
export interface Site {
  /** Undefined for `returns`, which may read every action. */
  readonly node: GraphNode | undefined;
  /** The loops whose variables are bound here. */
  readonly iterations?: readonly Iteration[] | undefined;
  readonly mayReadItself?: boolean;
}

export function checkReads(expression: Expression, site: Site, graph: GraphIndex, diagnostics: Diagnostics): void {
  for (const read of partsOf(expression)) {
    if (read.kind !== "read") continue;
    if (read.root === "steps") checkActionRead(read, site, graph, diagnostics);
    else if (read.root === "locals") checkLoopVariable(read, site, diagnostics);
    else if (read.root === "inputs" || read.root === "template-steps") {
      const hint = `a workflow reads \`${read.rootName === "inputs" ? "TRIGGER" : "ACTIONS"}\``;
      diagnostics.report("unknown-root", read.span, `\`${read.rootName}\` exists only in an action template`, { hint });
    }
  }
}

function checkActionRead(
  { path: [first, second] }: Read,
  site: Site,
  graph: GraphIndex,
  diagnostics: Diagnostics,
): void {
  if (first?.kind !== "key") return;
  const target = graph.find(first.key);
  if (!target) {
    return diagnostics.report(
      "unknown-ref",
      first.span,
      `no action is named \`${first.key}\``,
      suggestRef(first.key, graph),
    );
  }
  if (second?.kind === "key" && !ENTRY_FIELDS.some((field) => field === second.key)) {
    const advice = suggest(second.key, ENTRY_FIELDS);
    const hint = advice.replacement ? advice.hint : `what an action gives is under \`ACTIONS.${first.key}.result\``;
    return diagnostics.report("unknown-field", second.span, `an action has no field \`${second.key}\``, {
      ...advice,
      hint,
    });
  }
  const { node, mayReadItself } = site;
  if (!node || (node === target && mayReadItself) || graph.descendsFrom(node, target) !== false) return;
  const [message, hint] =
    node === target
      ? [`\`${first.key}\` reads its own result before it has one`, "only `retry_until` can"]
      : [
          `\`${node.step.ref}\` reads \`${first.key}\` but does not wait for it`,
          `add \`${first.key}\` to its \`depends_on\``,
        ];
  diagnostics.report("not-upstream", first.span, message, { hint });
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
