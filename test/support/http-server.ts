import { once } from "node:events";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

export interface Received {
  method: string;
  url: string;
  headers: http.IncomingHttpHeaders;
  body: Buffer;
}

type Answer = (request: Received, response: http.ServerResponse) => unknown;

export const answerJson = (response: http.ServerResponse, body: unknown, status = 200) =>
  response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));

/** A loopback server for one test. It keeps every request, and by default answers `{}`. */
export async function startHttpServer(answer: Answer = (_, response) => answerJson(response, {})) {
  const requests: Received[] = [];
  const server = http.createServer(async (request, response) => {
    const body = await buffer(request).catch(() => Buffer.of());
    const received = { method: request.method ?? "", url: request.url ?? "", headers: request.headers, body };
    requests.push(received);
    answer(received, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return { url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests };
}
