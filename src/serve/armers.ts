import type { Trigger } from "../model/trigger.ts";
import type { Armer, Services } from "./arming.ts";
import { desktopArmer } from "./desktop-armer.ts";
import { logArmer } from "./logs/armer.ts";
import { pollArmer } from "./polls/armer.ts";
import { scheduleArmer } from "./schedules/armer.ts";
import { webhookArmer } from "./webhooks/armer.ts";

/** One for each kind of trigger. Kinds that name the same function share one armer. */
export const ARMERS: { readonly [Kind in Trigger["kind"]]: (services: Services) => Armer<Kind> } = {
  webhook: webhookArmer,
  schedule: scheduleArmer,
  poll: pollArmer,
  logs: logArmer,
  chord: desktopArmer,
  hotstring: desktopArmer,
};
