import http from "node:http";
import zlib from "node:zlib";
import { describe, expect, test } from "vitest";
import { startHttpServer } from "../support/http-server.ts";
import { eventually, Sandbox } from "../support/sandbox.ts";
import { listen, oneAction, rawServer, request, runAction } from "./support.ts";

const base64 = (text: string | Buffer) => Buffer.from(text).toString("base64");
const JSON_TYPE = { "content-type": "application/json" };

async function sent(args: object, path = "") {
  const { url, requests } = await startHttpServer();
  const { stderr } = await request({ url: url + path, ...args });
  expect(stderr).toBe("");
  return requests[0];
}

const answering = (headers: http.OutgoingHttpHeaders, body: string | Buffer, status = 200) =>
  startHttpServer((_, response) => response.writeHead(status, headers).end(body));

describe("what is sent", () => {
  test("the query joins the URL's own", async () => {
    const params = { page: 2, tag: ["a b", null], none: [], gone: null, on: true, filter: { a: null }, mark: "~*" };
    expect((await sent({ params }, "/é x/%2F?page=1&keep=%41")).url).toBe(
      "/%C3%A9%20x/%2F?keep=%41&page=2&tag=a+b&tag=&on=true&filter=%7B%27a%27%3A+None%7D&mark=~%2A",
    );
  });

  test("headers, with `auth` in place of Authorization", async () => {
    const headers = { "X-Count": 3, "X-On": false, "X-Gone": null, Authorization: "old", "Content-Length": 9 };
    const got = await sent({ headers, auth: { username: "zoë", password: "a:b" } });
    expect(got.headers).toMatchObject({ "x-count": "3", "x-on": "false", authorization: `Basic ${base64("zoë:a:b")}` });
    expect(got.headers).not.toHaveProperty("x-gone");
  });

  test("no header about how the bytes travel, as when another request's are passed on", async () => {
    const headers = {
      "Transfer-Encoding": "chunked",
      Expect: "100-continue",
      "Keep-Alive": "timeout=5",
      Upgrade: "h2c",
    };
    const got = await sent({ method: "POST", headers, content: "abc" });
    expect(Object.keys(got.headers).toSorted()).toEqual([
      "accept",
      "accept-encoding",
      "connection",
      "content-length",
      "host",
      "user-agent",
    ]);
  });

  test.each([
    [{ payload: {} }, "application/json", "{}"],
    [{ method: "DELETE", content: "é" }, undefined, "é"],
    [{ form_data: { a: null }, payload: [1] }, "application/x-www-form-urlencoded", "a="],
    [{ form_data: {}, files: {}, payload: [1], headers: { "Content-Type": "text/x" } }, "text/x", "[1]"],
  ])("the body of %j", async (args, type, body) => {
    const got = await sent(args);
    expect([got.headers["content-type"], String(got.body)]).toEqual([type, body]);
  });

  test("files, after the form's fields", async () => {
    const large = Buffer.alloc(300_000, "\xff\0\r\n", "latin1");
    const files = {
      "notes.txt": base64("hello"),
      scan: { content_base64: base64(large), filename: "../in/re<p>ört$.bin2" },
      typed: { content_base64: "", content_type: "image/png" },
    };
    const { headers, body } = await sent({ method: "POST", files, form_data: { tag: ["a", "b"] }, payload: {} });
    const form = await new Response(body, { headers: { "content-type": headers["content-type"] } }).formData();
    expect([...form].map(([name, part]) => [name, ...(part instanceof File ? [part.name, part.type] : part)])).toEqual([
      ["tag", "a"],
      ["tag", "b"],
      ["notes.txt", "notes.txt", "text/plain"],
      ["scan", "reprt.bin2", "application/octet-stream"],
      ["typed", "typed", "image/png"],
    ]);
    expect(large.equals(await (form.get("scan") as File).bytes())).toBe(true);
  });

  test.each([
    [{ files: { a: "no base64" } }, "the file `a` is not valid base64"],
    [{ files: Object.fromEntries([..."abcdef"].map((name) => [name, ""])) }, "more than the limit of 5"],
    [{ files: { a: "${{ 'A' * 7000000 }}".repeat(4) } }, "larger than the limit of 20 MiB"],
    [{ files: { a: { content_base64: "", file_name: "x" } } }, "did you mean `filename`"],
    [{ content: "${{ 'x' * 2 }}", files: { a: "" } }, "`content` cannot go together"],
    [{ headers: { "X-Label": "a\r\nb" } }, '"X-Label" holds a line end'],
    [{ headers: { "X-Label": "a\x1bb" } }, '"X-Label" holds a control character'],
    [{ auth: { username: "a" } }, "needs `username` and `password`"],
  ])("nothing for %j", async (args, message) => {
    const { url, requests } = await startHttpServer();
    expect(await request({ url, ...args })).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(requests).toEqual([]);
  });

  test("a connection that the server has since closed is not used again", async () => {
    const port = await rawServer((socket) =>
      socket.write("HTTP/1.1 204 OK\r\n\r\n", () => setTimeout(() => socket.end(), 20)),
    );
    const args = { method: "POST", url: `http://127.0.0.1:${port}`, poll_retry_codes: 204, poll_interval: 1 };
    const { stderr } = await runAction("core.http_poll", { ...args, poll_max_attempts: 2 });
    expect(stderr).toContain("gave up after 2 attempts");
  });

  test("one connection serves many runs", async () => {
    let connections = 0;
    const port = await listen(http.createServer((_, response) => response.end()).on("connection", () => connections++));
    const box = new Sandbox({
      "wf.json": oneAction("core.http_request", { method: "GET", url: `http://127.0.0.1:${port}` }),
    });
    const { status } = await box.wflow(["run", "wf.json", "--stdin", "--concurrency", "1"], {
      stdin: "1\n".repeat(20),
    });
    expect(status).toBe(0);
    expect(connections).toBeLessThanOrEqual(2);
  });
});

