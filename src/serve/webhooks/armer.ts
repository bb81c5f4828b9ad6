import type { Armer, Services } from "../arming.ts";
import { webhookPath } from "./credentials.ts";

/** A request is matched with whichever version is published when it comes, so there is nothing to disarm. */
export const webhookArmer = ({ listen }: Services): Armer<"webhook"> => ({
  async arm({ methods, online }, { program }) {
    const url = (await listen()) + webhookPath(program.workflow.id, "SECRET");
    return { description: online ? `the webhook takes ${methods.join(" and ")} at ${url}` : "the webhook is offline" };
  },
});
