import type { Awaitable } from "../../model/awaitable.ts";
import { DONE, type Outcome } from "../../model/outcome.ts";
import type { GraphStep, Step } from "../../model/step.ts";
import { Cancellation, Cancelled } from "../cancellation.ts";
import { enter, type Frame } from "../frame.ts";
import type { Premise } from "../premise.ts";
import { concludeSkipped } from "./conclude.ts";
import { type Fate, fateOf } from "./edges.ts";
import { compileNode, type Decider } from "./graph-node.ts";
import type { Runner, StepContext } from "./runner.ts";

const STEPS_AT_ONCE = 64;

interface Vertex {
  readonly index: number;
  readonly step: Step;
  readonly decide: Decider;
  /** One for each edge that comes in, and for each that goes out. */
  readonly parents: Vertex[];
  readonly children: Vertex[];
  /** Whether an error edge leaves it. */
  isHandled: boolean;
}

export function compileGraph({ nodes }: GraphStep, context: StepContext): Runner {
  const vertices = nodes.map((node, index): Vertex => {
    return { index, step: node.step, decide: compileNode(node, context), parents: [], children: [], isHandled: false };
  });
  const byRef = new Map(vertices.map((vertex) => [vertex.step.ref, vertex]));
  for (const vertex of vertices) {
    for (const { from, on } of nodes[vertex.index]?.edges ?? []) {
      const parent = byRef.get(from.text);
      if (!parent) continue;
      vertex.parents.push(parent);
      parent.children.push(vertex);
      parent.isHandled ||= on === "error";
    }
  }
  const roots = vertices.filter(({ parents }) => parents.length === 0);
  const edgeCounts = vertices.map(({ parents }) => parents.length);
  return (frame) => new Schedule(vertices, roots.slice(), edgeCounts.slice(), frame).start();
}

/** One pass through a graph. It makes no promise until a step does. */
class Schedule {
  readonly #vertices: readonly Vertex[];
  readonly #ready: Vertex[];
  readonly #undecidedEdges: number[];
  readonly #fates: Fate[] = [];
  readonly #frame: Frame;
  #started = 0;
  #running = 0;
  #failure: Outcome | undefined;
  #ending: PromiseWithResolvers<Outcome> | undefined;

  constructor(vertices: readonly Vertex[], ready: Vertex[], edgeCounts: number[], frame: Frame) {
    this.#vertices = vertices;
    this.#ready = ready;
    this.#undecidedEdges = edgeCounts;
    this.#frame = { ...frame, cancellation: new Cancellation(frame.cancellation) };
  }

  start(): Awaitable<Outcome> {
    this.#advance();
    if (this.#running === 0) return this.#finish();
    this.#ending = Promise.withResolvers();
    return this.#ending.promise;
  }

  #advance(): void {
    while (this.#running < STEPS_AT_ONCE && !this.#frame.cancellation.reason) {
      const vertex = this.#ready[this.#started];
      if (!vertex) return;
      this.#started++;
      const parents = vertex.parents.map(({ index }) => this.#fates[index] as Fate);
      const { outcome, premise } = vertex.decide(enter(this.#frame, vertex.step.ref), parents);
      if (outcome instanceof Promise) this.#await(vertex, outcome, premise);
      else this.#settle(vertex, outcome, premise);
    }
  }

  #await(vertex: Vertex, pending: Promise<Outcome>, premise: Premise | undefined): void {
    this.#running++;
    pending
      .then((outcome) => {
        this.#running--;
        this.#settle(vertex, outcome, premise);
        this.#advance();
        if (this.#running === 0) this.#ending?.resolve(this.#finish());
      })
      .catch((bug: unknown) => this.#ending?.reject(bug));
  }

  #settle({ index, step, children, isHandled }: Vertex, outcome: Outcome, premise: Premise | undefined): void {
    this.#fates[index] = fateOf(step.ref, outcome, premise, isHandled);
    if (outcome.status === "failed" && (premise || this.#frame.premise)) {
      // It may never be reached, so it fails nothing; but neither is there a result to rely on.
      const cause = (premise ?? this.#frame.premise)?.cause;
      if (cause) this.#frame.results.set(step.ref, cause.relabel(step.ref));
    } else if (outcome.status === "failed" && !isHandled) {
      this.#failure ??= outcome;
      this.#frame.cancellation.cancel(new Cancelled(`\`${step.ref}\` failed`));
    }
    for (const child of children) {
      const left = (this.#undecidedEdges[child.index] ?? 0) - 1;
      this.#undecidedEdges[child.index] = left;
      if (left === 0) this.#ready.push(child);
    }
  }

  #finish(): Outcome {
    const { cancellation } = this.#frame;
    cancellation.close();
    if (cancellation.reason) {
      for (const { index, step } of this.#vertices) {
        if (!this.#fates[index])
          concludeSkipped(step, enter(this.#frame, step.ref), `not reached: ${cancellation.reason.message}`);
      }
    }
    return this.#failure ?? DONE;
  }
}
