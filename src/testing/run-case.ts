import type { Host } from "../model/host.ts";
import type { Program } from "../model/language.ts";
import type { WorkflowTest } from "../parser/test-file/tests.ts";
import type { Cancellation } from "../runtime/cancellation.ts";
import { mockableRefsOf } from "../runtime/effects/mockable.ts";
import { combineListeners, type Listener, type StepDecided } from "../runtime/events.ts";
import { prepare } from "../runtime/prepare.ts";
import type { Caller } from "../runtime/run.ts";
import { Subflows } from "../runtime/subflows.ts";
import { suggest } from "../source/suggest.ts";
import type { Probes } from "./coverage.ts";
import { TestEffects } from "./door.ts";
import { judge, type Miss } from "./judge.ts";
import type { Case } from "./suite.ts";

export interface CaseResult {
  readonly test: WorkflowTest;
  /** Empty when it passed. */
  readonly misses: readonly Miss[];
  readonly milliseconds: number;
}

interface Bench {
  readonly host: Host;
  readonly cancellation: Cancellation;
  /** For the test's own run and, with its caller, for each subflow's. */
  probesFor(program: Program, caller?: Caller): Probes;
}

export async function runCase(testCase: Case, { host, cancellation, probesFor }: Bench): Promise<CaseResult> {
  const { test, program, options } = testCase;
  const startedAt = performance.now();
  const effects = new TestEffects(host, test);
  const subflows = new Subflows({
    load: options,
    performs: false,
    cancellation,
    launch: (callee, child) => callee.start({ ...child, ...probesFor(callee.program, child.caller) }),
  });
  const { listener, hearGuard } = probesFor(program);
  const decisions: StepDecided[] = [];
  const observer: Listener = (event) => {
    if (event.type === "step-decided") decisions.push(event);
  };
  const outcome = await prepare(program)({
    payload: test.input,
    effects,
    cancellation,
    subflows,
    hearGuard,
    listener: combineListeners(observer, listener),
  });
  await subflows.settle();
  const misses = [...judge(test, { outcome, decisions, masker: effects.masker }), ...strayAddresses(testCase, effects)];
  return { test, misses, milliseconds: performance.now() - startedAt };
}

/** Only a run can tell that an address is misspelt. */
function strayAddresses({ test, program }: Case, { addresses }: TestEffects): Miss[] {
  const refs = mockableRefsOf(program);
  return [...test.mocks, ...test.fails]
    .filter(([name]) => !refs.has(name) && !addresses.has(name))
    .map(([name, { span }]) => ({
      span,
      message: `no step ran at the address \`${name}\``,
      hint: suggest(name, addresses).hint,
    }));
}
