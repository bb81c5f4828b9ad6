import { unescape } from "node:querystring";
import { isInRanges, parseAddress, parseAddressRange } from "../../model/address-range.ts";
import { Failure } from "../../source/errors.ts";

/** As with curl, the lower-case name wins, and a variable that is empty is not set. */
function variableNamed(lower: string): { name: string; text: string } {
  const name = process.env[lower] ? lower : lower.toUpperCase();
  return { name, text: process.env[name]?.trim() ?? "" };
}

/** `NO_PROXY`. Undici matches its names and single addresses. */
export const exemptHosts = (): string => variableNamed("no_proxy").text;

function isInExemptRange(hostname: string): boolean {
  const entries = exemptHosts().split(/[,\s]/);
  const ranges = entries.flatMap((entry) => parseAddressRange(entry) ?? []);
  return isInRanges(parseAddress(hostname), ranges);
}

/** Empty for none. */
export const proxyFor = ({ protocol, hostname }: URL): string => (isInExemptRange(hostname) ? "" : proxyOf(protocol));

/** Each scheme has its own variable, and a proxy with no scheme is `http`. Empty for none. */
function proxyOf(protocol: string): string {
  const { name, text } = variableNamed(protocol === "https:" ? "https_proxy" : "http_proxy");
  if (text === "") return "";
  const proxy = URL.parse(text.includes("://") ? text : `http://${text}`);
  if (!proxy || !/^(?:https?|socks5):$/.test(proxy.protocol)) {
    // Its value may hold a password.
    throw new Failure(`${name} is not the URL of a proxy`, { hint: "write it like `http://proxy.example:3128`" });
  }
  // Undici refuses a `%` that starts no escape, which curl takes as it is.
  proxy.username = encodeURIComponent(unescape(proxy.username));
  proxy.password = encodeURIComponent(unescape(proxy.password));
  return proxy.href;
}

/** Has Node's own `fetch` and `node:http`, which ignore the proxy variables unless asked, honour them. */
export function proxyNodesOwnClients(): void {
  const proxies = { http_proxy: proxyOf("http:"), https_proxy: proxyOf("https:") };
  if (!proxies.http_proxy && !proxies.https_proxy) return;
  process.getBuiltinModule("node:http").setGlobalProxyFromEnv({ ...proxies, no_proxy: exemptHosts() });
}
