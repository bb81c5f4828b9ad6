import { createHmac } from "node:crypto";
import { describe, expect, test } from "vitest";
import { eventually, Sandbox } from "../support/sandbox.ts";
import { hook, RETURNS_ITS_PAYLOAD, Served } from "./rig.ts";

const typed = (type: string, body: string | Buffer) => ({ headers: { "content-type": type }, body });
const lines = (body: string) => typed("application/x-ndjson", body);
const withKey = (key: string) => ({ headers: { "x-tracecat-api-key": key } });

test("each check answers before the ones after it, and a refused request starts no run", async () => {
  const served = await Served.start(
    {
      "flows/hook.yaml": hook(),
      "flows/broken.yaml": hook("methods: [PUT]"),
      "flows/bare.yaml": RETURNS_ITS_PAYLOAD,
      "flows/offline.yaml": hook("status: offline, methods: [GET]"),
      "flows/fenced.yaml": hook("allowlist: [192.0.2.0/24]"),
      "flows/keyed.yaml": hook(),
    },
    ["--max-body", "20"],
  );
  const ids = ["hook", "broken", "bare", "offline", "fenced", "keyed"];
  const [url = "", broken, bare, offline, fenced, keyed] = await Promise.all(ids.map((id) => served.url(id)));
  await Promise.all(["fenced", "keyed"].map((id) => served.webhook("key", "generate", id)));
  const large = "x".repeat(21);
  const cases = [
    [404, "POST", `${url}/draft`],
    [404, "POST", "/webhooks/hook"],
    [405, "PUT", "/webhooks/hook/wrong"],
    [405, "GET", "/webhooks/hook/wrong/wait"],
    [401, "POST", "/webhooks/hook/wrong"],
    [401, "POST", `/webhooks/%ff/${"-".repeat(64)}`],
    [401, "POST", url.replace("/hook/", "/broken/")],
    [404, "POST", broken],
    [400, "POST", bare],
    [400, "POST", offline],
    [405, "GET", fenced],
    [403, "POST", fenced],
    [401, "POST", keyed],
    [413, "POST", `${url}?echo=maybe`],
    [400, "POST", `${url}?echo=maybe`, "{"],
    [422, "POST", `${url}?echo=maybe&vendor=acme`, "{}"],
    [422, "POST", `${url}/wait?unwrap=`, "{}"],
    [400, "POST", `${url}?echo=YES&vendor=acme`, "{}"],
  ] as const;
  for (const [status, method, path = "", body = large] of cases) {
    const answer = await served.send(path, { method, body });
    const detail = status === 401 || status === 403 ? "Unauthorized webhook request" : expect.any(String);
    expect([method, path, answer.status, answer.json]).toEqual([method, path, status, { detail }]);
  }
  expect(await served.status(url, { body: large, headers: { "transfer-encoding": "chunked" } })).toBe(413);
  expect(await served.runs()).toEqual([]);
  expect(served.log).toContain("keyed: refused a request: the API key is missing");
});

test("a body becomes the payload that its type says", async () => {
  const served = await Served.start({ "flows/hook.yaml": hook() });
  const wait = `${await served.url()}/wait?unwrap=on&ignored=1`;
  const form = "Application/X-WWW-Form-Urlencoded; charset=utf-8";
  for (const [sent, result] of [
    [typed(form, ""), "null"],
    [typed("application/jsonl", ""), "null"],
    [typed(form, "?a=1&b=&2=x+%C3%A9&__proto__=p&b2&2=last"), '{"?a":"1","b":"","2":"last","__proto__":"p","b2":""}'],
    [{ body: '{"wei": 123456789012345678901, "f": 2.0}' }, '{"wei":123456789012345678901,"f":2.0}'],
    [typed("text/plain", '\uFEFF"${{ 1 + 1 }}"'), '"${{ 1 + 1 }}"'],
    [typed("application/jsonlines", "1\r\n\r\n  \n[2]\n3"), "[1,[2],3]"],
    [lines("\n\n"), "[]"],
  ] as const) {
    expect(await served.send(wait, sent)).toMatchObject({ status: 200, text: result });
  }
  for (const [sent, detail] of [
    [lines("1\n\n{\n"), "Line 3: not JSON"],
    [typed("text/plain", "hello"), "not JSON"],
    [{ body: Buffer.of(0x22, 0xff, 0x22) }, "not valid UTF-8"],
    [{ body: "[".repeat(300) + "]".repeat(300) }, "limit of 256 levels"],
  ] as const) {
    expect(await served.send(wait, sent)).toMatchObject({
      status: 400,
      json: { detail: expect.stringContaining(detail) },
    });
  }
  expect(await served.status(wait, lines("1\n".repeat(100_001)))).toBe(413);
  expect(await served.runs()).toHaveLength(8);
});

