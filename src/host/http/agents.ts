import { X509Certificate } from "node:crypto";
import tls from "node:tls";
import { type Dispatcher, EnvHttpProxyAgent, Pool } from "undici";
import type { HttpRequest } from "../../model/host/http.ts";
import { codeOf, Failure, messageOf } from "../../source/errors.ts";
import { socketTimeout } from "../network-faults.ts";
import { exemptHosts, proxyFor } from "./proxies.ts";

/** Node's own limit is 16 KiB, which a few cookies and a content policy can pass. */
const MAX_HEADER_BYTES = 100 * 1024;

/** Node gives up on each of a host's addresses but the last after this. Its own choice is less than a far host needs. */
const TIME_FOR_ONE_ADDRESS = 2000;

/** An agent keeps connections alive and fixes how they are made, so there is one for each way. */
export class Agents {
  readonly #agents = new Map<string, Dispatcher>();

  for(request: HttpRequest): Dispatcher {
    const { url, verifyTls, trustedRoots, clientCertificate } = request;
    // The exchange keeps the time. This only clears away attempts that it gave up, so few values will do.
    const timeout = socketTimeout(2 ** Math.ceil(Math.log2(request.timeout + 1000)));
    const proxy = proxyFor(url);
    const isSecure = url.protocol === "https:";
    const key = JSON.stringify([timeout, proxy, isSecure && [verifyTls, trustedRoots, clientCertificate]]);
    return this.#agents.getOrInsertComputed(key, () =>
      createAgent(proxy, timeout, isSecure ? { rejectUnauthorized: verifyTls, secureContext: contextOf(request) } : {}),
    );
  }

  async close(): Promise<void> {
    await Promise.all([...this.#agents.values()].map((agent) => agent.destroy()));
  }
}

function createAgent(proxy: string, timeout: number, secure: tls.ConnectionOptions): Dispatcher {
  const reaching = { timeout, autoSelectFamilyAttemptTimeout: TIME_FOR_ONE_ADDRESS };
  return new EnvHttpProxyAgent({
    httpProxy: proxy,
    httpsProxy: proxy,
    noProxy: exemptHosts(),
    connect: { ...reaching, ...secure, allowH2: false },
    connectTimeout: timeout,
    allowH2: false,
    factory: (origin, options) => new Pool(origin, { ...options, maxHeaderSize: MAX_HEADER_BYTES }),
    clientFactory: (origin, options) => new Pool(origin, { ...options, headersTimeout: timeout }),
  });
}

function contextOf({ trustedRoots, clientCertificate }: HttpRequest): tls.SecureContext {
  try {
    // TLS would pass over text that is no certificate, and then trust nobody.
    if (trustedRoots !== undefined) void new X509Certificate(trustedRoots);
  } catch {
    throw new Failure("the CA certificate is not a certificate in PEM text");
  }
  try {
    return tls.createSecureContext({
      ca: trustedRoots,
      cert: clientCertificate?.certificate,
      key: clientCertificate?.key,
    });
  } catch (error) {
    if (codeOf(error)?.endsWith("KEY_VALUES_MISMATCH")) throw new Failure("the client's key is not its certificate's");
    throw new Failure(`the client certificate or its key cannot be read: ${messageOf(error).replace(/.*:/, "")}`, {
      hint: "both must be PEM text, and the key must have no passphrase",
    });
  }
}
