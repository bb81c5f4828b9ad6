import { type AddressRange, parseAddressRange } from "../model/address-range.ts";
import { DEFAULT_WEBHOOK, type WebhookSettings } from "../model/trigger.ts";
import { typeFault } from "../model/type-faults.ts";
import { hasType, t } from "../model/type.ts";
import type { Diagnostics } from "../source/diagnostics.ts";
import { type Keys, mapShape } from "./yaml/keys.ts";
import { toValue, type YamlNode } from "./yaml/tree.ts";

const METHOD = t.enum("GET", "POST");
const oneOrMore = t.union(t.list(t.any), t.str);

export const WEBHOOK = mapShape({
  noun: "a webhook",
  keys: {
    methods: { type: oneOrMore, help: "`GET`, `POST` or both; by default `POST`." },
    allowlisted_cidrs: { type: oneOrMore, help: "The IPv4 addresses and ranges that may call; by default any." },
    allowlist: { type: oneOrMore, help: "Another spelling of `allowlisted_cidrs`." },
    include_headers: { type: t.bool, help: "Wraps the payload together with the headers and the raw body." },
    status: { type: t.enum("online", "offline"), help: "An offline webhook refuses every request." },
  },
});

/** A webhook's settings, which are spelt alike in every YAML dialect. */
export function readWebhook(keys: Keys<typeof WEBHOOK.keys>, diagnostics: Diagnostics): WebhookSettings {
  const ranges = [...keys.items("allowlisted_cidrs"), ...keys.items("allowlist")];
  return {
    methods: readMethods(keys, diagnostics),
    allowlist: ranges.flatMap((node) => readRange(node, diagnostics) ?? []),
    includeHeaders: keys.value("include_headers") ?? DEFAULT_WEBHOOK.includeHeaders,
    online: keys.value("status") !== "offline",
  };
}

function readMethods(keys: Keys<typeof WEBHOOK.keys>, diagnostics: Diagnostics): readonly string[] {
  const [list, items] = [keys.node("methods"), keys.items("methods")];
  if (!list) return DEFAULT_WEBHOOK.methods;
  if (items.length === 0) diagnostics.report("bad-value", list.span, "`methods` needs `GET`, `POST` or both");
  return items.flatMap((item) => {
    const method = toValue(item);
    if (hasType(method, METHOD)) return String(method);
    const fault = typeFault("methods", method, METHOD);
    diagnostics.report("bad-value", item.span, fault.message, fault);
    return [];
  });
}

function readRange(node: YamlNode, diagnostics: Diagnostics): AddressRange | undefined {
  const text = node.kind === "scalar" ? node.text.text : "";
  const range = parseAddressRange(text);
  if (range) return range;
  const message = text.includes(":") ? "an allowlist takes IPv4 only" : "this is not an IPv4 address or range";
  return void diagnostics.report("bad-value", node.span, message, {
    hint: "write an address such as `192.0.2.7`, or a range such as `10.4.0.0/16`",
  });
}
