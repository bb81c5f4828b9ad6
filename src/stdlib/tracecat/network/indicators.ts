import { describeValue } from "../../../model/type-faults.ts";
import { Failure } from "../../../source/errors.ts";
import { strip } from "../../python/strings.ts";
import { IPV4, IPV6 } from "./ip.ts";

/** Finds indicators in reports. The text is an attacker's as often as not, so no scan may take more than linear time. */

const WORD = String.raw`\p{L}\p{N}_`;
const HEX = "[0-9A-Fa-f]";

const matchesOf =
  (pattern: RegExp) =>
  (text: string): string[] =>
    text.match(pattern) ?? [];

const alone = (source: string): RegExp => new RegExp(`(?<![${WORD}])${source}(?![${WORD}])`, "gu");

function characterTest(characters: string): (text: string, at: number) => boolean {
  const pattern = new RegExp(`[${characters}]`, "uy");
  return (text, at) => {
    pattern.lastIndex = at;
    return pattern.test(text);
  };
}

const isWordAt = characterTest(WORD);

/** Asks `take` for the indicator that starts at each match of `candidates`, and goes on after any that it gives. */
function scan(text: string, candidates: RegExp, take: (candidate: RegExpExecArray) => string | undefined): string[] {
  const found: string[] = [];
  candidates.lastIndex = 0;
  for (let candidate = candidates.exec(text); candidate; candidate = candidates.exec(text)) {
    const indicator = take(candidate);
    if (indicator) found.push(indicator);
    candidates.lastIndex = candidate.index + (indicator?.length ?? 1);
  }
  return found;
}

export const asns = matchesOf(alone(String.raw`AS\d+`));

export const cves = matchesOf(/CVE-\d{4}-\d{4,7}/g);

export const hexWords = (length: number): ((text: string) => string[]) => matchesOf(alone(`${HEX}{${length}}`));

const macs = matchesOf(/(?<![\da-f:-])[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2}){4}(?![\da-f:-])/gi);

export const macAddresses = (text: string): string[] => macs(text).map((mac) => mac.toLowerCase().replaceAll("-", ":"));

const dottedQuads = matchesOf(alone(String.raw`\d{1,3}(?:\.\d{1,3}){3}`));

export const ipv4Addresses = (text: string): string[] =>
  dottedQuads(text).filter((quad) => IPV4.parse(quad) !== undefined);

const GROUP = `${HEX}{1,4}`;
const GROUPS = `${GROUP}(?::${GROUP}){0,6}`;
/** As much as could be one address. Whatever is valid at the same place is a prefix of it. */
const IPV6_CANDIDATE = new RegExp(
  String.raw`(?<![${WORD}])(?:(?:${GROUPS})?::${GROUPS}|${GROUPS}::|${GROUP}(?::${GROUP}){6,7})(?:\.\d{1,3}){0,3}`,
  "gu",
);

export const ipv6Addresses = (text: string): string[] =>
  scan(text, IPV6_CANDIDATE, ({ 0: candidate, index }) => {
    // `::` alone is too short to count.
    for (let length = candidate.length; length > 2; length--) {
      const address = candidate.slice(0, length);
      if (!isWordAt(text, index + length) && IPV6.parse(address) !== undefined) return address;
    }
    return undefined;
  });

const LONGEST_DOMAIN = 253;
const LABELS = String.raw`(?:[a-z\d][a-z\d-]{0,62}(?<!-)\.)+`;
const DOMAIN = new RegExp(String.raw`^${LABELS}(?:xn--[a-z\d-]{0,58}[a-z\d]|[a-z]{2,63})(?![a-z\d])`, "i");
const MAIL_DOMAIN = new RegExp(String.raw`^${LABELS}[a-z]{2,63}(?![a-z\d])`, "i");
const DOMAIN_START = new RegExp(String.raw`(?<![${WORD}:/+])[A-Za-z\d][A-Za-z\d\-]{0,62}\.[A-Za-z\d]`, "gu");
const joinsDomainAt = characterTest(`${WORD}:/+@`);

const domainAt = (text: string, at: number, pattern: RegExp): string | undefined =>
  pattern.exec(text.slice(at, at + LONGEST_DOMAIN))?.[0];

export const domains = (text: string): string[] =>
  scan(text, DOMAIN_START, ({ index }) => {
    const domain = domainAt(text, index, DOMAIN);
    return domain && !joinsDomainAt(text, index + domain.length) ? domain : undefined;
  });

const MAILBOX = /(?<![\w.%+-])[\w.%+-]+@/g;
const UNDELIVERABLE = /^\.|\.\.|\.@|\.(?:arpa|invalid|local|localhost|onion|test)$/i;

export const emails = (text: string): string[] =>
  scan(text, MAILBOX, ({ 0: mailbox, index }) => {
    const domain = domainAt(text, index + mailbox.length, MAIL_DOMAIN);
    return domain && !isWordAt(text, index + mailbox.length + domain.length) ? mailbox + domain : undefined;
  }).filter((email) => !UNDELIVERABLE.test(email));

export function normalizeEmail(email: string): string {
  const [mailbox = "", domain, extra] = email.toLowerCase().split("@", 3);
  if (domain === undefined || extra !== undefined)
    throw new Failure(`${describeValue(email)} must have exactly one \`@\``);
  return `${mailbox.split("+", 1)[0]}@${domain}`;
}

function urlsWith(schemes: string): (text: string) => string[] {
  const letters = String.raw`A-Za-z\d\u00a0-\uffff`;
  const host = String.raw`${letters}@:%._+~#=\-`;
  const candidates = matchesOf(
    new RegExp(String.raw`(?:${schemes})://[${host}]+\.[${letters}()]+(?::\d+)?(?:/[${host}()?&/]*)?`, "g"),
  );
  return (text) =>
    candidates(text)
      .map((url) => strip(url, "?&=/#.", "end"))
      .filter((url) => URL.parse(url) !== null);
}

export const httpUrls = urlsWith("https?");
export const urls = urlsWith("https?|ftps?|sftp|tcp|udp");
