import { GraphIndex } from "../../checker/graph-index.ts";
import { type Scope, ScopeIndex } from "../../checker/graph-scopes.ts";
import { andThen } from "../../model/awaitable.ts";
import { DONE, type Outcome } from "../../model/outcome.ts";
import type { GraphNode, GraphStep } from "../../model/step.ts";
import { enter } from "../frame.ts";
import { concludeSkipped } from "./conclude.ts";
import { type Block, compileBlock, type Part } from "./graph/block.ts";
import { compileLoop } from "./graph/loop.ts";
import { compileGate, concludeRefused } from "./graph/node.ts";
import { compileScatter } from "./graph/scatter.ts";
import { Walk } from "./graph/walk.ts";
import type { Runner, StepContext } from "./runner.ts";

export function compileGraph({ nodes }: GraphStep, context: StepContext): Runner {
  const block = compileNested(nodes, context);
  return (frame) => {
    const walk = new Walk(frame.cancellation);
    const { cancellation } = walk;
    return andThen(block.run({ ...frame, cancellation }, { walk, errors: undefined }), (): Outcome => {
      cancellation.close();
      return walk.error ? { status: "failed", error: walk.error } : DONE;
    });
  };
}

/** A scope has one way in and one way out, so it becomes one part of the block around it, with a block inside. */
function compileNested(nodes: readonly GraphNode[], context: StepContext): Block {
  const index = new ScopeIndex(new GraphIndex(nodes), context.language);
  const opened = new Map(index.scopes.map((scope) => [scope.opener, scope]));
  const members = Map.groupBy(
    nodes.filter((node) => !index.closedBy(node)),
    (node) => opened.get(node)?.outer ?? index.scopeOf(node) ?? index.root,
  );

  const blockOf = (scope: Scope): Block => compileBlock((members.get(scope) ?? []).map(partOf), scope.closer?.edges);

  function partOf(node: GraphNode): Part {
    const scope = opened.get(node);
    if (!scope) return compileStep(node, context);
    return scope.kind === "loop" && scope.closer
      ? compileLoop(node, blockOf(scope), scope.closer, context)
      : compileScatter(node, blockOf(scope), scope.closer, context);
  }

  return blockOf(index.root);
}

function compileStep(node: GraphNode, context: StepContext): Part {
  const { step, edges } = node;
  const [gate, run] = [compileGate(node, context), context.compile(step)];
  return {
    kind: "step",
    ref: step.ref,
    refs: [step.ref],
    edges,
    decide(outer, parents) {
      const admission = gate(enter(outer, step.ref), parents);
      const { premise } = admission.frame;
      const outcome = admission.verdict === "run" ? run(admission.frame) : concludeRefused(step, admission);
      return outcome instanceof Promise ? outcome.then((ended) => ({ outcome: ended, premise })) : { outcome, premise };
    },
    skip: (outer, reason) => void concludeSkipped(step, enter(outer, step.ref), reason),
  };
}
