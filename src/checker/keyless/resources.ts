import { constantOf, type DictExpression, entryOf } from "../../model/expression.ts";
import type { ResourceEntry, Surroundings } from "../../model/surroundings.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { builtInNamed } from "../../stdlib/keyless/chain/built-in.ts";
import { Chain } from "../../stdlib/keyless/chain/chains.ts";
import { orUnknown } from "../../stdlib/keyless/chain/knowing.ts";
import { RESOURCE_KEYS } from "../../stdlib/keyless/chain/resource-keys.ts";
import { Resource, RESOURCE_TYPES } from "../../stdlib/keyless/chain/resource.ts";

const COMMON_KEYS = ["type", "description"];

/** Puts the keys of each typed resource to the tests of a run, as far as their values are known. */
export function checkResources(surroundings: Surroundings, diagnostics: Diagnostics): void {
  const chains = new Map<string, string>();
  for (const entry of surroundings.resources.list()) {
    const type = RESOURCE_TYPES.find((each) => each === entry.kind);
    const written = entry.value.kind === "dict" ? entry.value : undefined;
    if (written) checkKeyNames(written, type && Object.keys(RESOURCE_KEYS[type]), entry, diagnostics);
    const resource = new Resource(entry, surroundings);
    for (const [key, { test }] of Object.entries(type ? RESOURCE_KEYS[type] : {})) {
      const fault = orUnknown(() => tryOrFailure(() => test(resource, key)));
      if (fault instanceof Failure) diagnostics.report("bad-value", fault.span ?? entry.span, fault.message, fault);
    }
    if (written && entry.kind === "data" && builtInNamed(entry.name) && hasOnlyChainKeys(written)) {
      diagnostics.report(
        "no-effect",
        entry.span,
        `without \`rpc\`, \`${entry.name}\` is plain data, and changes no chain`,
        {
          hint: "add `type: chain`",
        },
      );
    }
    if (type !== "chain") continue;
    const first = chains.getOrInsert(new Chain(entry.name, surroundings).name.toLowerCase(), entry.name);
    if (first !== entry.name) diagnostics.report("conflict", entry.span, `\`${first}\` already names this chain`);
  }
}

const hasOnlyChainKeys = ({ entries }: DictExpression): boolean =>
  entries.every(({ key }) => Object.hasOwn(RESOURCE_KEYS.chain, String(constantOf(key))));

function checkKeyNames(
  written: DictExpression,
  keys: string[] | undefined,
  { kind }: ResourceEntry,
  diagnostics: Diagnostics,
): void {
  const type = entryOf(written, "type");
  if (!keys && type) {
    const advice = suggest(String(constantOf(type) ?? ""), RESOURCE_TYPES);
    diagnostics.report("bad-value", type.span, "no resource is of this type; plain data has no `type`", advice);
  }
  for (const { key } of keys ? written.entries : []) {
    const [name, known] = [String(constantOf(key)), [...(keys ?? []), ...COMMON_KEYS]];
    if (known.includes(name)) continue;
    diagnostics.report(
      "bad-key",
      key.span,
      `a resource of the type \`${kind}\` has no key \`${name}\``,
      suggest(name, known),
    );
  }
}
