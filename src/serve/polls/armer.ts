import { formatDuration } from "../../source/wording.ts";
import type { Armer, Services } from "../arming.ts";
import { Poller } from "./poller.ts";

export const pollArmer = (services: Services): Armer<"poll"> => ({
  arm(trigger, workflow) {
    const poller = new Poller(trigger, workflow, services);
    return {
      description: `the event \`${trigger.name}\` is polled every ${formatDuration(trigger.pause)}`,
      disarm: () => poller.stop(),
    };
  },
});
