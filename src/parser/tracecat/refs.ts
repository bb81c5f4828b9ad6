import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Name } from "../../source/source.ts";

/** The `ref` of an action or a trigger must be a slug. */
export function checkRef(ref: Name | undefined, diagnostics: Diagnostics): void {
  if (!ref || /^[a-z0-9_]+$/.test(ref.text)) return;
  const replacement = ref.text.toLowerCase().replaceAll(/[^a-z0-9_]+/g, "_") || "step";
  const message = `the ref \`${ref.text}\` may hold only \`a-z\`, \`0-9\` and \`_\``;
  diagnostics.report("bad-ref", ref.span, message, { hint: `write \`${replacement}\``, replacement });
}
