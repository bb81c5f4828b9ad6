import * as fc from "fast-check";
import { expect, test } from "vitest";
import { exactScalars } from "../../src/parser/keyless/scalars.ts";
import { parseYaml } from "../../src/parser/yaml/document.ts";
import { yaml11, yaml12 } from "../../src/parser/yaml/scalars.ts";
import { toValue } from "../../src/parser/yaml/tree.ts";
import { Diagnostics } from "../../src/source/diagnostics.ts";
import { Source } from "../../src/source/source.ts";
import { differences } from "../../src/testing/compare.ts";
import { yamlLines } from "../../src/testing/write-yaml.ts";
import { readExactJson } from "../../src/value/decimal.ts";
import { readJson } from "../../src/value/json-read.ts";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, jsonLines, Sandbox, WFLOW } from "../support/sandbox.ts";

/** Turns the stored run into a test, which must pass. Gives its text. */
async function replay(sandbox: Sandbox): Promise<string> {
  const runs = jsonLines((await sandbox.wflow(["runs", "list", "--json"])).stdout);
  const { stdout } = await sandbox.wflow(["runs", "show", runs.find((run) => !run.parent_id).run_id, "--as-test"]);
  sandbox.write({ "incident.test.yaml": stdout });
  const tested = await sandbox.wflow(["test"]);
  expect(tested.stdout + tested.stderr, stdout).toMatch(/\n1 passed, 0 failed\n$/);
  return stdout;
}

test("a scatter whose items differ is replayed with no request and no secret, and catches a later change", async () => {
  const server = await startHttpServer(({ url }, response) =>
    answerJson(response, { url, id: "no" }, url === "/c" ? 500 : 200),
  );
  const workflow = `actions:
  - ref: each
    action: core.transform.scatter
    run_if: \${{ TRIGGER.token == SECRETS.hook.TOKEN }}
    args: {collection: [a, b, c]}
  - ref: get
    action: core.http_request
    depends_on: [each]
    args: {method: GET, url: "\${{ SECRETS.api.URL }}/\${{ ACTIONS.each.result }}"}
  - {ref: all, action: core.transform.gather, depends_on: [get], args: {items: "\${{ ACTIONS.get.result.data.url }}"}}
  - {ref: id, action: core.transform.reshape, args: {value: "\${{ FN.uuid4() }}"}}
returns: ["\${{ ACTIONS.all.result }}", "\${{ ACTIONS.id.result }}", "\${{ VARS.team.name }}"]`;
  const sandbox = new Sandbox({ "flows/flow.yaml": workflow });
  const env = { WFLOW_SECRET_HOOK__TOKEN: "hunter2-token", WFLOW_SECRET_API__URL: server.url };
  const args = ["run", "flows/flow.yaml", "--input", '{"token": "hunter2-token"}', "--var", "team.name=007"];
  expect((await sandbox.wflow(args, { env })).stdout).toContain('[["/a","/b"],');
  const text = await replay(sandbox);
  expect(text).toContain('"each[1]/get":');
  expect(text).not.toContain("hunter2");
  expect(text).not.toContain(server.url);
  expect(server.requests).toHaveLength(3);
  sandbox.write({ "flows/flow.yaml": workflow.replace("data.url", "data.id") });
  expect((await sandbox.wflow(["test"])).status).toBe(2);
});

test("a KDL run that failed is replayed with its conditions, rounds and failure", async () => {
  const sandbox = new Sandbox({
    "flow.kdl": `workflow "W" {
      repeat 2 { shell "echo x >> log; wc -l < log" as=count }
      when file="log" { shell "echo {{count}}" as=count }
      shell "exit 3"
    }`,
  });
  expect((await sandbox.wflow(["run", "flow.kdl"])).status).toBe(2);
  expect(await replay(sandbox)).toMatch(
    /fails:\n +shell@4: the command exited with status 3\n +expect:\n +status: failed/,
  );
});

test("a fault of the workflow's own is left to happen again, so that mending it shows", async () => {
  const server = await startHttpServer((_, response) =>
    response.setHeader("content-type", "application/json").end('{"n": 0.100000000000000001}'),
  );
  const sandbox = new Sandbox({
    "flow.yaml": `steps:
  get: {action: http_call, params: {url: "${server.url}"}, extract: {n: body.n}}
  put: {action: http_call, params: {url: "${server.url}", body: "\${{ 1 / (steps.get.outputs.n * 0) }}"}}`,
  });
  expect((await sandbox.wflow(["run", "flow.yaml"])).status).toBe(2);
  const text = await replay(sandbox);
  expect(text).toContain("n: 0.100000000000000001");
  expect(text).not.toContain("fails:");
});

test("a person's answer is replayed, once the run has ended", async () => {
  const sandbox = new Sandbox({
    "flow.yaml": `actions:
  - {ref: ask, action: core.transform.reshape, args: {value: 1}, interaction: {type: response}}
returns: \${{ ACTIONS.ask.interaction }}`,
  });
  const { output, ended } = sandbox.start(WFLOW, ["run", "flow.yaml"]);
  const [, id = ""] = await eventually(() => output.stderr.match(/wflow runs respond (\S+) ask/));
  expect(await sandbox.wflow(["runs", "show", id, "--as-test"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("has not ended"),
  });
  await sandbox.wflow(["runs", "respond", id, "ask", "--input", '{"score": 4}']);
  await ended;
  expect(await replay(sandbox)).toContain("ask.interaction:");
});

test("any value that is written reads back the same, by each dialect's rules", async () => {
  const tricky = fc.constantFrom(
    "no",
    "Null",
    "1e3",
    "0x10",
    "<<",
    "a: b",
    "a #b",
    " a",
    "\x85\u2028\ufeff",
    "__proto__",
  );
  const values = fc.oneof(fc.jsonValue({ stringUnit: "binary" }), fc.dictionary(tricky, fc.array(tricky)));
  const dialects = [
    [yaml11, readJson],
    [yaml12, readJson],
    [exactScalars, readExactJson],
  ] as const;
  await fc.assert(
    fc.property(values, (json) => {
      for (const [rules, read] of dialects) {
        const expected = { value: read(JSON.stringify(json)) };
        const root = parseYaml(new Source("t.yaml", yamlLines(expected).join("\n")), new Diagnostics())?.read(rules);
        expect(differences({ path: "", expected, actual: root && toValue(root) })).toEqual([]);
      }
    }),
  );
});