describe("the result", () => {
  test.each([
    [JSON_TYPE, '{"id":9007199254740993}', '{"id":9007199254740993}'],
    [JSON_TYPE, "", "null"],
    [{ "content-type": "application/vnd.api+json" }, "[1]", '"[1]"'],
    [{ "content-type": "text/plain; charset=iso-8859-1" }, Buffer.of(0xe9), '"é"'],
    [{ ...JSON_TYPE, "content-encoding": "gzip" }, zlib.gzipSync("[1]"), "[1]"],
    [{ "content-type": "text/plain; charset = 'koi8-r'" }, Buffer.of(0xc4, 0xc1), '"да"'],
    [{ "content-type": "text/plain; charset=unheard-of" }, "\uFEFFé", '"é"'],
    [JSON_TYPE, Buffer.from('\uFEFF["é"]', "utf16le").swap16(), '["é"]'],
    [{ "content-encoding": "zstd" }, zlib.zstdCompressSync("new"), '"new"'],
    [{ "content-encoding": "br, GZIP" }, zlib.gzipSync(zlib.brotliCompressSync("twice")), '"twice"'],
    [{ "content-encoding": "deflate" }, zlib.deflateSync("wrapped"), '"wrapped"'],
    [{ "content-encoding": "deflate" }, zlib.deflateRawSync("raw"), '"raw"'],
  ])("of an answer with %j", async (headers, body, data) => {
    const { url } = await answering(headers, body);
    expect((await request({ url })).stdout).toContain(`"data":${data}}`);
  });

  test.each([
    ["HEAD", "HTTP/1.1 200 OK"],
    ["GET", "HTTP/1.1 304 Not Modified"],
    ["GET", "HTTP/1.1 103 Early Hints\r\nlink: </a>\r\n\r\nHTTP/1.1 204 No Content"],
  ])("of %s answered by %j has no body, whatever the headers say", async (method, start) => {
    const headers = "content-type: application/json\r\ncontent-encoding: gzip\r\ncontent-length: 99999999999";
    const port = await rawServer((socket) => socket.write(`${start}\r\n${headers}\r\n\r\n`));
    const { result } = await request({ method, url: `http://127.0.0.1:${port}` });
    expect(result.data).toBeNull();
    expect(result.headers).not.toHaveProperty("link");
  });

  test("may have more headers than Node allows by itself", async () => {
    const { url } = await answering({ policy: "x".repeat(60_000) }, "");
    expect((await request({ url })).result.headers.policy).toHaveLength(60_000);
  });

  test("joins repeated headers, and can ignore a status", async () => {
    const { url } = await answering({ "Set-Cookie": ["a=1", "b=2"] }, "", 404);
    const { result } = await request({ url, ignore_status_codes: [404] });
    expect(result).toMatchObject({ status_code: 404, headers: { "set-cookie": "a=1, b=2" } });
  });

  test("an error quotes 2,000 characters, masked before they are cut", async () => {
    const { url } = await answering({}, `${"é".repeat(1995)}plum-jam-4471 and more`, 500);
    const { stderr } = await request(
      { url, headers: { key: "${{ SECRETS.a.B }}" } },
      { WFLOW_SECRET_A__B: "plum-jam-4471" },
    );
    expect(stderr).toContain(`GET ${url} answered with status 500: ${"é".repeat(1995)}*** a\n`);
  });

  test("a URL that is a secret stays masked, though parsing respells it", async () => {
    const { url } = await answering({}, "", 500);
    const env = { WFLOW_SECRET_A__URL: `${url}/x/../hook?token=plum&page=1` };
    const { stderr } = await request({ url: "${{ SECRETS.a.URL }}", params: { page: 2 } }, env);
    expect(stderr).toContain("GET ***&page=2 answered");
  });
});

