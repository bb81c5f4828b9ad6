import type { GraphNode } from "../model/step.ts";
import type { Workflow } from "../model/workflow.ts";
import { Lineage } from "./graph-lineage.ts";

interface Mark {
  readonly order: number;
  lowest: number;
  readonly open: boolean;
}

interface Visit {
  readonly mark: Mark;
  readonly depth: number;
  readonly parents: Iterator<GraphNode, undefined>;
}

/** A graph's nodes by ref and by descent. Nothing here recurses, as a chain may be thousands long. */
export class GraphIndex {
  readonly nodes: readonly GraphNode[];
  readonly #byRef = new Map<string, GraphNode>();
  readonly #parents = new Map<GraphNode, readonly GraphNode[]>();
  /** For each node that is asked about: some of the nodes known to descend from it. */
  readonly #descendants = new Map<GraphNode, Set<GraphNode>>();
  #lineage: Lineage<GraphNode> | undefined;
  #components: GraphNode[][] | undefined;
  #ranks: Map<GraphNode, number> | undefined;
  readonly #hasLooseEdge: boolean;

  constructor(nodes: readonly GraphNode[]) {
    this.nodes = nodes;
    for (const node of nodes)
      if (node.step.ref !== "" && !this.#byRef.has(node.step.ref)) this.#byRef.set(node.step.ref, node);
    for (const node of nodes) {
      const parents = node.edges.flatMap(({ from }) => this.#byRef.get(from.text) ?? []);
      this.#parents.set(node, parents);
    }
    this.#hasLooseEdge = nodes.some((node) => this.parentsOf(node).length < node.edges.length);
  }

  static of({ body }: Workflow): GraphIndex {
    return new GraphIndex(body.kind === "graph" ? body.nodes : []);
  }

  /** Of a ref that is used twice, the first. */
  find(ref: string): GraphNode | undefined {
    return this.#byRef.get(ref);
  }

  refs(): Iterable<string> {
    return this.#byRef.keys();
  }

  parentsOf(node: GraphNode): readonly GraphNode[] {
    return this.#parents.get(node) ?? [];
  }

  /** Undefined when it cannot be told, as an edge on the way leads nowhere. */
  descendsFrom(node: GraphNode, ancestor: GraphNode): boolean | undefined {
    if (!this.#hasLooseEdge && this.#rankOf(ancestor) > this.#rankOf(node)) return false;
    const lineage = (this.#lineage ??= new Lineage(this.components().flat(), (each) => this.parentsOf(each)[0]));
    const known = this.#descendants.get(ancestor) ?? new Set();
    this.#descendants.set(ancestor, known);
    const cameFrom = new Map<GraphNode, GraphNode | undefined>([[node, undefined]]);
    let isBroken = false;
    for (const current of cameFrom.keys()) {
      const parents = this.parentsOf(current);
      isBroken ||= parents.length < current.edges.length;
      if (known.has(current) || parents.includes(ancestor) || lineage.descendsFrom(current, ancestor)) {
        for (let on: GraphNode | undefined = current; on; on = cameFrom.get(on)) known.add(on);
        return true;
      }
      for (const parent of parents) if (!cameFrom.has(parent)) cameFrom.set(parent, current);
    }
    return isBroken ? undefined : false;
  }

  /** Groups of nodes that reach each other, with parents before their children. */
  components(): readonly (readonly GraphNode[])[] {
    return (this.#components ??= this.#findComponents());
  }

  /** No node descends from one of a higher rank. */
  #rankOf(node: GraphNode): number {
    this.#ranks ??= new Map(this.components().flatMap((members, rank) => members.map((member) => [member, rank])));
    return this.#ranks.get(node) ?? 0;
  }

  /** Tarjan's algorithm. */
  #findComponents(): GraphNode[][] {
    const marks = new Map<GraphNode, Mark>();
    const [open, components]: [GraphNode[], GraphNode[][]] = [[], []];
    const enter = (node: GraphNode): Visit => {
      const mark = { order: marks.size, lowest: marks.size, open: true };
      marks.set(node, mark);
      return { mark, depth: open.push(node) - 1, parents: this.parentsOf(node).values() };
    };
    for (const start of this.nodes) {
      const walk = marks.has(start) ? [] : [enter(start)];
      for (let top = walk.at(-1); top; top = walk.at(-1)) {
        const parent = top.parents.next().value;
        const seen = parent && marks.get(parent);
        if (seen?.open) top.mark.lowest = Math.min(top.mark.lowest, seen.order);
        if (parent && !seen) walk.push(enter(parent));
        if (parent) continue;
        walk.pop();
        const below = walk.at(-1)?.mark;
        if (below) below.lowest = Math.min(below.lowest, top.mark.lowest);
        if (top.mark.lowest < top.mark.order) continue;
        const members = open.splice(top.depth);
        for (const member of members) marks.set(member, { order: 0, lowest: 0, open: false });
        components.push(members);
      }
    }
    return components;
  }
}
