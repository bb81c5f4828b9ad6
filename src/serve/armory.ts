import type { Trigger } from "../model/trigger.ts";
import { ARMERS } from "./armers.ts";
import type { Armed, Armer, Services } from "./arming.ts";
import { faultEntry } from "./log.ts";
import type { Published } from "./published.ts";

type AnyArmer = Armer<Trigger["kind"]>;

/** Keeps the armed triggers in step with the published workflows. */
export class Armory {
  readonly #services: Services;
  readonly #armers = new Map<unknown, AnyArmer>();
  readonly #armed = new Map<Published, Armed[]>();

  constructor(services: Services) {
    this.#services = services;
  }

  get count(): number {
    return [...this.#armed.values()].flat().length;
  }

  /** Workflows that are already armed are left as they are. */
  async match(workflows: readonly Published[]): Promise<void> {
    for (const [workflow, armed] of this.#armed) {
      if (workflows.includes(workflow)) continue;
      this.#armed.delete(workflow);
      for (const each of armed) await this.#warnIfFails("cannot disarm a trigger", {}, () => each.disarm?.());
    }
    for (const workflow of workflows) {
      if (!this.#armed.has(workflow)) this.#armed.set(workflow, await this.#arm(workflow));
    }
  }

  async close(): Promise<void> {
    await this.match([]);
    for (const armer of this.#armers.values()) await this.#warnIfFails("cannot disarm", {}, () => armer.close?.());
  }

  async #arm(workflow: Published): Promise<Armed[]> {
    const { id, triggers } = workflow.program.workflow;
    const all: Armed[] = [];
    for (const trigger of triggers) {
      await this.#warnIfFails(`${id}: cannot arm its ${trigger.kind}`, trigger, async () => {
        const armed = await this.#armerOf(trigger.kind).arm(trigger, workflow);
        all.push(armed);
        const fields = { workflow: id, trigger: trigger.kind };
        this.#services.log.write({ level: "info", event: "armed", message: `${id}: ${armed.description}`, fields });
      });
    }
    return all;
  }

  #armerOf(kind: Trigger["kind"]): AnyArmer {
    const create = ARMERS[kind];

    // The list pairs each kind with its own armer, which TypeScript cannot follow through a variable key.
    return this.#armers.getOrInsertComputed(create, () => create(this.#services) as AnyArmer);
  }

  async #warnIfFails(what: string, { span }: Partial<Pick<Trigger, "span">>, action: () => unknown): Promise<void> {
    try {
      await action();
    } catch (error) {
      this.#services.log.write({ ...faultEntry("not-armed", what, error), level: "warning", span });
    }
  }
}
