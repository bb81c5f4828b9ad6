import { type CallStep, type Guard, policyOf, type SeriesStep, stepsIn } from "../../model/step.ts";
import { lineOf, type Span } from "../../source/source.ts";
import type { Checker } from "./checker.ts";
import type { Site } from "./reads.ts";

/** Walks the steps in the order that they run. */
export function checkSteps(body: SeriesStep, checker: Checker): void {
  const calls = stepsIn(body).filter((step) => step.kind === "call");
  const steps = { all: new Set(calls.map(({ ref }) => ref)), earlier: new Set<string>() };
  checkNames(calls, checker);

  /** Whether it may hold. */
  function checkGuard(guard: Guard | undefined, site: Site, isReached: boolean): boolean {
    let mayHold = isReached;
    for (const test of guard ?? []) {
      const value =
        typeof test === "string" ? undefined : checker.expression(test, { ...site, isGuard: true }, mayHold);
      if (value !== undefined && !checker.language.isTruthy(value)) mayHold = false;
    }
    return mayHold;
  }

  /** Whether the steps after it may be reached. */
  function checkCall(step: CallStep, isReached: boolean): boolean {
    const { parameters, idempotencyKey, shape, onFalse } = step;
    const site: Site = { noun: "a step", steps, parameters };
    const mayHold = checkGuard(step.guard, site, isReached);
    const mayRun = onFalse ? isReached : mayHold;
    for (const each of [parameters, ...policyOf(step), idempotencyKey])
      if (each) checker.expression(each, site, mayRun);
    if (shape) checker.expression(shape, { ...site, isShape: true }, mayRun);
    if (!onFalse) checker.invocation(step, mayRun);
    steps.earlier.add(step.ref);
    return onFalse === "stop" ? mayHold : isReached;
  }

  function checkSeries({ guard, parameters, label, members }: SeriesStep, isReached: boolean): void {
    let mayGoOn = checkGuard(guard, { noun: label, steps, parameters }, isReached);
    for (const member of members) {
      if (member.kind === "series") checkSeries(member, mayGoOn);
      else mayGoOn = checkCall(member, mayGoOn);
    }
  }

  checkSeries(body, true);
}

function checkNames(calls: readonly CallStep[], { diagnostics }: Checker): void {
  const places = new Map<string, Span>();
  for (const { ref, span } of calls) {
    const first = places.get(ref);
    if (!first) places.set(ref, span);
    else
      diagnostics.report("duplicate-ref", span, `two steps are named \`${ref}\``, {
        hint: `the first is on line ${lineOf(first)}`,
      });
  }
}
