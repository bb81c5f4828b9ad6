import { expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { Sandbox } from "../support/sandbox.ts";

/** A server, and a proxy that answers in its place. */
async function startPair() {
  const [direct, proxy] = await Promise.all([
    startHttpServer(),
    startHttpServer(({ body }, response) =>
      answerJson(response, { jsonrpc: "2.0", id: JSON.parse(`${body}` || "{}").id, result: "0x1" }),
    ),
  ]);
  return { direct, proxy };
}

const action = (name: string, args: string) => (url: string) =>
  `actions: [{ref: a, action: ${name}, args: {url: "${url}", ${args}}}]`;

test.each([
  ["polling", action("core.http_poll", "method: GET, poll_retry_codes: 202")],
  [
    "paging",
    action("core.http_paginate", `method: GET, stop_condition: "lambda r: True", next_request: "lambda r: {}"`),
  ],
  ["a plugin's `fetch`", action("tools.web.get", "")],
  [
    "a chain's client",
    (url: string) => `resources: {node: {id: 1, rpc: "${url}"}}
steps: {a: {type: condition, if: "balanceCheck('0x70997970C51812dc3A010C7d01b50e0d17dc79C8', 'native', 'node') > 0"}}`,
  ],
])("%s goes through the proxy", async (_, textFor) => {
  const { direct, proxy } = await startPair();
  const box = new Sandbox({
    "wf.yaml": textFor(`${direct.url}/a`),
    "plugins/web.mjs": `export default {name: "web", actions: {get: {
      params: {url: {type: "string"}}, run: async ({url}) => (await fetch(url)).status}}}`,
  });
  const { status, stderr } = await box.wflow(["run", "wf.yaml"], { env: { HTTP_PROXY: proxy.url } });
  expect([status, direct.requests.length, proxy.requests[0]?.url], stderr).toEqual([0, 0, `${direct.url}/a`]);
});

test("`no_proxy` is consulted for each request, and so again after a redirect", async () => {
  const { direct, proxy } = await startPair();
  const exempt = await startHttpServer((_, response) => response.writeHead(302, { location: direct.url }).end());
  const box = new Sandbox({
    "wf.yaml": action("core.http_request", "method: GET, follow_redirects: true")(exempt.url),
  });
  await box.wflow(["run", "wf.yaml"], { env: { http_proxy: proxy.url, no_proxy: new URL(exempt.url).host } });
  expect([exempt, proxy, direct].map(({ requests }) => requests.map(({ url }) => url))).toEqual([
    ["/"],
    [`${direct.url}/`],
    [],
  ]);
});
