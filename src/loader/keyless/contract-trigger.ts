import { CONTRACT_EVENT, watchOf } from "../../stdlib/keyless/chain/events.ts";
import { orUnknown } from "../../stdlib/keyless/chain/knowing.ts";
import { ifSound, Reading } from "../../stdlib/keyless/chain/reading.ts";
import { Unknown } from "../../value/unknown.ts";
import type { TriggerType } from "./trigger-type.ts";

/** It is never built before it is armed, as the environment may name its node. */
export const CONTRACT_TRIGGER: TriggerType = {
  settings: CONTRACT_EVENT,
  build(given, { span, surroundings }) {
    const step = new Reading(given, surroundings);
    const watch = ifSound(() => watchOf(step));
    const endpoint = watch && orUnknown(() => step.chain().endpoint);
    return watch && endpoint && !(endpoint instanceof Unknown) ? { kind: "logs", span, endpoint, ...watch } : undefined;
  },
};