test("the receipt names the runs, and the query can change it", async () => {
  const served = await Served.start({ "flows/my hook.yaml": hook("methods: [GET, POST], include_headers: true") });
  const url = await served.url("my hook");
  const { json } = await served.send(`${url}?echo=1`, lines("1\n2\n"));
  expect(json).toMatchObject({ wf_id: "my hook", wf_exec_id: json.wf_exec_ids[1], payload: [1, 2] });
  const results = new Map((await served.runs()).map((run) => [run.run_id, run.result.data]));
  expect(json.wf_exec_ids.map((id: string) => results.get(id))).toEqual([1, 2]);
  expect((await served.send(url, lines("\n"))).json).toMatchObject({ wf_exec_id: null, wf_exec_ids: [] });
  expect((await served.send(`${url}?echo=true`, { method: "GET", body: "[7]" })).json.payload).toEqual([7]);
  expect((await served.send(`${url}?echo=true`)).json.payload).toBeNull();
  const okta = { method: "GET", headers: { "X-Okta-Verification-Challenge": "c-1" } };
  expect((await served.send(`${url}?vendor=okta&echo=true`, okta)).json).toEqual({ verification: "c-1" });
  expect(await served.send(`${url}?vendor=okta&empty_echo=true`, okta)).toMatchObject({ status: 200, text: "" });
});

test("include_headers keeps the signed bytes, and neither the secret nor the key", async () => {
  const expects = "entrypoint: {expects: {status_code: {type: int}, headers: {type: dict}, data: {type: Any}}}";
  const served = await Served.start({
    "flows/hook.yaml": hook("include_headers: true"),
    "flows/strict.yaml": hook("include_headers: true") + expects,
  });
  const [url, key] = [await served.url(), await served.webhook("key", "generate", "hook")];
  const body = '{ "b": 1.50,\r\n "a": "\\u00e9é" }\n';
  const sign = (text: string) => createHmac("sha256", "shared").update(text).digest("hex");
  const headers = { "X-Signature": sign(body), "x-tracecat-api-key": key, "X-Original-URI": url, "X-Copy": key };
  const { value } = (await served.send(`${url}/wait`, { headers, body })).json;
  expect(sign(value.raw_body)).toBe(value.headers["x-signature"]);
  expect(value.headers).toMatchObject({ "x-original-uri": "/webhooks/hook/***", "x-copy": "***" });
  expect(value.headers).not.toHaveProperty("x-tracecat-api-key");
  const strict = await served.send(`${await served.url("strict")}/wait?unwrap=true`);
  expect(strict.json).toEqual({ status_code: 200, headers: expect.any(Object), data: null });
  await served.stop();
  expect(served.log).not.toContain(url.slice(-64));
  expect((await served.box.bash(`grep -rlF ${key} "$WFLOW_HOME"`)).stdout).toBe("");
});

test("X-Forwarded-For counts only from a trusted proxy, and from its end", async () => {
  const files = { "flows/hook.yaml": hook("allowlisted_cidrs: [192.0.2.7]") };
  const served = await Served.start(files, ["--trust-proxy", "127.0.0.0/8", "--trust-proxy", "10.0.0.0/8"]);
  const url = await served.url();
  const from = (chain: string) => served.status(url, { headers: { "x-forwarded-for": chain } });
  expect(await from("198.51.100.1, 192.0.2.7, 10.1.1.1")).toBe(200);
  expect(await from("::ffff:192.0.2.7")).toBe(200);
  expect(await from("192.0.2.7, 198.51.100.1")).toBe(403);
  expect(await from("192.0.2.7, 2001:db8::1")).toBe(403);
  expect(await from("192.0.2.7, unknown")).toBe(403);
  expect(await served.status(url)).toBe(403);
});

