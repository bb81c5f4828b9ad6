import { defineFunction, type FunctionDefinition, param } from "../../../model/function.ts";
import { t } from "../../../model/type.ts";
import type { Value } from "../../../value/value.ts";
import { isTruthy } from "../../python/compare.ts";
import * as find from "../network/indicators.ts";
import { refangDomains, refangIpv4, refangIpv6, refangUrls } from "../network/refang.ts";
import { flag, ofText } from "./signatures.ts";

type Finder = (text: string) => string[];

const text = param("text", t.str);
const texts = t.list(t.str);

const HASH_LENGTHS = { md5: 32, sha1: 40, sha256: 64, sha512: 128 };

const once = (found: readonly string[]): string[] => [...new Set(found)];

function withDefanged(finder: Finder, refang: (text: string) => string): (text: string, defanged: Value) => string[] {
  return (report, defanged) =>
    once(isTruthy(defanged) ? [...finder(report), ...finder(refang(report))] : finder(report));
}

const ipv4 = withDefanged(find.ipv4Addresses, refangIpv4);
const ipv6 = withDefanged(find.ipv6Addresses, refangIpv6);

const extractor = (name: string, help: string, finder: Finder): FunctionDefinition =>
  ofText(`extract_${name}`, texts, help, (report) => once(finder(report)));

const defangable = (name: string, help: string, run: typeof ipv4): FunctionDefinition =>
  defineFunction({ name: `extract_${name}`, help, params: [text, flag("defanged")], returns: texts, run });

export const INDICATOR_FUNCTIONS = [
  extractor("asns", "The autonomous system numbers in a text, such as `AS64496`.", find.asns),
  extractor("cves", "The CVE identifiers in a text.", find.cves),
  extractor("mac", "The MAC addresses in a text, in lower case with colons.", find.macAddresses),
  ...Object.entries(HASH_LENGTHS).map(([name, length]) =>
    extractor(
      name,
      `The ${name.toUpperCase()} digests in a text: words of ${length} hex digits.`,
      find.hexWords(length),
    ),
  ),
  defangable("ipv4", "The IPv4 addresses in a text; with `defanged`, also those like `192[.]0[.]2[.]1`.", ipv4),
  defangable("ipv6", "The IPv6 addresses in a text; with `defanged`, also those like `2001[:]db8[::]1`.", ipv6),
  defangable("ip", "The IPv4 addresses in a text, then the IPv6 ones.", (report, defanged) => [
    ...ipv4(report, defanged),
    ...ipv6(report, defanged),
  ]),
  defangable(
    "domains",
    "The domain names in a text that have no port or path; with `defanged`, also those like `example[.]com`.",
    withDefanged(find.domains, refangDomains),
  ),
  defineFunction({
    name: "extract_emails",
    help: "The e-mail addresses in a text; with `normalize`, as `normalize_email` gives them.",
    params: [text, flag("normalize")],
    returns: texts,
    run: (report, normalize) =>
      once(find.emails(report).map((email) => (isTruthy(normalize) ? find.normalizeEmail(email) : email))),
  }),
  defineFunction({
    name: "extract_urls",
    help: "The URLs in a text; with `defanged`, also those like `hxxps://example[.]com`.",
    params: [text, flag("http_only"), flag("defanged")],
    returns: texts,
    run: (report, httpOnly, defanged) =>
      withDefanged(isTruthy(httpOnly) ? find.httpUrls : find.urls, refangUrls)(report, defanged),
  }),
];
