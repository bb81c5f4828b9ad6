import net from "node:net";
import { expect, test } from "vitest";
import { hook, Served } from "./rig.ts";

/** Sends these very bytes, and gives all that comes back before the server closes the connection. */
async function sendRaw({ port }: Served, text: string, { hangsUp = false } = {}): Promise<string> {
  let received = "";
  const socket = net.connect(port, "127.0.0.1");
  socket.on("data", (piece) => (received += piece)).on("error", () => {});
  if (hangsUp) socket.end(text);
  else socket.write(text);
  await new Promise((resolve) => socket.on("close", resolve));
  return received;
}

const post = (url: string, headers: string, body = "") =>
  `POST ${url} HTTP/1.1\r\nhost: x\r\nconnection: close\r\n${headers}\r\n${body}`;

test("a whole request starts its run though the caller has hung up, and half of one does not", async () => {
  const served = await Served.start({ "flows/hook.yaml": hook() });
  const url = await served.url();
  await sendRaw(served, post(url, "content-length: 9\r\n", "12"), { hangsUp: true });
  await sendRaw(served, post(url, "content-length: 2\r\n", "34"), { hangsUp: true });
  await served.logs("succeeded");
  expect((await served.runs()).map(({ result }) => result)).toEqual([34]);
});

test("a body in several chunks is read whole", async () => {
  const served = await Served.start({ "flows/hook.yaml": hook() });
  const chunks = "2\r\n12\r\n2\r\n34\r\n0\r\n\r\n";
  const answer = await sendRaw(served, post(`${await served.url()}/wait`, "transfer-encoding: chunked\r\n", chunks));
  expect(answer).toMatch(/"value":1234}$/);
});

test("a proxy's header counts however many come before it, up to the limit on their size", async () => {
  const files = { "flows/hook.yaml": hook("allowlist: [192.0.2.0/24]") };
  const served = await Served.start(files, ["--trust-proxy", "127.0.0.1"]);
  const url = await served.url();
  const forwarded = (padding: number) =>
    sendRaw(
      served,
      post(url, `x-forwarded-for: 192.0.2.1\r\n${"a: b\r\n".repeat(padding)}x-forwarded-for: 203.0.113.9\r\n`),
    );
  expect(await forwarded(2500)).toMatch(/^HTTP\/1.1 403/);
  expect(await forwarded(9000)).toMatch(/^HTTP\/1.1 431/);
});

test("a payload that holds the webhook's own URL is stored without the secret", async () => {
  const served = await Served.start({ "flows/hook.yaml": hook() });
  const url = await served.url();
  const { json } = await served.send(url, { body: JSON.stringify({ config: { url } }) });
  const { stdout } = await served.box.wflow(["runs", "show", json.wf_exec_id, "--json"]);
  expect(JSON.parse(stdout).payload).toEqual({ config: { url: "/webhooks/hook/***" } });
  expect(stdout).not.toContain(url);
});