describe("redirects", () => {
  test.each([
    [301, "POST", "GET", ""],
    [301, "PUT", "PUT", "x"],
    [302, "PUT", "GET", ""],
    [303, "HEAD", "HEAD", ""],
    [307, "POST", "POST", "x"],
  ])("%i after %s goes on as %s, with no credentials for another origin", async (status, method, next, body) => {
    const target = await startHttpServer();
    const { url } = await answering({ location: target.url }, "", status);
    const headers = { Authorization: "a", Cookie: "c", "X-Kept": "k" };
    await request({ url, method, headers, content: "x", follow_redirects: true });
    const [got] = target.requests;
    expect([got.method, String(got.body), got.headers["x-kept"]]).toEqual([next, body, "k"]);
    expect([got.headers.authorization, got.headers.cookie]).toEqual([undefined, undefined]);
  });

  test("are followed only on request, and not for ever", async () => {
    const { url, requests } = await answering({ location: "/" }, "", 302);
    expect((await request({ url })).result.status_code).toBe(302);
    const { stderr } = await request({ url, follow_redirects: true, max_redirects: 3 });
    expect(stderr).toContain("redirected more than 3 times, in a circle");
    expect(requests).toHaveLength(1 + 4);
  });
});

describe("a bad server", () => {
  const HEAD = "HTTP/1.1 200 OK\r\n";
  const whole = (headers: string, body: string | Buffer) =>
    Buffer.concat([Buffer.from(`${HEAD}${headers}\r\ncontent-length: ${body.length}\r\n\r\n`), Buffer.from(body)]);

  test.each<[string, Parameters<typeof rawServer>[0], string]>([
    ["hangs", () => {}, "timed out after 1 s"],
    ["hangs in the body", (socket) => socket.write(`${HEAD}content-length: 9\r\n\r\nabc`), "timed out after 1 s"],
    ["resets", (socket) => socket.resetAndDestroy(), "the connection was reset"],
    ["stops short", (socket) => socket.end(`${HEAD}content-length: 9\r\n\r\nabc`), "closed the connection early"],
    ["speaks no HTTP", (socket) => socket.end("220 hello\r\n"), "not valid HTTP"],
    ["says too much", (socket) => socket.end(whole("a: b", "x".repeat(9000))), "larger than the limit of 5,000 bytes"],
    [
      "packs too much",
      (socket) => socket.end(whole("content-encoding: gzip", zlib.gzipSync(Buffer.alloc(1e6)))),
      "once unpacked, is larger than the limit",
    ],
    ["promises too much", (socket) => socket.write(`${HEAD}content-length: 5001\r\n\r\n`), "larger than the limit"],
    ["has endless headers", (socket) => socket.write(`${HEAD}a: ${"x".repeat(200_000)}`), "limit of 100 KiB"],
    ["continues unasked", (socket) => socket.write("HTTP/1.1 100 Continue\r\n\r\n"), "not asked for"],
    ["packs for ever", (socket) => socket.end(whole(`content-encoding: ${"gzip,".repeat(9)}br`, "x")), "5 times over"],
    ["packs badly", (socket) => socket.end(whole("content-encoding: gzip", "plain")), "cannot be unpacked"],
    [
      "breaks its JSON",
      (socket) => socket.end(whole("content-type: application/json", "{")),
      "JSON that cannot be read",
    ],
  ])("that %s fails the step, once", async (_, answer, cause) => {
    let calls = 0;
    const url = `http://127.0.0.1:${await rawServer((socket) => [calls++, answer(socket)])}/x`;
    const timeout = cause.startsWith("timed out") ? 1 : 30;
    const { status, stderr } = await request({ url, timeout }, {}, ["--max-value", "5000"]);
    expect([status, calls]).toEqual([2, 1]);
    expect(stderr).toMatch(new RegExp(`GET ${url} .*${cause}`));
  });

  test("that hangs in the TLS handshake does not delay an interrupt", async () => {
    let isConnected = false;
    const url = `https://127.0.0.1:${await rawServer(() => (isConnected = true))}`;
    const box = new Sandbox({ "wf.json": oneAction("core.http_request", { method: "GET", url, timeout: 600 }) });
    const { child, ended } = box.start("wflow", ["run", "wf.json"]);
    await eventually(() => isConnected);
    child.kill("SIGINT");
    expect((await ended).status).toBe(130);
  });
});
