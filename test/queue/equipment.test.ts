import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { hook, Served } from "../serve/rig.ts";
import { actions, call, kill, subflow } from "../store/rig.ts";
import { hasRedis } from "../support/redis.ts";
import { Sandbox } from "../support/sandbox.ts";
import { logs, startCluster, startWorker } from "./rig.ts";

const returning = (step: string) => `${actions(step)}returns: \${{ ACTIONS.a.result }}`;
const using = (action: string, args: string) => returning(`  - {ref: a, action: ${action}, args: {${args}}}`);
const calling = (alias: string) =>
  returning(subflow("a", `workflow_alias: "${alias}", wait_strategy: wait, trigger_inputs: {text: hi}`));

const SHOUTING = using("tools.demo.shout", "text: '${{ TRIGGER.text }}'");

const TEMPLATE = `type: action
definition:
  {namespace: tools.demo, name: shout, title: Shout, description: Shouts, display_group: Demo,
   expects: {text: {type: str}},
   steps: [{ref: loud, action: core.transform.reshape, args: {value: "\${{ inputs.text }}!"}}],
   returns: "\${{ steps.loud.result }}"}`;

const PYTHON = `from tracecat_registry import registry

@registry.register(namespace="tools.demo", description="Doubles")
def double(n: int) -> int:
    return n * 2
`;

const PLUGIN = `export default { name: "clock", actions: { chime: { description: "Chimes.", run: () => "dong" } } };`;

const KEY = "7".repeat(64);
const withKey = (key: string) =>
  `resources: {wallet: {privateKey: "${key}", chain: sepolia}}\nsteps: {pay: {action: transfer, params: {to: "0x${"1".repeat(40)}", value: 1}}}`;

async function startWith(flows: Record<string, string>) {
  const cluster = await startCluster(flows);
  const { box, redis, server } = cluster;
  return {
    ...cluster,
    wait: async (id: string, body = "1") => (await server.send(`${await server.url(id)}/wait`, { body })).json,
    async written() {
      const folder = (await redis.ask("CONFIG", "GET", "dir")).split("\n")[1];
      return (await box.bash(`cat '${folder}'/appendonly*/*`)).stdout;
    },
  };
}

const codeIn = (folder: string) => ({ [`${folder}/demo.py`]: PYTHON, [`${folder}/clock.mjs`]: PLUGIN });

/** Queues a run that needs Python and one that needs a plugin, and leaves nothing at the server's paths. */
async function startWithCodeOnServerOnly() {
  const cluster = await startCluster({
    "py.yaml": hook("", using("tools.demo.double", "n: 4")),
    "js.yaml": hook("", using("tools.clock.chime", "")),
    ...codeIn("integrations"),
  });
  const ids = [await cluster.post("py"), await cluster.post("js")];
  await cluster.server.stop();
  fs.rmSync(cluster.box.path("flows"), { recursive: true });
  return { ...cluster, ids };
}

describe.skipIf(!hasRedis())("a worker on a machine of its own", () => {
  test("is brought subflows and templates, also those whose names are computed, but no key", async () => {
    const { box, worker, wait, written } = await startWith({
      "named.yaml": hook("", calling("inner")),
      "computed.yaml": hook("", calling("${{ TRIGGER }}")),
      "inner.yaml": SHOUTING,
      "other.yaml": `alias: nickname\ndefinition:\n${calling("shelved").replaceAll(/^/gm, "  ")}`,
      "keyed.yaml": withKey(`0x${KEY}`),
      "integrations/shout.yaml": TEMPLATE,
      "../../home/.config/wflow/workflows/shelved.yaml": using("core.transform.reshape", "value: from the library"),
    });
    const { output } = await worker();
    const answers = [await wait("named")];
    for (const name of ["inner", "nickname", "shelved"]) answers.push(await wait("computed", `"${name}"`));
    expect(
      answers.map(({ value }) => value),
      output.stderr,
    ).toEqual(["hi!", "hi!", "from the library", "from the library"]);
    expect((await box.wflow(["check", "flows/keyed.yaml"])).status).toBe(0);
    expect(await written()).not.toContain(KEY);
  });

  test("is not sent a key that --var gives to another workflow of the server", async () => {
    const { box, server, worker, written } = await startWith({ "wf.yaml": hook() });
    await server.stop();
    box.write({ "flows/keyed.yaml": `variables: {key: ""}\n${withKey("${{ variables.key }}")}` });
    const [keyed] = await Promise.all([Served.start(box, ["--var", `key=0x${KEY}`]), worker()]);
    expect(await keyed.status(`${await keyed.url("wf")}/wait`)).toBe(200);
    expect(await written()).not.toContain(KEY);
  });

  test("says which secret it lacks, and keeps its own out of Redis", async () => {
    const { redis, worker, wait, written, requests } = await startWith({
      "wf.yaml": hook("", actions(call("a", "/${{ SECRETS.api.TOKEN }}"))),
    });
    const bare = await worker();
    const { wf_exec_id: failed } = await wait("wf");
    await logs(bare, "`api.TOKEN` is not set");
    await kill(bare);
    const env = { WFLOW_SECRET_API__TOKEN: "hunter2hunter2", WFLOW_QUEUE: redis.url };
    await startWorker(redis.url, [], { env });
    expect((await wait("wf")).kind).toBe("value");
    expect((await new Sandbox().wflow(["runs", "resume", failed], { env })).status).toBe(0);
    expect(requests.map(({ url }) => url)).toEqual(["/hunter2hunter2", "/hunter2hunter2"]);
    expect(await written()).toContain("step-decided");
    expect(await written()).not.toContain("hunter2");
  });

  test.each([
    { where: "under --integrations", folder: "code", args: ["--integrations", "code"] },
    { where: "at the same place below its working folder", folder: "flows/integrations", args: [] },
  ])("finds its own Python files and plugins $where", async ({ folder, args }) => {
    const { redis, ids, reaches, show } = await startWithCodeOnServerOnly();
    await startWorker(redis.url, args, {}, new Sandbox(codeIn(folder)));
    await Promise.all(ids.map((id) => reaches(id, "succeeded")));
    expect((await Promise.all(ids.map(show))).map(({ result }) => result)).toEqual([8, "dong"]);
  });

  test("says which code it lacks, and the run goes on once that is there", async () => {
    const { redis, ids, worker, reaches } = await startWithCodeOnServerOnly();
    const bare = await worker();
    await Promise.all([logs(bare, "flows/integrations/demo.py"), logs(bare, "tools.clock.chime")]);
    await Promise.all(ids.map((id) => reaches(id, "failed")));
    const machine = new Sandbox(codeIn("code"));
    const resume = (id: string) =>
      machine.wflow(["runs", "resume", id, "--queue", redis.url, "--integrations", "code"]);
    expect((await Promise.all(ids.map(resume))).map(({ stdout }) => stdout)).toEqual(["8\n", '"dong"\n']);
  });
});
