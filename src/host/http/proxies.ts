import { Failure } from "../../source/errors.ts";

/** As with curl, each scheme has its own variable, and a proxy with no scheme is `http`. Empty for none. */
export function proxyFor(protocol: string): string {
  const lower = `${protocol.slice(0, -1)}_proxy`;
  const variable = process.env[lower] ? lower : lower.toUpperCase();
  const text = process.env[variable]?.trim();
  if (!text) return "";
  const proxy = URL.parse(text.includes("://") ? text : `http://${text}`);
  if (proxy && /^(?:https?|socks5):$/.test(proxy.protocol)) return proxy.href;
  // Its value may hold a password.
  throw new Failure(`${variable} is not the URL of a proxy`, { hint: "write it like `http://proxy.example:3128`" });
}

/** Has Node's own `fetch` and `node:http`, which ignore the proxy variables unless asked, honour them. */
export function proxyNodesOwnClients(): void {
  const proxies = { http_proxy: proxyFor("http:"), https_proxy: proxyFor("https:") };
  if (!proxies.http_proxy && !proxies.https_proxy) return;
  process.getBuiltinModule("node:http").setGlobalProxyFromEnv({ ...process.env, ...proxies });
}
