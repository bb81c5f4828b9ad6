import { boundsScope, type Role, roleOf } from "../model/control.ts";
import type { Language } from "../model/language.ts";
import type { GraphNode } from "../model/step.ts";
import { nearest } from "../source/suggest.ts";
import type { GraphIndex } from "./graph-index.ts";

/** A part of a graph with one way in and one way out. Its opener lies inside it, and its closer outside. */
export interface Scope {
  readonly kind: "root" | "scatter" | "loop";
  readonly outer: Scope | undefined;
  readonly depth: number;
  readonly opener: GraphNode | undefined;
  closer: GraphNode | undefined;
}

/** Why a node lies in no one scope. */
export type Misplacement =
  | { readonly kind: "mixed"; readonly first: GraphNode; readonly second: GraphNode }
  /** It is a closer, and this scope is not one that it can close. */
  | { readonly kind: "unopened" | "closed"; readonly scope: Scope };

const OPENS: Partial<Record<Role, Scope["kind"]>> = { scatter: "scatter", "loop-start": "loop" };
const CLOSES: Partial<Record<Role, Scope["kind"]>> = { gather: "scatter", "loop-end": "loop" };

/** Which scope each node of a graph lies in. The checker's rules and the runtime's nesting both come from this. */
export class ScopeIndex {
  readonly root: Scope = { kind: "root", outer: undefined, depth: 0, opener: undefined, closer: undefined };
  /** All but the root, each after those around it. */
  readonly scopes: Scope[] = [];
  readonly misplaced = new Map<GraphNode, Misplacement>();
  readonly graph: GraphIndex;
  /** Whether any node starts or ends a loop, even one that a fault keeps from being a scope. */
  readonly mayHaveLoop: boolean;
  readonly #language: Language;
  readonly #scopeOf = new Map<GraphNode, Scope>();
  readonly #closedBy = new Map<GraphNode, Scope>();

  constructor(graph: GraphIndex, language: Language) {
    this.graph = graph;
    this.#language = language;
    this.mayHaveLoop = graph.nodes.some((node) => this.roleOf(node)?.startsWith("loop"));
    for (const [node, ...cycle] of graph.components()) if (node && cycle.length === 0) this.#place(node);
  }

  /** Undefined when a fault keeps it from being told. */
  scopeOf(node: GraphNode): Scope | undefined {
    return this.#scopeOf.get(node);
  }

  /** The scope from which a node's expressions read, or `returns` for none. A closer's count as inside its scope. */
  viewpointOf(node: GraphNode | undefined): Scope | undefined {
    return node ? (this.closedBy(node) ?? this.scopeOf(node)) : this.root;
  }

  closedBy(node: GraphNode): Scope | undefined {
    return this.#closedBy.get(node);
  }

  roleOf({ step }: GraphNode): Role | undefined {
    return step.kind === "call" ? roleOf(this.#language.actions.get(step.action.text)) : undefined;
  }

  /** Whether its action is unknown, and may have been meant to open or close a scope. */
  mayBoundScope({ step }: GraphNode): boolean {
    const { actions } = this.#language;
    if (step.kind !== "call" || actions.get(step.action.text)) return false;
    const meant = nearest(step.action.text, actions.keys());
    return meant === undefined
      ? /^$|scatter|gather|loop/.test(step.action.text)
      : boundsScope(roleOf(actions.get(meant)));
  }

  #place(node: GraphNode): void {
    const around = this.#scopeOfParents(node);
    if (!around || this.mayBoundScope(node)) return;
    const role = this.roleOf(node);
    const [opens, closes] = role ? [OPENS[role], CLOSES[role]] : [];
    if (opens) {
      const scope = { kind: opens, outer: around, depth: around.depth + 1, opener: node, closer: undefined };
      this.scopes.push(scope);
      this.#scopeOf.set(node, scope);
    } else if (!closes) this.#scopeOf.set(node, around);
    else if (around.kind !== closes || !around.outer) this.misplaced.set(node, { kind: "unopened", scope: around });
    else this.#close(around, around.outer, node);
  }

  /** Of two closers, the one written later is at fault. */
  #close(scope: Scope, outer: Scope, node: GraphNode): void {
    const rival = scope.closer;
    const [first, second] = rival && rival.step.span.start < node.step.span.start ? [rival, node] : [node, rival];
    scope.closer = first;
    if (second) this.misplaced.set(second, { kind: "closed", scope });
    this.#scopeOf.set(node, outer);
    this.#closedBy.set(node, scope);
  }

  #scopeOfParents(node: GraphNode): Scope | undefined {
    const parents = this.graph.parentsOf(node);
    const [first] = parents;
    if (!first) return node.edges.length === 0 ? this.root : undefined;
    if (parents.some((parent) => !this.#scopeOf.has(parent))) return undefined;
    const second = parents.find((parent) => this.scopeOf(parent) !== this.scopeOf(first));
    if (!second) return this.scopeOf(first);
    this.misplaced.set(node, { kind: "mixed", first, second });
    return undefined;
  }
}

/** A scope and those around it, from the inside out, less the root. */
export function scopesAround(scope: Scope): Scope[] {
  const found: Scope[] = [];
  for (let each = scope; each.outer; each = each.outer) found.push(each);
  return found;
}
