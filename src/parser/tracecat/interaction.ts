import type { Interaction } from "../../model/step.ts";
import { t } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Span } from "../../source/source.ts";
import { Keys, mapShape } from "../yaml/keys.ts";
import type { YamlNode } from "../yaml/tree.ts";
import { timeLimit } from "./seconds.ts";
import type { TemplateReader } from "./templates.ts";

export const INTERACTION = mapShape({
  noun: "`interaction`",
  keys: {
    type: {
      type: t.enum("approval", "response"),
      required: true,
      help: "`approval` waits before the action runs, and `response` after it.",
    },
    timeout: { type: t.num, min: 0, help: "Seconds to wait, after which the action fails; by default no limit." },
    message: { type: t.str, help: "What an approval shows." },
    approve_if: { type: t.any, help: "An expression; a truthy value approves without asking." },
    required_approvers: { type: t.int, min: 0, max: 1, help: "At most 1, as wflow knows no users." },
    approver_groups: { type: t.list(t.str), help: "Must be empty, as wflow knows no users." },
  },
});

/** `span` is that of the key `interaction`. */
export function readInteraction(
  node: YamlNode,
  span: Span,
  templates: TemplateReader,
  diagnostics: Diagnostics,
): Interaction | undefined {
  const keys = new Keys(node, INTERACTION, diagnostics, span);
  const [type, message, approveIf] = [keys.value("type"), keys.node("message"), keys.node("approve_if")];
  const groups = keys.node("approver_groups");
  if (groups && keys.items("approver_groups").length > 0)
    diagnostics.report("bad-value", groups.span, "`approver_groups` must be empty, as wflow knows no users");
  if (!type) return undefined;
  const timeout = timeLimit(keys.value("timeout"));
  if (type === "approval") {
    const waivedIf = approveIf && templates.condition(approveIf, "approve_if");
    return { type, span, timeout, message: message && templates.value(message), waivedIf };
  }
  for (const key of ["message", "approve_if"] as const) {
    const place = keys.keySpan(key);
    if (place)
      diagnostics.report("no-effect", place, `\`${key}\` has no effect on an interaction of type \`response\``);
  }
  return { type, span, timeout };
}
