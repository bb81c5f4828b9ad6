import type { Armer, Services } from "../arming.ts";
import { Scanner } from "./scanner.ts";

export const logArmer = (services: Services): Armer<"logs"> => ({
  async arm(trigger, workflow) {
    const scanner = new Scanner(trigger, workflow, services);
    await scanner.start();
    const { filter, endpoint } = trigger;
    return {
      description: `the event \`${filter.event.name}\` of ${filter.addresses.join(", ")} on \`${endpoint.name}\``,
      disarm: () => scanner.stop(),
    };
  },
});
