import type { TriggerOf } from "../model/trigger.ts";
import type { Armer, Services } from "./arming.ts";
import { faultEntry } from "./log.ts";
import type { Published } from "./published.ts";

/** The desktop itself keeps the runs that these start from typing over each other. */
export function desktopArmer({ host, log }: Pick<Services, "host" | "log">): Armer<"chord"> & Armer<"hotstring"> {
  return {
    async arm(trigger: TriggerOf<"chord" | "hotstring">, workflow: Published) {
      const { id } = workflow.program.workflow;
      const { kind, span, gate } = trigger;
      const disarm = await host.desktop.arm({
        trigger,
        fire() {
          workflow
            .start([{ trigger: kind, payload: undefined }])
            .catch((error: unknown) => log.write(faultEntry("not-started", `${id}: cannot start a run`, error)));
        },
        warn: (message, hint) =>
          log.write({ level: "warning", event: "desktop", message: `${id}: ${message}`, hint, span }),
      });
      const what = trigger.kind === "chord" ? `the chord ${trigger.chord}` : `the hotstring \`${trigger.text}\``;
      const where = gate ? `, in windows whose ${gate.field} contains \`${gate.text}\`` : "";
      return { description: what + where, disarm };
    },
  };
}
