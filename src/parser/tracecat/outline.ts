import { WEBHOOK } from "../webhook.ts";
import { o } from "../yaml/outline.ts";
import { TEMPLATE, TEMPLATE_FILE, TEMPLATE_STEP } from "./action-template.ts";
import { INTERACTION } from "./interaction.ts";
import { SCHEDULE } from "./schedule.ts";
import { ACTION, CONFIG, ENTRYPOINT, EXPORT, FIELD, RETRY_POLICY, WORKFLOW } from "./shapes.ts";
import { BOOKKEEPING, TRIGGER } from "./triggers.ts";

const call = { action: o.text("action"), args: o.arguments({ by: "action" }) };
const expects = o.each(o.map(FIELD));

const trigger = o.either(
  [
    { key: "type", values: ["webhook"], outline: o.map(TRIGGER, { args: o.map(WEBHOOK) }) },
    { key: "type", values: ["schedule"], outline: o.map(TRIGGER, { args: o.map(SCHEDULE) }) },
  ],
  o.map(TRIGGER),
);

const workflow = o.map(WORKFLOW, {
  entrypoint: o.map(ENTRYPOINT, { expects }),
  config: o.map(CONFIG),
  triggers: o.list(trigger),
  actions: o.list(
    o.map(ACTION, {
      ...call,
      depends_on: o.list(o.text("edge")),
      retry_policy: o.map(RETRY_POLICY),
      interaction: o.map(INTERACTION),
    }),
  ),
});

const exported = o.map(EXPORT, {
  definition: workflow,
  webhook: o.map({ ...WEBHOOK, ignored: BOOKKEEPING }),
  schedules: o.list(o.map({ ...SCHEDULE, ignored: BOOKKEEPING })),
});

const template = o.map(TEMPLATE_FILE, {
  definition: o.map(TEMPLATE, { expects, steps: o.list(o.map(TEMPLATE_STEP, call)) }),
});

/** A bare workflow, an action template or an export. */
export const TRACECAT_OUTLINE = o.either(
  [
    { key: "actions", outline: workflow },
    { key: "type", values: ["action"], outline: template },
    { key: "definition", outline: exported },
  ],
  workflow,
);
