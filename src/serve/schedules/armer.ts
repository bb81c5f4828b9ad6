import { slotText } from "../../model/schedule/slots.ts";
import type { TriggerOf } from "../../model/trigger.ts";
import type { Workflow } from "../../model/workflow.ts";
import { digestOf } from "../../store/digest.ts";
import type { Armer, Services } from "../arming.ts";
import { Ticker } from "./ticker.ts";

export function scheduleArmer(services: Pick<Services, "store" | "log">): Armer<"schedule"> {
  /** Where each disarmed schedule left off, so that a slot is not lost while its file is loaded again. */
  const leftOff = new Map<string, number>();
  return {
    async arm(trigger, workflow) {
      const key = keyOf(trigger, workflow.program.workflow);
      const from = leftOff.get(key);
      leftOff.delete(key);
      const title = `the schedule \`${trigger.name}\``;
      if (!trigger.online) return { description: `${title} is offline` };
      const ticker = new Ticker(key, trigger, workflow, services);
      const next = await ticker.start(from);
      return {
        description: next === undefined ? `${title} has ended` : `${title} fires next at ${slotText(next)}`,
        disarm: async () => void leftOff.set(key, await ticker.stop()),
      };
    },
  };
}

/** The same on every server and after an edit elsewhere in the file. With other times, it is another schedule. */
function keyOf(trigger: TriggerOf<"schedule">, { id, triggers }: Workflow): string {
  const earlier = triggers.slice(0, triggers.indexOf(trigger));
  const namesakes = earlier.filter((each) => each.kind === "schedule" && each.name === trigger.name);
  return `${id}/${digestOf(JSON.stringify([trigger.name, namesakes.length, trigger.schedule]))}`;
}
