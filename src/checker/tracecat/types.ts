import type { ActionDefinition } from "../../model/action.ts";
import { boundsScope, roleOf } from "../../model/control.ts";
import type { Expression } from "../../model/expression.ts";
import type { Program } from "../../model/language.ts";
import { keyOf, type Path } from "../../model/path.ts";
import { type CallStep, expressionsOf, type GraphNode } from "../../model/step.ts";
import { asJson, bounded, typeOfValue, unionOf } from "../../model/type-algebra.ts";
import { hasType, t, type Type } from "../../model/type.ts";
import type { Field } from "../../model/workflow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { itemTypeOf } from "../../stdlib/tracecat/functions/signatures.ts";
import type { GraphIndex } from "../graph-index.ts";
import { type ScopeIndex, scopesAround } from "../graph-scopes.ts";
import { Inference, type ReadOrigins } from "../types/infer.ts";
import type { Site } from "./reads.ts";
import { TRACECAT_TYPE_RULES } from "./type-rules.ts";

export interface TypeOptions {
  /** Takes the type errors. */
  readonly diagnostics?: Diagnostics;
  /** Also uses the result types that actions only declare, such as an HTTP answer's. They suit hints, not errors. */
  readonly withDeclaredResults?: boolean;
}

/** The type of an object with these fields, once they are converted and their defaults are filled in. */
export function typeOfFields(fields: ReadonlyMap<string, Field>): Type {
  return t.object(
    [...fields].map(([name, field]) => {
      const declared = asJson(withTextKeys(field.type));
      const fallback =
        field.default === undefined || hasType(field.default, declared) ? [] : [typeOfValue(field.default)];
      return [name, unionOf([declared, ...fallback])];
    }),
  );
}

/** A dict's keys stay text, whatever type they are tested against. */
function withTextKeys(type: Type): Type {
  if (type.kind === "union") return unionOf(type.members.map(withTextKeys));
  if (type.kind === "list") return t.list(withTextKeys(type.item));
  return type.kind === "dict" ? t.dict(withTextKeys(type.value), t.str) : type;
}

/** The types in one workflow. Building it visits each action once, after those that it depends on. */
export class WorkflowTypes {
  readonly payload: Type;
  readonly #program: Program;
  readonly #options: TypeOptions;
  readonly #graph: GraphIndex;
  readonly #scopes: ScopeIndex;
  readonly #results = new Map<GraphNode, Type>();
  /** Refs that two actions have, so that a read could mean either. */
  readonly #ambiguous: ReadonlySet<string>;

  constructor(program: Program, scopes: ScopeIndex, options: TypeOptions) {
    const { expects, returns } = program.workflow;
    const { graph } = scopes;
    this.#program = program;
    this.#scopes = scopes;
    this.#options = options;
    this.#graph = graph;
    this.#ambiguous = new Set(graph.nodes.flatMap((node) => (graph.find(node.step.ref) === node ? [] : node.step.ref)));
    this.payload = expects.size > 0 ? typeOfFields(expects) : t.any;
    for (const node of graph.components().flat()) this.#visit(node);
    if (returns) this.#inferenceAt({ node: undefined }, options.diagnostics).typeOf(returns);
  }

  /** The type of `ACTIONS.ref.result`. */
  resultOf(ref: string): Type {
    const node = this.#ambiguous.has(ref) ? undefined : this.#graph.find(ref);
    return (node && this.#results.get(node)) ?? t.any;
  }

  /** The type that an expression has at a site. It need not be one of the file's own, and nothing is reported. */
  typeOf(expression: Expression, site: Site): Type {
    return this.#inferenceAt(site).typeOf(expression);
  }

  #visit(node: GraphNode): void {
    const { step, guard } = node;
    const { diagnostics } = this.#options;
    const inference = this.#inferenceAt({ node }, diagnostics);
    if (guard) inference.typeOf(guard);
    if (step.kind !== "call") return;
    const action = this.#program.language.actions.get(step.action.text);
    const args = this.#inferenceAt({ node, iterations: step.forEach }, diagnostics).typesOfArguments(step.args, action);
    if (action) this.#results.set(node, bounded(asJson(this.#resultOfCall(step, action, args))));
    for (const expression of expressionsOf(step)) {
      if (expression === step.retry?.until)
        this.#inferenceAt({ node, mayReadItself: true }, diagnostics).typeOf(expression);
      else if (expression !== step.args) inference.typeOf(expression);
    }
  }

  #resultOfCall(step: CallStep, action: ActionDefinition, args: ReadonlyMap<string, Type>): Type {
    const { returns = t.any } = action;
    const isBoundary = boundsScope(roleOf(action));
    const declared = (type: Type): Type => (isBoundary || this.#options.withDeclaredResults ? type : t.any);
    const once = typeof returns === "function" ? returns(args) : declared(returns);
    return step.forEach && !isBoundary ? t.list(once) : once;
  }

  #inferenceAt(site: Site, diagnostics?: Diagnostics): Inference {
    let variables: { name: readonly string[]; type: Type }[] | undefined;
    const origins: ReadOrigins = ({ root, path }) => {
      if (root === "payload") return { type: this.payload, rest: path };
      if (root === "steps") return this.#startInResult(path, site);
      if (root !== "locals") return undefined;
      variables ??= site.iterations?.map(({ name, collection }) => ({
        name,
        type: itemTypeOf(this.typeOf(collection, { node: site.node })),
      }));
      // Of two loops whose names overlap, neither says all there is under that name.
      const [bound, rival] =
        variables?.filter(({ name }) => name.every((key, index) => (keyOf(path[index]) ?? key) === key)) ?? [];
      const isNamed = bound?.name.every((key, index) => keyOf(path[index]) === key);
      return bound && isNamed && !rival ? { type: bound.type, rest: path.slice(bound.name.length) } : undefined;
    };
    return new Inference(this.#program.language, TRACECAT_TYPE_RULES, origins, diagnostics);
  }

  #startInResult([first, second, ...rest]: Path, site: Site): ReturnType<ReadOrigins> {
    const ref = keyOf(first) ?? "";
    const [target, type] = [this.#graph.find(ref), this.resultOf(ref)];
    const isKnown = target && keyOf(second) === "result" && type.kind !== "any" && this.#isInSight(target, site);
    return isKnown ? { type, rest } : undefined;
  }

  /** Any other read is of an earlier pass of a loop, or is reported by another rule. */
  #isInSight(target: GraphNode, { node, mayReadItself }: Site): boolean {
    if (node === target) return mayReadItself === true;
    const scopes = this.#scopes;
    const [theirs, ours] = [scopes.scopeOf(target), scopes.viewpointOf(node)];
    if (!theirs || !ours) return false;
    const shared = new Set(scopesAround(ours));
    const isWalledIn = scopesAround(theirs).some((scope) => scope.kind === "scatter" && !shared.has(scope));
    return !isWalledIn && (!node || this.#graph.descendsFrom(node, target) === true);
  }
}

/** Reports what would fail for every type that its operands can have, and fields that are known to be missing. */
export function checkTypes(program: Program, scopes: ScopeIndex, diagnostics: Diagnostics): void {
  void new WorkflowTypes(program, scopes, { diagnostics });
}