describe("/wait", () => {
  const DIVIDES = `
entrypoint: {expects: {parts: {type: int}}}
actions: [{ref: cut, action: core.transform.reshape, args: {value: "\${{ 12 % TRIGGER.parts }}"}}]
returns: \${{ ACTIONS.cut.result }}`;

  test("tells of a refused payload, and nothing of a run's own error", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook("", DIVIDES) });
    const url = await served.url();
    const refused = await served.send(`${url}/wait`, lines('{"parts": 5}\n{"part": 1}\n{"parts": 0}'));
    expect(refused).toMatchObject({ status: 422, json: { detail: expect.stringContaining("`parts` is missing") } });
    const failed = await served.send(`${url}/wait?unwrap=true&echo=maybe&vendor=acme`, { body: '{"parts": 0}' });
    expect(failed.status).toBe(500);
    expect(failed.json).toEqual({ message: "Workflow execution failed", wf_exec_id: expect.any(String) });
    await served.logs(`${failed.json.wf_exec_id} failed`);
    const { wf_exec_id } = (await served.send(url, { body: "{}" })).json;
    expect(await served.runs()).toContainEqual(expect.objectContaining({ run_id: wf_exec_id, status: "failed" }));
  });

  test("offers a large result as a download, which any server on the store hands out", async () => {
    const env = {
      TRACECAT__RESULT_EXTERNALIZATION_THRESHOLD_BYTES: "6",
      TRACECAT__BLOB_STORAGE_PRESIGNED_URL_EXPIRY: "600",
    };
    const served = await Served.start({ "flows/hook.yaml": hook() }, ["--base", "https://hooks.example/x/"], { env });
    const wait = `${await served.url()}/wait`;
    expect((await served.send(wait, { body: '"éé"' })).json).toEqual({ kind: "value", value: "éé" });
    const { json } = await served.send(wait, { body: '["éé"]' });
    expect(json).toMatchObject({ kind: "download_file", size_bytes: 8, expires_in_seconds: 600 });
    const gathered = await served.send(`${wait}?unwrap=true`, lines("100\n200"));
    expect(gathered).toMatchObject({ status: 413, json: { detail: { kind: "download_export", size_bytes: 9 } } });

    const brief = { ...env, TRACECAT__BLOB_STORAGE_PRESIGNED_URL_EXPIRY: "1" };
    const other = await Served.start(served.box, [], { env: brief });
    for (const server of [served, other]) {
      const download = await server.send(json.download_url.replace("https://hooks.example/x", ""), { method: "GET" });
      expect(download).toMatchObject({
        text: '["éé"]',
        headers: { "content-disposition": expect.stringMatching(/^attachment/) },
      });
    }
    const link = new URL((await other.send(wait, { body: "1234567" })).json.download_url);
    expect(link.origin).toBe(`http://127.0.0.1:${other.port}`);
    await eventually(async () => (await other.status(link.pathname, { method: "GET" })) === 404);
  });

  test("says so when its run is cancelled", async () => {
    const served = await Served.start({ "flows/hook.kdl": 'workflow "W" { trigger { webhook }; wait "1h" }' });
    const answer = served.send(`${await served.url()}/wait`);
    const { run_id } = await eventually(async () => (await served.runs())[0]);
    await served.box.wflow(["runs", "cancel", run_id]);
    expect((await answer).json).toEqual({
      kind: "value",
      value: { status: "terminated", message: expect.any(String) },
    });
  });
});

test("a KDL workflow gets the body as data", async () => {
  const workflow = 'workflow "W" { trigger { webhook }; shell "printf %s {{trigger.who}} > seen" }';
  const served = await Served.start({ "flows/hook.kdl": workflow });
  const who = "$(touch made); 'x' \"y\"";
  const { json } = await served.send(`${await served.url()}/wait`, { body: JSON.stringify({ who }) });
  expect([json, served.box.read("seen"), served.box.has("made")]).toEqual([{ kind: "value", value: {} }, who, false]);
});

describe("wflow webhook", () => {
  test("a new secret or key holds from the next request on", async () => {
    const served = await Served.start({ "flows/hook.yaml": hook() });
    const [old, url] = [await served.url(), await served.webhook("rotate-secret", "hook")];
    expect([await served.status(old), await served.status(url, withKey("ignored"))]).toEqual([401, 200]);
    const [first, second] = [
      await served.webhook("key", "generate", "hook"),
      await served.webhook("key", "rotate", "hook"),
    ];
    expect(second).toMatch(/^tc_sk_[\w-]{32,}$/);
    expect([await served.status(url, withKey(first)), await served.status(url, withKey(second))]).toEqual([401, 200]);
    expect(await served.box.wflow(["webhook", "key", "generate", "hook"])).toMatchObject({ status: 1, stdout: "" });
    await served.webhook("key", "revoke", "hook");
    expect([await served.status(url, withKey(second)), await served.status(url)]).toEqual([401, 401]);
    expect(await served.status(url, withKey(await served.webhook("key", "generate", "hook")))).toBe(200);
    await served.webhook("key", "delete", "hook");
    expect(await served.status(url)).toBe(200);
    expect((await served.box.wflow(["webhook", "key", "revoke", "hook"])).status).toBe(1);
  });

  test("first uses at the same moment agree on one secret", async () => {
    const { stdout } = await new Sandbox().bash("for _ in 1 2 3 4 5 6; do wflow webhook url hook & done | uniq -c");
    expect(stdout).toMatch(/^ +6 \/webhooks\/hook\/[0-9a-f]{64}\n$/);
  });

  test("a path is not an id", async () => {
    const { status, stderr } = await new Sandbox().wflow(["webhook", "key", "generate", "flows/hook.yaml"]);
    expect([status, stderr]).toEqual([1, expect.stringContaining("Did you mean hook?")]);
  });
});
