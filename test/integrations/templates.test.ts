import fs from "node:fs";
import { expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { faultsOf, lines, outcomesOf, workflowOf } from "./calling.ts";

const reshape = (ref: string, value: unknown) => ({ ref, action: "core.transform.reshape", args: { value } });
const get = (ref: string, url: string) => ({ ref, action: "core.http_request", args: { method: "GET", url } });

/** `tools.t.NAME`, in flow style, which the quick scan leaves to the parser. */
function template(name: string, rest: object = {}): string {
  const usual = { namespace: "tools.t", name, expects: {}, steps: [reshape("a", 1)], returns: "${{ steps.a.result }}" };
  return `type: action\ndefinition: ${JSON.stringify({ ...usual, ...rest })}\n`;
}

const TRACK = `${ROOT}/fixtures/integrations/track.yaml`;

test("the fixture sends its secret, and --json lists only the workflow's own steps", async () => {
  const server = await startHttpServer((_, response) => answerJson(response, { status: "out for delivery" }));
  const args = ["run", TRACK, "--input", '{"code": "AB 1/2"}', "--var", `depot.url=${server.url}`, "--json"];
  const { stdout, stderr } = await new Sandbox().wflow(args, { env: { WFLOW_SECRET_DEPOT__TOKEN: "quince-44" } });
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toMatchObject({ result: "out for delivery", steps: [{ ref: "parcel" }] });
  expect(server.requests).toMatchObject([
    { url: "/parcels/AB%201%2F2", headers: { authorization: "Bearer quince-44" } },
  ]);
});

test("a dry run shows a template's effects, and a mock stands for the whole of it", async () => {
  const server = await startHttpServer();
  const box = new Sandbox({ "mocks.json": '{"parcel": {"status": "lost"}}' });
  const args = ["dry-run", TRACK, "--input", '{"code": "X"}', "--var", `depot.url=${server.url}`];
  const walked = await box.wflow(args);
  expect(walked).toMatchObject({ status: 0, stdout: "" });
  expect(walked.stderr).toContain(`core.http_request GET ${server.url}/parcels/X`);
  expect(walked.stderr).toContain("1 would run. The result is unknown. Mock `parcel`");
  expect((await box.wflow([...args, "--mock", "mocks.json"])).stdout).toBe('"lost"\n');
  expect(server.requests).toEqual([]);
});

test("templates call templates, with times as text and defaults filled in", async () => {
  const expects = { at: { type: "datetime" }, n: { type: "int", default: 2 }, note: { type: "str", optional: true } };
  const inner = { ref: "a", action: "tools.t.inner", args: { at: "2027-01-05 12:00:00Z", n: "${{ inputs.n }}" } };
  const box = new Sandbox({
    "integrations/a/inner.YAML": template("inner", {
      expects,
      returns: ["${{ inputs.at }}", "${{ inputs.n }}", "${{ inputs.note }}"],
    }),
    "integrations/outer.yml": template("outer", { expects: { n: { type: "str" } }, steps: [inner] }),
  });
  expect(await outcomesOf(box, [{ action: "tools.t.outer", args: { n: "7" } }])).toEqual([
    ["2027-01-05T12:00:00Z", 7, null],
  ]);
});

test("the first failure names the template and the step, and a retry starts from the top", async () => {
  const server = await startHttpServer(({ url }, response) => answerJson(response, {}, url === "/b" ? 503 : 200));
  const steps = ["a", "b", "c"].map((ref) => get(ref, `${server.url}/${ref}`));
  const box = new Sandbox({ "integrations/t.yml": template("walk", { steps }) });
  const [outcome] = await outcomesOf(box, [{ action: "tools.t.walk", retry_policy: { max_attempts: 2 } }]);
  expect(outcome.error).toMatch(/in step `b` of `tools.t.walk`.*503/);
  expect(server.requests.map(({ url }) => url)).toEqual(["/a", "/b", "/a", "/b"]);
});

test("a resumed run keeps the template's text, and repeats none of its finished steps", async () => {
  let status = 503;
  const server = await startHttpServer(({ url }, response) => answerJson(response, url, url === "/b" ? status : 200));
  const steps = ["a", "b"].map((ref) => get(ref, `${server.url}/${ref}`));
  const box = new Sandbox({
    "wf.yaml": workflowOf({ action: "tools.t.walk" }),
    "integrations/t.yml": template("walk", { steps, returns: "${{ steps.a.result.data }}${{ steps.b.result.data }}" }),
  });
  const { run_id } = JSON.parse((await box.wflow(["run", "wf.yaml", "--json"])).stdout);
  fs.rmSync(box.path("integrations"), { recursive: true });
  status = 200;
  expect(await box.bash(`cd / && wflow runs resume ${run_id}`)).toMatchObject({ status: 0, stdout: '"/a/b"\n' });
  expect(server.requests.map(({ url }) => url)).toEqual(["/a", "/b", "/b"]);
});

test("secrets are required up front, optional ones read as null, and no trace shows them", async () => {
  const server = await startHttpServer();
  const secrets = [
    { name: "plain", keys: ["KEY"], optional_keys: ["EXTRA"] },
    { name: "spare", keys: ["KEY"], optional: true },
    { type: "oauth", provider_id: "depot", grant_type: "client_credentials" },
  ];
  const reads = ["plain.KEY", "plain.EXTRA", "spare.KEY"].map((path) => `\${{ SECRETS.${path} }}`);
  const steps = [get("first", server.url), reshape("a", reads)];
  const returns = ["${{ steps.a.result }}", "${{ FN.length(steps.a.result[0]) }}"];
  const box = new Sandbox({ "integrations/t.yml": template("s", { secrets, steps, returns }) });
  const env = { WFLOW_SECRET_PLAIN__KEY: "medlar-71" };
  const [refused] = await outcomesOf(box, [{ action: "tools.t.s" }], { env });
  expect(refused.error).toContain("depot_oauth.DEPOT_SERVICE_TOKEN");
  expect(server.requests).toEqual([]);

  const token = { WFLOW_SECRET_DEPOT_OAUTH__DEPOT_SERVICE_TOKEN: "sloe-19" };
  const { stdout, stderr } = await box.wflow(["run", "wf.yaml", "--trace"], { env: { ...env, ...token } });
  expect(stdout).toBe('[["***",null,null],9]\n');
  expect(stderr).toContain("s0.a");
  expect(stderr).not.toContain("medlar");
});

test("mask_output hides a template's steps too", async () => {
  const box = new Sandbox({
    "wf.yaml": workflowOf({ action: "tools.t.s", mask_output: true }, reshape("s1", 1)),
    "integrations/t.yml": template("s", { steps: [reshape("a", '${{ "pri" + "vate" }}')] }),
  });
  const { stderr } = await box.wflow(["run", "wf.yaml", "--trace"]);
  expect(stderr).toContain("REDACTED");
  expect(stderr).not.toContain("private");
});

test("check reports every fault of a template file", async () => {
  const box = new Sandbox({
    "t.yml": lines(
      "type: action",
      "definition:",
      "  namespace: tools.t",
      "  name: bad",
      "  secrets:",
      "    - {name: keyless}",
      "  expects:",
      "    items: {type: list}",
      "    count: {type: int}",
      "  steps:",
      "    - ref: a",
      "      action: core.transform.reshape",
      "      run_if: ${{ True }}",
      "      args:",
      "        value:",
      "          - ${{ inputs.cuont }}",
      "          - ${{ steps.b.result }}",
      "          - ${{ TRIGGER.x }}",
      "          - ${{ inputs.count + 'x' }}",
      "          - ${{ VARS.unset.path }}",
      "    - {ref: b, action: core.loop.start, args: {}}",
      "    - {ref: b, action: core.transform.reshape, args: {}}",
      "  returns: ${{ steps.c.result }}",
    ),
  });
  expect((await faultsOf(box, "t.yml")).map((each) => each.replace("t.yml:", ""))).toEqual([
    "6 bad-value",
    "8 bad-value",
    "13 not-in-template",
    "16 unknown-input",
    "17 unknown-ref",
    "18 unknown-root",
    "19 type-error",
    "21 not-in-template",
    "22 duplicate-ref",
    "22 missing-argument",
    "23 unknown-ref",
  ]);
});

test("a broken, doubled, circular or deprecated template concerns only the workflows that use it", async () => {
  const calls = (name: string) => ({ steps: [{ ref: "a", action: `tools.t.${name}`, args: {} }] });
  const box = new Sandbox({
    "lib/good.yml": template("good"),
    "lib/old.yml": template("old", { deprecated: "Use good." }),
    "lib/broken.yml": lines("type: action", "definition:", "  namespace: tools.t", "  name: broken", "  steps: [}"),
    "lib/twin1.yml": template("twin"),
    "lib/twin2.yml": template("twin"),
    "lib/ping.yml": template("ping", calls("pong")),
    "lib/pong.yml": template("pong", calls("ping")),
    "lib/require.yml": template("require", { namespace: "core" }),
  });
  const check = (action: string) => {
    box.write({ "wf.yaml": workflowOf({ action }) });
    return faultsOf(box, "wf.yaml", "--integrations", "lib");
  };
  expect(await check("tools.t.good")).toEqual([]);
  expect(await check("tools.t.old")).toEqual(["wf.yaml:5 deprecated-action"]);
  expect(await check("tools.t.broken")).toEqual(["lib/broken.yml:5 syntax"]);
  expect(await check("tools.t.twin")).toEqual(["lib/twin1.yml:2 duplicate-action"]);
  expect(await check("tools.t.ping")).toEqual(["lib/pong.yml:2 cycle"]);
  expect(await check("core.require")).toEqual(["lib/require.yml:2 duplicate-action"]);
});

test("a template may supply a hosted action, and a misspelt name finds the near one", async () => {
  const box = new Sandbox({
    "integrations/t.yml": template("get_case", { namespace: "core.cases" }),
    "integrations/u.yml": template("lookup"),
  });
  expect(await outcomesOf(box, [{ action: "core.cases.get_case" }])).toEqual([1]);
  box.write({ "wf.yaml": workflowOf({ action: "tools.t.lokup" }) });
  expect((await box.wflow(["check", "wf.yaml"])).stdout).toContain("did you mean `tools.t.lookup`?");
});
