import http from "node:http";
import https from "node:https";
import net from "node:net";
import type { TLSSocket } from "node:tls";
import { describe, expect, test } from "vitest";
import { selfSigned } from "../support/certificates.ts";
import { startHttpServer } from "../support/http-server.ts";
import { hasRig } from "../support/rigs.ts";
import { Sandbox } from "../support/sandbox.ts";
import { listen, rawServer, request } from "./support.ts";

/** It answers plain requests itself, and tunnels only to loopback. */
async function startProxy() {
  const seen: string[] = [];
  const note = ({ method, url, headers }: http.IncomingMessage) =>
    seen.push(`${method} ${url} ${headers["proxy-authorization"] ?? ""}`.trim());
  const server = http.createServer((asked, response) => [note(asked), response.end("from the proxy")]);
  server.on("connect", (asked, client) => {
    note(asked);
    const target = net.connect(Number(asked.url?.split(":")[1]), "127.0.0.1", () => {
      client.write("HTTP/1.1 200 OK\r\n\r\n");
      client.pipe(target).pipe(client);
    });
    target.on("error", () => client.destroy());
  });
  return { address: `127.0.0.1:${await listen(server)}`, seen };
}

describe.skipIf(!hasRig({ openssl: "openssl" }))("over TLS", () => {
  const [server, client, stranger] = [selfSigned("server"), selfSigned("client"), selfSigned("x", "DNS:x.invalid")];
  const trusting = { WFLOW_SECRET_CA_CERT__CA_CERTIFICATE: server.cert };
  const mtls = { WFLOW_SECRET_MTLS__TLS_CERTIFICATE: client.cert, WFLOW_SECRET_MTLS__TLS_PRIVATE_KEY: client.key };
  const demanding = { requestCert: true, ca: client.cert };

  async function startSecure(options: https.ServerOptions = {}) {
    const secure = https.createServer({ ...server, ...options }, ({ socket }, response) =>
      response.end(`hello ${(socket as TLSSocket).getPeerCertificate().subject?.CN ?? "nobody"}`),
    );
    return `https://127.0.0.1:${await listen(secure)}`;
  }

  test("a server must be trusted, unless checks are off", async () => {
    const url = await startSecure();
    expect((await request({ url })).stderr).toContain("the server's certificate is not trusted: self-signed");
    expect((await request({ url, verify_ssl: false })).result.data).toBe("hello nobody");
    expect((await request({ url }, trusting)).result.data).toBe("hello nobody");
  });

  test("a trusted certificate must name the host", async () => {
    const url = await startSecure(stranger);
    const { stderr } = await request({ url }, { WFLOW_SECRET_CA_CERT__CA_CERTIFICATE: stranger.cert });
    expect(stderr).toContain("certificate is for another host");
  });

  test("the certificate must name the URL's host, and not that of a `Host` header", async () => {
    const url = (await startSecure()).replace("127.0.0.1", "localhost");
    expect((await request({ url, headers: { Host: "site.invalid" } }, trusting)).result.data).toBe("hello nobody");
  });

  test("NODE_EXTRA_CA_CERTS adds to the roots, though the snapshot was made without it", async () => {
    const env = { NODE_EXTRA_CA_CERTS: new Sandbox({ "ca.pem": server.cert }).path("ca.pem") };
    expect((await request({ url: await startSecure() }, env)).result.data).toBe("hello nobody");
  });

  test("`mtls` is the client's certificate", async () => {
    const url = await startSecure(demanding);
    expect((await request({ url }, trusting)).status).toBe(2);
    expect((await request({ url }, { ...trusting, ...mtls })).result.data).toBe("hello client");
  });

  test.each([
    [{ WFLOW_SECRET_CA_CERT__CA_CERTIFICATE: "nonsense" }, "the CA certificate is not a certificate"],
    [{ ...mtls, WFLOW_SECRET_MTLS__TLS_PRIVATE_KEY: "nonsense" }, "its key cannot be read"],
    [{ ...mtls, WFLOW_SECRET_MTLS__TLS_PRIVATE_KEY: stranger.key }, "key is not its certificate's"],
    [{ WFLOW_SECRET_MTLS__TLS_CERTIFICATE: client.cert }, "`mtls.TLS_PRIVATE_KEY` is not set"],
  ])("a bad secret is named (%#)", async (env, message) => {
    expect((await request({ url: await startSecure() }, env)).stderr).toContain(message);
  });

  test("HTTPS is tunnelled, with the proxy's password and both certificates", async () => {
    const [url, { address, seen }] = [await startSecure(demanding), await startProxy()];
    const { result } = await request({ url }, { ...trusting, ...mtls, HTTPS_PROXY: `http://u:p%40@${address}` });
    expect(result.data).toBe("hello client");
    expect(seen).toEqual([`CONNECT ${new URL(url).host} Basic ${btoa("u:p@")}`]);
  });

  test("a tunnel still checks the server, and HTTP_PROXY is not for HTTPS", async () => {
    const [url, { address, seen }] = [await startSecure(), await startProxy()];
    expect((await request({ url }, { ...trusting, HTTP_PROXY: address })).status).toBe(0);
    expect(seen).toEqual([]);
    expect((await request({ url }, { https_proxy: address })).stderr).toContain("not trusted");
  });

  test.each<[Parameters<typeof rawServer>[0], string]>([
    [(socket) => socket.end("HTTP/1.1 407 No\r\n\r\n"), "the proxy refused it with status 407"],
    [(socket) => socket.end(), "the proxy closed the connection early"],
    [() => {}, "timed out"],
  ])("a bad proxy is named (%#)", async (answer, message) => {
    const env = { HTTPS_PROXY: `127.0.0.1:${await rawServer(answer)}` };
    const timeout = message === "timed out" ? 0.2 : 30;
    expect((await request({ url: await startSecure(), timeout }, env)).stderr).toContain(message);
  });
});

test("plain HTTP goes to the proxy, but for the hosts in NO_PROXY", async () => {
  const [{ url }, { address, seen }] = [await startHttpServer(), await startProxy()];
  expect((await request({ url }, { http_proxy: "", HTTP_PROXY: address })).result.data).toBe("from the proxy");
  expect((await request({ url }, { http_proxy: address, NO_PROXY: "a.invalid, 127.0.0.1" })).result.data).toEqual({});
  expect(seen).toEqual([`GET ${url}/`]);
});

test.each([{ NO_PROXY: "10.0.0.0/8,127.0.0.0/8" }, { no_proxy: "", NO_PROXY: "127.0.0.1" }])(
  "%j goes past the proxy",
  async (env) => {
    const [{ url }, { address }] = [await startHttpServer(), await startProxy()];
    expect((await request({ url }, { http_proxy: address, ...env })).result.data).toEqual({});
  },
);

test("a proxy's password may hold a bare %", async () => {
  const [{ url }, { address, seen }] = [await startHttpServer(), await startProxy()];
  await request({ url }, { http_proxy: `u:100%@${address}` });
  expect(seen).toEqual([`GET ${url}/ Basic ${btoa("u:100%")}`]);
});

test("a proxy that is no URL is named and not shown", async () => {
  const { stderr } = await request({ url: (await startHttpServer()).url }, { HTTP_PROXY: "http://u:plum@:x" });
  expect(stderr).toContain("HTTP_PROXY is not the URL of a proxy");
  expect(stderr).not.toContain("plum");
});
