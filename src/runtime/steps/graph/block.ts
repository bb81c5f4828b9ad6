import type { Awaitable } from "../../../model/awaitable.ts";
import type { Outcome } from "../../../model/outcome.ts";
import type { Edge } from "../../../model/step.ts";
import type { Frame } from "../../frame.ts";
import type { Premise } from "../../premise.ts";
import { type Fate, fateOf } from "./edges.ts";
import { leaveUnhandled, type Stream } from "./walk.ts";

export interface Decision {
  readonly outcome: Outcome;
  /** Set when it is only possibly reached. */
  readonly premise: Premise | undefined;
}

/** A node of a block: one step, or a whole scope, which edges know by its closer's ref. */
export interface Part {
  readonly kind: "step" | "scatter" | "loop";
  readonly ref: string;
  /** The refs under which it leaves entries in the stream that it runs in. */
  readonly refs: readonly string[];
  readonly edges: readonly Edge[];
  /** `frame` is the block's. `parents` has a fate for each edge. */
  decide(frame: Frame, parents: readonly Fate[], stream: Stream): Awaitable<Decision>;
  /** Decides every step in it as skipped. */
  skip(frame: Frame, reason: string): void;
}

/** The parts that lie directly in one scope. */
export interface Block {
  readonly refs: readonly string[];
  /** Decides each part once, and gives a fate for each of the closer's edges. */
  run(frame: Frame, stream: Stream): Awaitable<readonly Fate[]>;
  skip(frame: Frame, reason: string): void;
}

interface Vertex {
  readonly index: number;
  readonly part: Part;
  /** One for each edge that comes in; undefined stands for the scope's opener. */
  parents: readonly (Vertex | undefined)[];
  readonly children: Vertex[];
  /** Whether an error edge leaves it. */
  isHandled: boolean;
}

interface Plan {
  readonly vertices: readonly Vertex[];
  readonly roots: readonly Vertex[];
  readonly edgeCounts: readonly number[];
  readonly exits: readonly (Vertex | undefined)[];
}

const OPENED: Fate = { success: "live", error: "dead", status: "succeeded" };
const NO_FATES: readonly Fate[] = [];

export function compileBlock(parts: readonly Part[], closerEdges: readonly Edge[] = []): Block {
  const vertices = parts.map((part, index): Vertex => ({ index, part, parents: [], children: [], isHandled: false }));
  const byRef = new Map(vertices.map((vertex) => [vertex.part.ref, vertex]));
  const follow = ({ from, on }: Edge): Vertex | undefined => {
    const parent = byRef.get(from.text);
    if (parent && on === "error") parent.isHandled = parent.part.kind !== "scatter";
    return parent;
  };
  for (const vertex of vertices) {
    vertex.parents = vertex.part.edges.map(follow);
    for (const parent of vertex.parents) parent?.children.push(vertex);
  }
  const edgeCounts = vertices.map(({ parents }) => parents.filter(Boolean).length);
  const roots = vertices.filter(({ index }) => edgeCounts[index] === 0);
  const plan: Plan = { vertices, roots, edgeCounts, exits: closerEdges.map(follow) };
  return {
    refs: parts.flatMap(({ refs }) => refs),
    run: (frame, stream) => new Schedule(plan, frame, stream).start(),
    skip(frame, reason) {
      for (const part of parts) part.skip(frame, reason);
    },
  };
}

/** One pass through a block. It makes no promise until a step does. */
class Schedule {
  readonly #plan: Plan;
  readonly #frame: Frame;
  readonly #stream: Stream;
  readonly #ready: Vertex[];
  readonly #undecidedEdges: number[];
  readonly #fates: (Fate | undefined)[];
  #started = 0;
  /** The parts that are running, and the wait for room if there is one. */
  #pending = 0;
  #awaitsRoom = false;
  #ending: PromiseWithResolvers<readonly Fate[]> | undefined;

  constructor(plan: Plan, frame: Frame, stream: Stream) {
    this.#plan = plan;
    this.#frame = frame;
    this.#stream = stream;
    this.#ready = plan.roots.slice();
    this.#fates = plan.vertices.map(() => undefined);
    this.#undecidedEdges = plan.edgeCounts.slice();
  }

  start(): Awaitable<readonly Fate[]> {
    this.#advance();
    if (this.#pending === 0) return this.#finish();
    this.#ending = Promise.withResolvers();
    return this.#ending.promise;
  }

  #advance(): void {
    while (!this.#frame.cancellation.reason) {
      const vertex = this.#ready[this.#started];
      if (!vertex) return;
      if (this.#stream.walk.isFull) return this.#awaitRoom();
      this.#started++;
      const decision = vertex.part.decide(this.#frame, this.#fatesOf(vertex.parents), this.#stream);
      if (decision instanceof Promise) this.#await(vertex, decision);
      else this.#settle(vertex, decision);
    }
  }

  #await(vertex: Vertex, pending: Promise<Decision>): void {
    // A scope takes no room of its own, or the steps inside it could be left with none.
    const walk = vertex.part.kind === "step" ? this.#stream.walk : undefined;
    walk?.occupy();
    this.#pending++;
    pending
      .then((decision) => {
        this.#settle(vertex, decision);
        walk?.vacate();
        this.#resume();
      })
      .catch((bug: unknown) => this.#ending?.reject(bug));
  }

  #awaitRoom(): void {
    if (this.#awaitsRoom) return;
    this.#awaitsRoom = true;
    this.#pending++;
    this.#stream.walk.onVacancy(() => {
      this.#awaitsRoom = false;
      this.#resume();
    });
  }

  #resume(): void {
    this.#pending--;
    this.#advance();
    if (this.#pending === 0) this.#ending?.resolve(this.#finish());
  }

  #settle({ index, part, children, isHandled }: Vertex, { outcome, premise }: Decision): void {
    const fate = fateOf(part.ref, outcome, premise, isHandled || this.#stream.errors !== undefined);
    this.#fates[index] = part.kind === "scatter" ? { ...fate, error: "dead" } : fate;
    if (outcome.status === "failed") {
      // What may never be reached fails nothing; but neither is there a result to rely on.
      if (premise) this.#frame.results.set(part.ref, premise.cause.relabel(part.ref));
      else if (!isHandled) leaveUnhandled(outcome.error, this.#stream, this.#frame);
    }
    for (const child of children) {
      const left = (this.#undecidedEdges[child.index] ?? 0) - 1;
      this.#undecidedEdges[child.index] = left;
      if (left === 0) this.#ready.push(child);
    }
  }

  #fatesOf(parents: readonly (Vertex | undefined)[]): readonly Fate[] {
    if (parents.length === 0) return NO_FATES;
    return parents.map((parent) => (parent && this.#fates[parent.index]) ?? OPENED);
  }

  #finish(): readonly Fate[] {
    const { reason } = this.#frame.cancellation;
    if (!reason) return this.#fatesOf(this.#plan.exits);
    for (const { index, part } of this.#plan.vertices) {
      if (!this.#fates[index]) part.skip(this.#frame, notReached(reason));
    }
    return [];
  }
}

export const notReached = ({ message }: Error): string => `not reached: ${message}`;
