import { GraphIndex } from "../../checker/graph-index.ts";
import { type Scope, ScopeIndex } from "../../checker/graph-scopes.ts";
import { entryOf } from "../../model/expression.ts";
import type { Program } from "../../model/language.ts";
import type { BranchStep, GraphNode, GraphStep, SeriesStep, Step } from "../../model/step.ts";
import { plural } from "../../source/wording.ts";
import { describeTriggers } from "../print/triggers.ts";
import { conditionOf, describeTest, notesOfCall, oneLine, written } from "./notes.ts";
import type { RunOutcomes } from "./outcomes.ts";
import type { Arrow, Box, Item, Picture } from "./picture.ts";

/** An arrow that has left a box and has no end yet. */
type Loose = Omit<Arrow, "to">;

/** Where a step is drawn. */
interface Place {
  readonly items: Item[];
  /** The blocks around it, outermost first. */
  readonly blocks: readonly Step[];
}

export const sketch = (program: Program, outcomes?: RunOutcomes): Picture => new Sketch(program, outcomes);

/** Each method draws a step, joins the loose arrows to it, and gives those that leave it. */
class Sketch implements Picture {
  readonly items: Item[] = [];
  readonly arrows: Arrow[] = [];
  readonly #program: Program;
  readonly #outcomes: RunOutcomes | undefined;
  #count = 0;

  constructor(program: Program, outcomes: RunOutcomes | undefined) {
    this.#program = program;
    this.#outcomes = outcomes;
    const { title, errorHandler, body } = program.workflow;
    const notes = [...new Set(describeTriggers(program.workflow))].map((trigger) => `on ${trigger}`);
    if (errorHandler) notes.push(`if it fails: ${errorHandler.text}`);
    const start: Box = { kind: "start", id: "start", name: oneLine(title), notes: notes.map(oneLine) };
    this.items.push(start);
    const loose: Loose[] = [{ from: start, kind: "next" }];
    const top: Place = { items: this.items, blocks: [] };
    if (body.kind === "series") this.#series(body, loose, top);
    else this.#steps(body.kind === "sequence" ? body.steps : [body], loose, top);
  }

  #steps(steps: readonly Step[], before: readonly Loose[], place: Place): readonly Loose[] {
    return steps.reduce((loose, step) => (step.disabled ? loose : this.#step(step, loose, place)), before);
  }

  #step(step: Step, before: readonly Loose[], place: Place): readonly Loose[] {
    switch (step.kind) {
      case "call":
        return [{ from: this.#box(step, [], before, place), kind: "next" }];
      case "sequence":
        if (step.steps.length === 0) return before;
        return this.#steps(step.steps, before, this.#frame(step.ref, place, step));
      case "series":
        return this.#series(step, before, this.#frame(step.label.replaceAll("`", ""), place, step));
      case "repeat":
        return this.#steps(step.steps, before, this.#frame(`repeat ${plural(step.count, "time")}`, place, step));
      case "branch":
        return this.#branch(step, before, place);
      case "graph":
        return this.#graph(step, before, place);
    }
  }

  /** A false guard, or a false condition among the members, passes over all that is left of the series. */
  #series(series: SeriesStep, before: readonly Loose[], place: Place): readonly Loose[] {
    const passingOver: Loose[] = [];
    const fork = (from: Box): Loose[] => {
      passingOver.push({ from, kind: "next", label: "false" });
      return [{ from, kind: "next", label: "true" }];
    };
    let loose = series.guard ? fork(this.#box(series, [], before, place)) : before;
    for (const member of series.members) {
      const stops = member.kind === "call" && member.onFalse === "stop";
      loose = stops ? fork(this.#box(member, [], loose, place)) : this.#step(member, loose, place);
    }
    return [...loose, ...passingOver];
  }

  #branch(step: BranchStep, before: readonly Loose[], place: Place): readonly Loose[] {
    const from = this.#box(step, [conditionOf(step)], before, place);
    const inside = { ...place, blocks: [...place.blocks, step] };
    const side = (steps: readonly Step[], holds: boolean): readonly Loose[] =>
      this.#steps(steps, [{ from, kind: "next", label: String(holds) }], inside);
    return [...side(step.steps, !step.negated), ...side(step.otherwise, step.negated)];
  }

  #graph({ nodes }: GraphStep, before: readonly Loose[], place: Place): readonly Loose[] {
    const graph = new GraphIndex(nodes);
    const scopes = new ScopeIndex(graph, this.#program.language);
    const places = new Map<Scope | undefined, Place>();
    const boxes = new Map<string, Box>();
    for (const node of graph.components().flat()) {
      const scope = scopes.scopeOf(node);
      if (scope?.opener === node)
        places.set(scope, this.#frame(`${scope.kind} ${node.step.ref}`, places.get(scope.outer) ?? place));
      const incoming = node.edges.length === 0 ? before : arrowsTo(node, boxes);
      const box = this.#box(node.step, notesOfNode(node), incoming, places.get(scope) ?? place);
      boxes.set(node.step.ref, box);
      const closed = scopes.closedBy(node);
      const opener = closed?.kind === "loop" ? boxes.get(closed.opener?.step.ref ?? "") : undefined;
      if (opener) this.arrows.push({ from: box, to: opener, kind: "again", label: loopLabel(node) });
    }
    const awaited = new Set(nodes.flatMap(({ edges }) => edges.map(({ from }) => from.text)));
    return [...boxes].flatMap(([ref, from]) => (awaited.has(ref) ? [] : { from, kind: "next" }));
  }

  #box(step: Step, notes: readonly string[], before: readonly Loose[], place: Place): Box {
    const own = step.kind === "call" ? notesOfCall(step, this.#program.language) : [];
    const guard = step.kind === "call" || step.kind === "series" ? (step.guard ?? []) : [];
    const box: Box = {
      kind: step.kind === "call" && !step.onFalse ? "step" : "decision",
      id: `step${++this.#count}`,
      name: oneLine(step.ref),
      notes: [...own, ...guard.map(describeTest), ...notes].map(oneLine),
      outcome: this.#outcomes?.of(step, place.blocks),
    };
    place.items.push(box);
    for (const loose of before) this.arrows.push({ ...loose, to: box });
    return box;
  }

  #frame(name: string, around: Place, block?: Step): Place {
    const items: Item[] = [];
    around.items.push({ kind: "frame", id: `frame${++this.#count}`, name: oneLine(name), items });
    return { items, blocks: block ? [...around.blocks, block] : around.blocks };
  }
}

function arrowsTo({ edges }: GraphNode, boxes: ReadonlyMap<string, Box>): Loose[] {
  return edges.flatMap((edge): Loose | [] => {
    const from = boxes.get(edge.from.text);
    if (!from) return [];
    return edge.on === "error" ? { from, kind: "error", label: "error" } : { from, kind: "next" };
  });
}

function notesOfNode({ guard, join, edges }: GraphNode): string[] {
  return [...(join === "any" && edges.length > 1 ? ["after any one"] : []), ...(guard ? [`if ${written(guard)}`] : [])];
}

function loopLabel({ step }: GraphNode): string {
  const condition = step.kind === "call" ? entryOf(step.args, "condition") : undefined;
  return oneLine(condition ? `while ${written(condition)}` : "again");
}
