import * as fc from "fast-check";
import { expect, test } from "vitest";
import { type Action, end, faultsOf, gather, require, resultOf, run, scatter, start, value, x } from "./support.ts";

interface Plan {
  kind: "value" | "failure" | "scatter" | "loop";
  /** Each picks an earlier action of the same scope, and whether the edge is its error edge. */
  edges: [pick: number, onError: boolean][];
  join: "all" | "any";
  isSkipped: boolean;
  size: number;
  inside: Plan[];
}

const plansOf = (depth: number): fc.Arbitrary<Plan[]> =>
  fc.array(
    fc.record({
      kind: fc.constantFrom<Plan["kind"]>(
        "value",
        "value",
        "failure",
        ...(depth > 0 ? (["scatter", "loop"] as const) : []),
      ),
      edges: fc.array(fc.tuple(fc.nat(), fc.constantFrom(false, false, true)), { maxLength: 3 }),
      join: fc.constantFrom<Plan["join"]>("all", "any", "any"),
      isSkipped: fc.constantFrom(false, false, false, false, true),
      size: fc.nat(3),
      inside: depth > 0 ? plansOf(depth - 1) : fc.constant([]),
    }),
    { minLength: 1, maxLength: 5 },
  );

/** Adds the actions of one scope, and gives the refs that lie directly in it. Each value holds those of its parents. */
function build(plans: Plan[], opener: string | undefined, actions: Action[], isInLoop = false): string[] {
  const refs = opener ? [opener] : [];
  for (const [index, { kind, edges, join, isSkipped, size, inside }] of plans.entries()) {
    const ref = `${opener ?? "a"}_${index}`;
    const picked = refs.length > 0 ? edges.map(([pick, onError]) => ({ from: refs[pick % refs.length], onError })) : [];
    const written = new Set(picked.map(({ from, onError }) => `${from}${onError ? ".error" : ""}`));
    const more = {
      depends_on: written.size === 0 && opener ? [opener] : [...written],
      join_strategy: join,
      run_if: x(isSkipped ? "False" : "True"),
    };
    if (kind === "value") actions.push(value(ref, [ref, ...picked.map(({ from = "" }) => resultOf(from))], more));
    else if (kind === "failure") actions.push(require(ref, false, more));
    else {
      const own = `${ref}_in`;
      actions.push(kind === "loop" ? start(own, more) : scatter(own, [10, 20, 30].slice(0, size), more));
      const inner = build(inside, own, actions, isInLoop || kind === "loop");
      // In a loop every action must lead to the end.
      const last = isInLoop || kind === "loop" ? inner : inner.slice(-1);
      const line = `${ref} < ${last.join(" ")}`;
      actions.push(
        kind === "loop"
          ? end(line, `ACTIONS.${own}.result.iteration < ${size}`)
          : gather(line, last.map(resultOf), { error_strategy: "drop" }, { join_strategy: join }),
      );
    }
    // Or too many runs would end at their first failure.
    if (!opener && size > 0) actions.push(value(`${ref}_caught < ${ref}.error`));
    refs.push(ref);
  }
  return refs;
}

const workflows = plansOf(2).map((plans) => {
  const actions: Action[] = [];
  return { returns: build(plans, undefined, actions).map(resultOf), actions };
});

const BOUNDARY = /scatter|gather|loop/;
const delayed = (actions: Action[], delays: number[]) =>
  actions.map((each, at) => (BOUNDARY.test(each.action) ? each : { ...each, start_delay: delays[at % delays.length] }));
const delays = fc.array(fc.nat(5), { minLength: 1, maxLength: 20 });

test("every action is decided, and exactly once at each address", () =>
  fc.assert(
    fc.asyncProperty(workflows, delays, async ({ actions, returns }, seconds) => {
      const { decided } = await run({ actions: delayed(actions, seconds), returns });
      const addresses = decided.map(({ address }) => address);
      expect(addresses).toEqual([...new Set(addresses)]);
      expect(new Set(decided.map(({ step }) => step.ref))).toEqual(new Set(actions.map(({ ref }) => ref)));
    }),
  ));

test("the result depends neither on the order of the file nor on the order in which actions finish", () => {
  const variants = workflows.chain((workflow) =>
    fc.tuple(
      fc.constant(workflow),
      fc.shuffledSubarray(workflow.actions, { minLength: workflow.actions.length }),
      delays,
    ),
  );
  return fc.assert(
    fc.asyncProperty(variants, async ([workflow, shuffled, seconds]) => {
      const [first, second] = [await run(workflow), await run({ ...workflow, actions: delayed(shuffled, seconds) })];
      expect([second.status, second.result]).toEqual([first.status, first.result]);
      // How far a run gets before a failure stops it is a matter of time.
      if (first.status === "succeeded") expect(second.steps).toEqual(first.steps);
    }),
  );
});

test("a dry run of pure actions gives what a run gives", () =>
  fc.assert(
    fc.asyncProperty(workflows, async (workflow) => {
      const [real, dry] = [await run(workflow), await run(workflow, { mocks: {} })];
      expect([dry.status, dry.result, dry.steps]).toEqual([real.status, real.result, real.steps]);
    }),
    { numRuns: 50 },
  ));

test("a read is refused exactly when no path of edges leads to it", () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.array(fc.nat(), { maxLength: 2 }), fc.nat()), { minLength: 1, maxLength: 12 }),
      (plans) => {
        const ancestors: Set<number>[] = [];
        const wanted: string[] = [];
        const actions = plans.map(([picks, read], at) => {
          const parents = at === 0 ? [] : [...new Set(picks.map((pick) => pick % at))];
          ancestors.push(new Set(parents.flatMap((parent) => [parent, ...(ancestors[parent] ?? [])])));
          if (!ancestors[at]?.has(read % plans.length)) wanted.push(`${at + 2} not-upstream`);
          return value(`a${at}`, resultOf(`a${read % plans.length}`), {
            depends_on: parents.map((parent) => `a${parent}`),
          });
        });
        expect(faultsOf({ actions })).toEqual(wanted);
      },
    ),
  ));
