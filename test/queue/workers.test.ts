import { describe, expect, test } from "vitest";
import { hook, Served } from "../serve/rig.ts";
import { actions, call, kill, subflow } from "../store/rig.ts";
import { hasRedis } from "../support/redis.ts";
import { eventually } from "../support/sandbox.ts";
import { logs, startCluster } from "./rig.ts";

const flow = (...lines: string[]) => hook("", actions(...lines));
const THREE_CALLS = flow(call("a", "/a"), call("b", "/b", "depends_on: [a]"), call("c", "/c", "depends_on: [b]"));

describe.skipIf(!hasRedis())("workers", () => {
  test("any server answers a caller who waits, and offers a download", async () => {
    const { box, server, worker } = await startCluster({ "wf.yaml": hook() });
    const [other, url] = await Promise.all([Served.start(box), server.url("wf"), worker()]);
    expect((await other.send(`${url}/wait`, { body: '"hi"' })).json).toEqual({ kind: "value", value: "hi" });
    const large = await other.send(`${url}/wait`, { body: JSON.stringify("x".repeat(200_000)) });
    const download = await server.send(new URL(large.json.download_url).pathname, { method: "GET" });
    expect(download.json).toHaveLength(200_000);
    expect(box.has("../home/state")).toBe(false);
  });

  test("a paused worker that has lost its run writes nothing and starts nothing", async () => {
    const { worker, post, called, calls, reaches, show } = await startCluster({
      "wf.yaml": flow(
        call("a", "/a"),
        call("b", "/b", "depends_on: [a], start_delay: 2"),
        call("c", "/c", "depends_on: [b]"),
      ),
    });
    const [paused, id] = await Promise.all([worker(), post()]);
    await called("/a");
    paused.child.kill("SIGSTOP");
    await worker();
    await reaches(id, "succeeded");
    const [record, made] = [await show(id), calls()];
    paused.child.kill("SIGCONT");
    await logs(paused, "another process has taken over the run");
    expect([await show(id), calls()]).toEqual([record, made]);
    expect(made.filter((path) => path !== "/a")).toEqual(["/b", "/c"]);
  });

  test("a killed worker's run and its detached subflow go on from their journals", async () => {
    const { worker, post, hanging, called, calls, list } = await startCluster({
      "wf.yaml": flow(subflow("sub", "workflow_alias: inner, wait_strategy: detach")),
      "inner.yaml": THREE_CALLS,
    });
    hanging.add("/b");
    const [doomed] = await Promise.all([worker(), post()]);
    await called("/b");
    await kill(doomed);
    hanging.clear();
    await worker();
    await eventually(async () => (await list()).every(({ status }) => status === "succeeded"));
    expect(calls()).toEqual(["/a", "/b", "/b", "/c"]);
  });

  test("SIGTERM lets a run finish, and a second one hands it on at once", async () => {
    const { worker, post, hanging, called, calls, reaches, show } = await startCluster({
      "nap.yaml": flow(call("a", "/first"), call("b", "/last", "depends_on: [a], start_delay: 0.9")),
      "wf.yaml": THREE_CALLS,
    });
    hanging.add("/b");
    const [leaving, stuck] = await Promise.all([worker("--lease", "600"), post()]);
    await called("/b");
    const brief = await post("nap");
    await called("/first");
    leaving.child.kill("SIGTERM");
    await reaches(brief, "succeeded");
    leaving.child.kill("SIGTERM");
    expect([(await leaving.ended).status, (await show(stuck)).status]).toEqual([143, "running"]);
    hanging.clear();
    await worker();
    await reaches(stuck, "succeeded");
    expect(calls()).toEqual(["/a", "/b", "/first", "/last", "/b", "/c"]);
  });

  test("waiting runs take no slot, and are answered and cancelled from anywhere", async () => {
    const { box, worker, post, show, reaches, calls } = await startCluster({
      "ask.yaml": flow(call("a", "/approved", "interaction: {type: approval}")),
      "nap.yaml": flow(call("a", "/woken", "start_delay: 6")),
      "year.yaml": flow(call("a", "/never", "start_delay: 31536000")),
    });
    const [queued, asking, napping, long] = await Promise.all([post("ask"), post("ask"), post("nap"), post("year")]);
    expect((await box.wflow(["runs", "cancel", queued])).status).toBe(0);
    const only = await worker("--concurrency", "1", "--lease", "1");
    await logs(only, `${long} sleeps in the queue`);
    expect((await show(long)).status).toBe("running");
    await eventually(async () => (await show(asking)).interactions.length);
    await box.wflow(["runs", "respond", asking, "a", "--input", '{"approved": true}']);
    await box.wflow(["runs", "cancel", long]);
    await Promise.all([reaches(asking, "succeeded"), reaches(napping, "succeeded"), reaches(long, "cancelled")]);
    expect(calls().sort()).toEqual(["/approved", "/woken"]);
  });

  test("a slot starts one run among two servers, and a full backlog gets 429", async () => {
    const ticking = "triggers: [{type: schedule, ref: tick, args: {every: 1}}]\n";
    const { box, server, list, redis } = await startCluster({
      "tick.yaml": ticking + actions(call("a", "/")),
      "wf.yaml": hook(),
    });
    const other = await Served.start(box, ["--backlog", "1"]);
    const before = (await list()).length;
    await eventually(async () => (await list()).length >= before + 3);
    expect(await other.status(await server.url("wf"))).toBe(429);
    await Promise.all([server.stop(), other.stop()]);
    const slots = (await list()).filter(({ workflow }) => workflow === "tick");
    const inputs = await Promise.all(slots.map(({ run_id }) => redis.ask("HGET", `wflow:run:${run_id}`, "input")));
    expect(new Set(inputs.map((input) => JSON.parse(input).facts.slot)).size).toBe(slots.length);
  });
});
