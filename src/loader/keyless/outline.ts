import * as shapes from "../../parser/keyless/shapes.ts";
import { o, type Outline } from "../../parser/yaml/outline.ts";
import { RESOURCE_OUTLINE } from "./resource-outline.ts";
import { TRIGGER_TYPES } from "./trigger.ts";

const expression = o.text("expression");
const comparison = o.either([{ key: "expression", outline: o.map(shapes.COMPARISON, { expression }) }], expression);
const using = o.text("plugin");
const guard = { if: expression, conditions: o.list(o.map(shapes.CONDITION, { if: comparison })) };

const stepWith = (params?: Outline): Outline =>
  o.map(shapes.STEP, {
    ...guard,
    using,
    action: o.text("action"),
    retry: o.map(shapes.RETRY),
    ...(params && { params }),
  });

const also = ["extract"];

const steps = o.each(
  o.either(
    [
      { key: "using", outline: stepWith(o.arguments({ by: "action", plugin: "using", also })) },
      { key: "action", outline: stepWith(o.arguments({ by: "action", also })) },
      { key: "waitType", outline: stepWith(o.arguments({ by: "waitType", also })) },
    ],
    stepWith(),
  ),
);

const trigger = o.either(
  [
    { key: "event", outline: o.map(shapes.TRIGGER, guard) },
    ...Object.entries(TRIGGER_TYPES).map(([type, { settings }]) => ({
      key: "type",
      values: [type],
      outline: o.map(shapes.TRIGGER, { ...guard, params: o.settings(settings) }),
    })),
  ],
  o.map(shapes.TRIGGER, guard),
);

export const KEYLESS_OUTLINE = o.map(shapes.WORKFLOW, {
  trigger,
  variables: o.each(o.either([{ key: "value", outline: o.map(shapes.VARIABLE) }])),
  resources: o.each(RESOURCE_OUTLINE),
  steps,
  blocks: o.each(o.map(shapes.BLOCK, { ...guard, steps, paths: o.each(o.map(shapes.PATH, { ...guard, steps })) })),
});
