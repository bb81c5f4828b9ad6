import type { Trigger } from "../../model/trigger.ts";
import type { Workflow } from "../../model/workflow.ts";

export const describeTriggers = ({ triggers, unsettledTrigger }: Workflow): string[] => [
  ...triggers.map(describeTrigger),
  ...(unsettledTrigger ? ["a trigger that reads secrets or the environment"] : []),
];

function describeTrigger(trigger: Trigger): string {
  switch (trigger.kind) {
    case "chord":
      return `chord ${trigger.chord}`;
    case "hotstring":
      return `hotstring ${trigger.text}`;
    case "webhook":
      return `webhook ${trigger.methods.join(", ")}`;
    case "schedule":
      return `schedule ${trigger.name}`;
    case "poll":
      return `event ${trigger.name}`;
    default:
      return trigger.kind;
  }
}
