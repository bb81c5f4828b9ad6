import type { Host } from "../model/host.ts";
import { SECRET_VARIABLE_PREFIX } from "../model/host/secrets.ts";
import type { WorkflowTest } from "../parser/test-file/tests.ts";
import { DryEffects } from "../runtime/effects/dry.ts";
import { Failure } from "../source/errors.ts";
import type { Value } from "../value/value.ts";

/** Whether a name is the address of one instance of a step, such as `each[1]/lookup`. */
export const isAddressOf = (name: string, ref: string): boolean =>
  `/${name.replace(/(?:#\d+|:interaction|(?::extract)?:ask\d+)$/, "")}`.endsWith(`/${ref}`);

/** The door of one test: a dry one, with the test's own mocks, failures and secrets. */
export class TestEffects extends DryEffects {
  /** The address of each step that has run. */
  readonly addresses = new Set<string>();
  readonly #test: WorkflowTest;

  constructor(host: Host, test: WorkflowTest) {
    super(hostFor(test, host), new Map());
    this.#test = test;
  }

  override mock(ref: string, address: string): Value | undefined {
    const { mocks, fails } = this.#test;
    const name = mocks.has(address) || fails.has(address) ? address : ref;
    this.addresses.add(address);
    const failure = fails.get(name);
    if (failure) throw new Failure(failure.value);
    return mocks.get(name)?.value;
  }
}

function hostFor({ secrets, env }: WorkflowTest, host: Host): Host {
  return {
    ...host,
    secrets: {
      get: (_environment, name, key) => secrets.get(name)?.get(key),
      all: (_environment, name) => secrets.get(name) ?? new Map(),
    },
    environmentVariable(name) {
      if (env.has(name)) return env.get(name) ?? undefined;
      return name.startsWith(SECRET_VARIABLE_PREFIX) ? undefined : host.environmentVariable(name);
    },
  };
}
