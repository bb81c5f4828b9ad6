import { yaml11 } from "../parser/yaml/scalars.ts";
import { printable } from "../source/terminal-text.ts";
import { dictEntries, isDict } from "../value/dict.ts";
import { jsonKey, writeJson } from "../value/json-write.ts";
import { floatText, isFloat, toDouble } from "../value/number.ts";
import { isList, type Value } from "../value/value.ts";
import { childrenOf } from "../value/walk.ts";

/** Lines of YAML that every dialect's rules read back as this very value. */
export function yamlLines(value: Value): string[] {
  if (isList(value) && value.length > 0)
    return value.flatMap((item) => yamlLines(item).map((line, index) => (index === 0 ? `- ${line}` : `  ${line}`)));
  if (!isDict(value) || isInline(value)) return [scalarText(value)];
  return dictEntries(value).flatMap(([key, item]) => {
    const head = `${scalarText(jsonKey(key))}:`;
    return isInline(item) ? `${head} ${scalarText(item)}` : [head, ...yamlLines(item).map((line) => `  ${line}`)];
  });
}

const isInline = (value: Value): boolean => !childrenOf(value)?.length;

function scalarText(value: Value): string {
  if (typeof value === "string" && /^[a-z](?:[\w ./@-]*\w)?$/i.test(value) && yaml11(value) === value) return value;
  if (!isFloat(value)) return printable(writeJson(value));
  // YAML 1.1 wants a point before an exponent.
  return floatText(toDouble(value))
    .replace(/^(-?\d+)e/, "$1.0e")
    .replace(/inf|nan/, ".$&");
}
