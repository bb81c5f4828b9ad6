import { t, type Type } from "../../model/type.ts";
import type { Field } from "../../model/workflow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import type { Name } from "../../source/source.ts";
import { Keys } from "../yaml/keys.ts";
import { nodeUnder, toValue, type YamlMap } from "../yaml/tree.ts";
import { FIELD } from "./shapes.ts";
import { parseType } from "./type-syntax.ts";

export function readExpects(expects: YamlMap | undefined, diagnostics: Diagnostics): Map<string, Field> {
  const fields = new Map<string, Field>();
  for (const [name, { key, value }] of expects?.entries ?? []) {
    const keys = new Keys(value, FIELD, diagnostics, key.span);
    // Here alone null is not "unset": `default: null` makes the field optional.
    const written = nodeUnder(value, "default");
    fields.set(name, {
      type: readType(keys.name("type"), diagnostics),
      default: written ? toValue(written) : keys.value("optional") ? null : undefined,
      help: keys.value("description") ?? "",
      span: key.span,
    });
  }
  return fields;
}

function readType(written: Name | undefined, diagnostics: Diagnostics): Type {
  return (written && diagnostics.attempt("bad-value", written.span, () => parseType(written.text))) ?? t.any;
}
