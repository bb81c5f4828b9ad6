import { t } from "../../model/type.ts";
import { DESCRIPTION } from "../../parser/keyless/shapes.ts";
import { mapShape } from "../../parser/yaml/keys.ts";
import { o, type Outline } from "../../parser/yaml/outline.ts";
import { RESOURCE_KEYS } from "../../stdlib/keyless/chain/resource-keys.ts";
import { IMPLIED_TYPES, RESOURCE_TYPES, type ResourceType } from "../../stdlib/keyless/chain/resource.ts";

const TYPE = { type: t.enum(...RESOURCE_TYPES), help: "Its kind. Plain data has none." };

/** Any value may be a template, so only `check` can tell whether it fits. */
function outlineOf(type: ResourceType): Outline {
  const own = Object.entries(RESOURCE_KEYS[type]).map(([key, { help, required }]) => [
    key,
    { type: t.any, help, required },
  ]);
  return o.map(
    mapShape({
      noun: `a ${type} resource`,
      keys: { type: TYPE, ...Object.fromEntries(own), description: DESCRIPTION },
    }),
  );
}

const typed = RESOURCE_TYPES.map((type) => ({ key: "type", values: [type], outline: outlineOf(type) }));

export const RESOURCE_OUTLINE = o.either([
  ...typed,
  { key: "type", outline: o.map(mapShape({ noun: "a resource", keys: { type: TYPE } })) },
  ...Object.entries(IMPLIED_TYPES).flatMap(([key, type]) =>
    typed.filter(({ values }) => values.includes(type)).map(({ outline }) => ({ key, outline })),
  ),
]);
