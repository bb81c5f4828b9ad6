import { describe, expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { faultsIn } from "../support/in-memory.ts";
import { eventually, jsonLines, Sandbox, WFLOW } from "../support/sandbox.ts";

/** What workflow tools often get wrong, where no one subject's tests cover it. */

const reshape = (value: string, more = "") =>
  `actions:\n  - ref: a\n    action: core.transform.reshape\n    args:\n      value: ${value}\n${more}returns: \${{ ACTIONS.a.result }}\n`;

const resultOf = async (workflow: string, ...args: string[]) =>
  (await new Sandbox({ "wf.yaml": workflow }).wflow(["run", "wf.yaml", ...args])).stdout.trimEnd();

test("a large integer keeps its digits from file and payload to request, answer and stored run", async () => {
  const server = await startHttpServer(({ body }, response) =>
    response.setHeader("content-type", "application/json").end(body),
  );
  const box = new Sandbox({
    "wf.yaml": `actions:
  - ref: echo
    action: core.http_request
    args: {method: POST, url: "${server.url}", payload: {file: 123456789012345678901234567891, given: "\${{ TRIGGER.id }}"}}
returns: \${{ ACTIONS.echo.result.data }}`,
  });
  const wanted = '{"file":123456789012345678901234567891,"given":9007199254740993}';
  const { stdout } = await box.wflow(["run", "wf.yaml", "--json", "--input", '{"id": 9007199254740993}']);
  expect(stdout).toContain(`"result":${wanted}`);
  expect((await box.wflow(["runs", "show", JSON.parse(stdout).run_id, "--json"])).stdout).toContain(wanted);
});

test("an export loads as it is, with its bookkeeping, nulls and wrapped expressions", async () => {
  const exported = `workspace_id: 7c1f3a52-0000-4000-8000-000000000001
workflow_id: wf_0000000000000000000001
version: 3
created_at: 2027-01-05T12:00:00Z
layout: {viewport: {x: 0, y: 0}}
definition:
  title: Exported
  description: ''
  entrypoint: {ref: null, expects: null}
  error_handler: null
  triggers: []
  actions:
  - id: null
    ref: sum
    action: core.transform.reshape
    args:
      value: \${{ 1 +
        2 }}
    depends_on: []
    run_if: null
    for_each: null
    interaction: null
    environment: null
    retry_policy: {max_attempts: 1, timeout: 300, retry_until: null}
  returns: '\${{ ACTIONS.sum.result
    * 2 }}'
`;
  expect(faultsIn({ "wf.yaml": exported })).toEqual([]);
  expect(await resultOf(exported)).toBe("6");
});

test("anchors and merges work wherever a value may stand, and a fault in one is told once", async () => {
  expect(await resultOf(reshape("[&a {k: &n 1, m: 2}, {<<: *a, m: *n}]"))).toBe('[{"k":1,"m":2},{"k":1,"m":1}]');
  expect(faultsIn({ "wf.yaml": reshape('[&a "${{ FN.lenght(1) }}", *a, *a]') })).toHaveLength(1);
});

describe("a condition that is text", () => {
  test.each(['"false"', '"${{ False }} or so"', "|\n      not ${{ True }}"])(
    "%j is refused, as it could never be false",
    (text) => {
      expect(faultsIn({ "wf.yaml": reshape("1", `    run_if: ${text}\n`) })).toHaveLength(1);
    },
  );

  test("in Keyless is refused with words around its expression, and not with only a line end", () => {
    const guarded = (text: string) => faultsIn({ "wf.yaml": `steps:\n  a:\n    type: condition\n    if: ${text}\n` });
    expect(guarded("${{ trigger.a }} or so")).toHaveLength(1);
    expect(guarded("|\n      ${{ trigger.a }}")).toEqual([]);
  });

  test("from a payload is true, whatever it says", async () => {
    expect(await resultOf(reshape("ran", "    run_if: ${{ TRIGGER }}\n"), "--input", '"false"')).toBe('"ran"');
  });
});

describe("data that looks like a template stays data", () => {
  const DATA = "$X ${{ 1 + 1 }} {{x}}";
  const input = ["--input", JSON.stringify({ text: DATA })];

  test("in Tracecat", async () => {
    expect(JSON.parse(await resultOf(reshape("<${{ TRIGGER.text }}>"), ...input))).toBe(`<${DATA}>`);
  });

  test("in Keyless", async () => {
    const workflow = `variables: {X: 1, TEXT: "\${{ trigger.text }}"}\nsteps:\n  a: {type: condition, if: true, extract: {text: <$TEXT>}}`;
    expect(JSON.parse(await resultOf(workflow, ...input))).toEqual({ a: { text: `<${DATA}>` } });
  });

  test("in KDL", async () => {
    const box = new Sandbox({
      "wf.kdl": 'workflow "T" { vars { x "1" }; shell "echo {{trigger.text}}" as=text; shell "echo {{text}}" }',
    });
    expect((await box.wflow(["run", "wf.kdl", ...input])).stdout).toBe(`${DATA}\n`);
  });
});

test("a `[*]` path with one match gives a list", async () => {
  expect(await resultOf(reshape("${{ TRIGGER[*].id }}"), "--input", '[{"id": 1}]')).toBe("[1]");
});

test("`__proto__` and `constructor` are keys like any other, in every dialect", async () => {
  const input = ["--input", '{"__proto__": {"a": 1}, "empty": {}}'];
  const tracecat = reshape(
    `{__proto__: "\${{ TRIGGER['__proto__'].a }}", constructor: "\${{ TRIGGER.empty.constructor }}"}`,
  );
  expect(await resultOf(tracecat, ...input)).toBe('{"__proto__":1,"constructor":null}');
  const extract = `{__proto__: "\${{ trigger.__proto__.a }}", constructor: "\${{ trigger.empty.constructor }}"}`;
  const keyless = `steps:\n  __proto__: {type: condition, if: true, extract: ${extract}}`;
  expect(await resultOf(keyless, ...input)).toBe('{"__proto__":{"__proto__":1,"constructor":null}}');
  const box = new Sandbox({
    "wf.kdl": 'workflow "T" { shell "echo {{trigger.__proto__.a}}"; shell "echo {{trigger.empty.constructor}}" }',
  });
  expect(await box.wflow(["run", "wf.kdl", ...input])).toMatchObject({ status: 2, stdout: "1\n" });
});

test("a secret that is named only deep inside an expression is found, and masked", async () => {
  const box = new Sandbox({
    "wf.yaml": reshape(`\${{ FN.concat("<", [{"k":(SECRETS.api.KEY if True else "")}][0]["k"]) }}`),
  });
  expect((await box.wflow(["run", "wf.yaml"], { env: { WFLOW_SECRET_API__KEY: "plum-tree" } })).stdout).toBe(
    '"<***"\n',
  );
});

test.each([
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const)("after %s the child is awaited, and no retry or later step starts", async (signal, status) => {
  const script = "trap 'echo told >> log; exit 1' TERM INT HUP; echo begun >> log; while :; do sleep 0.1; done";
  const box = new Sandbox({
    "wf.kdl": `workflow "T" { shell "${script}" retries=3 backoff=0 on-error=continue; shell "echo later >> log" }`,
  });
  const { child, ended } = box.start(WFLOW, ["run", "wf.kdl"]);
  await eventually(() => box.has("log"));
  child.kill(signal);
  expect((await ended).status).toBe(status);
  expect(box.read("log")).toBe("begun\ntold\n");
});

test("a dry run shows a plugin's step, and does not so much as import it", async () => {
  const box = new Sandbox({
    "integrations/mark.mjs": `import fs from "node:fs"; fs.writeFileSync("imported", "");
      export default { name: "mark", actions: { it: { run: () => 1 } } };`,
    "wf.yaml": "actions: [{ref: a, action: tools.mark.it}]",
  });
  expect((await box.wflow(["dry-run", "wf.yaml"])).stderr).toMatch(/^would +a .*tools\.mark\.it/m);
  expect(box.has("imported")).toBe(false);
});

test("Keyless requests and calls to a node go through the proxy too", async () => {
  const [direct, proxy] = await Promise.all([
    startHttpServer(),
    startHttpServer(({ body }, response) =>
      answerJson(response, { jsonrpc: "2.0", id: jsonLines(body.toString())[0]?.id, result: "0x1" }),
    ),
  ]);
  const box = new Sandbox({
    "wf.yaml": `resources: {node: {id: 1, rpc: "${direct.url}/rpc"}}
steps:
  page: {action: http_call, params: {url: "${direct.url}/page"}}
  chain: {action: rpc_call, params: {chain: node, method: eth_chainId}}`,
  });
  expect(await box.wflow(["run", "wf.yaml"], { env: { http_proxy: proxy.url } })).toMatchObject({
    status: 0,
    stderr: "",
  });
  expect([...new Set(proxy.requests.map(({ url }) => url))]).toEqual([`${direct.url}/page`, `${direct.url}/rpc`]);
  expect(direct.requests).toEqual([]);
});
