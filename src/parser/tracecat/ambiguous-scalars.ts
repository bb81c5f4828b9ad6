import type { Diagnostics } from "../../source/diagnostics.ts";
import { writeJson } from "../../value/json-write.ts";
import { type Outline, outlineFor } from "../yaml/outline.ts";
import { yaml12 } from "../yaml/scalars.ts";
import { scalarsIn, type YamlNode, type YamlScalar } from "../yaml/tree.ts";
import { TRACECAT_OUTLINE } from "./outline.ts";

/** Warns of each unquoted value that is read, and that YAML 1.2 would read otherwise. */
export function warnOfAmbiguousScalars(root: YamlNode, diagnostics: Diagnostics): void {
  const read: YamlNode = { kind: "list", items: partsRead(root, TRACECAT_OUTLINE), span: root.span };
  for (const scalar of scalarsIn(read)) if (!scalar.quoted) warnIfAmbiguous(scalar, diagnostics);
}

/** All of a node but what stands under a key that is ignored, such as an export's `layout` or an old file's `tests`. */
function partsRead(node: YamlNode, given: Outline | undefined): YamlNode[] {
  const outline = outlineFor(node, given);
  if (node.kind === "list" && outline?.kind === "list")
    return node.items.flatMap((item) => partsRead(item, outline.item));
  if (node.kind !== "map" || outline?.kind !== "map") return [node];
  return [...node.entries].flatMap(([key, { value }]) =>
    Object.hasOwn(outline.shape.keys, key) ? partsRead(value, outline.within[key]) : [],
  );
}

function warnIfAmbiguous({ text, value, span }: YamlScalar, diagnostics: Diagnostics): void {
  const other = yaml12(text.text);
  if (other === value || writeJson(other) === writeJson(value)) return;
  const message = `\`${text.text}\` reads as ${writeJson(value)} here, but as ${writeJson(other)} in YAML 1.2`;
  const hint = typeof value === "string" ? "put it in quotes" : `write \`${writeJson(value)}\`, or put it in quotes`;
  diagnostics.report("ambiguous-yaml", span, message, { hint });
}
