import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { hook, Served } from "../serve/rig.ts";
import { actions, call, kill, subflow } from "../store/rig.ts";
import { selfSigned } from "../support/certificates.ts";
import { freePort, hasRedis, startRedis } from "../support/redis.ts";
import { eventually, jsonLines, Sandbox } from "../support/sandbox.ts";
import { hasRedisOnDisk, startRedisOnDisk } from "./disk.ts";
import { logs, startCluster, startWorker } from "./rig.ts";

const STEPS = ["a", "b", "c", "d"];
const chained = (ref: string, index: number) =>
  call(ref, `/\${{ TRIGGER }}/${ref}`, index === 0 ? "" : `depends_on: [${STEPS[index - 1]}], start_delay: 0.2`);
const FLOWS = { "wf.yaml": hook("", actions(...STEPS.map(chained))) };
const PASSWORD = "s3cret-Passw0rd";

test("a worker needs a queue, and no bad address is quoted", async () => {
  const box = new Sandbox();
  expect(await box.wflow(["worker"])).toMatchObject({ status: 1, stderr: expect.stringContaining("needs a queue") });
  const closed = `redis://:${PASSWORD}@127.0.0.1:${await freePort()}`;
  for (const command of [["worker"], ["serve"], ["runs", "list"], ["webhook", "key", "rotate", "wf"]]) {
    const [refused, unread] = await Promise.all(
      [closed, `${closed}/x`].map((url) => box.wflow([...command, "--queue", url])),
    );
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining("the connection was refused") });
    expect(unread).toMatchObject({ status: 1, stderr: expect.stringContaining("--queue is not the URL of a Redis") });
    expect(JSON.stringify([refused, unread])).not.toContain(PASSWORD);
  }
});

describe.skipIf(!hasRedis())("Redis", () => {
  test("TLS and a password work, and not even a step can print the password", async () => {
    const { cert, key } = selfSigned("redis");
    const box = new Sandbox({ cert, key, "flows/wf.kdl": `workflow "Env" { trigger { webhook }; shell "env" }` });
    const tls = "--port 0 --tls-cert-file cert --tls-key-file key --tls-auth-clients no".split(" ");
    const { port } = await startRedis((free) => [...tls, "--tls-port", `${free}`, "--requirepass", PASSWORD], box);
    const faultOf = async (url: string) => (await box.wflow(["runs", "list", "--queue", url])).stderr;
    const url = `rediss://:${PASSWORD}@127.0.0.1:${port}/2`;
    expect(await faultOf(url)).toContain("its certificate is not trusted");
    Object.assign(box.env, { WFLOW_QUEUE: url, NODE_EXTRA_CA_CERTS: box.path("cert") });
    expect(await faultOf(url.replace("s3", "x"))).toContain("the user name or password is wrong");
    expect(await faultOf(url.replace(/:s3.*@/, ""))).toContain("it asks for a password");
    expect(await faultOf(`${url}00`)).toContain("it has no database of that number");
    const [server, worker] = await Promise.all([Served.start(box), startWorker(url, [], {}, box)]);
    expect(await server.status(`${await server.url("wf")}/wait`)).toBe(200);
    await eventually(() => worker.output.stdout.includes("WFLOW_HOME="));
    expect(JSON.stringify([worker.output, server.log])).not.toContain(PASSWORD);
    expect(server.log + worker.output.stderr).not.toContain("warning");
  });

  test("settings that can lose data are named", async () => {
    const { url } = await startRedis(() => ["--appendonly", "no", "--maxmemory-policy", "allkeys-lru"]);
    const { output } = await startWorker(url, ["--log-format", "json"]);
    expect(jsonLines(output.stderr).filter(({ event }) => event === "queue-unsafe")).toMatchObject([
      { level: "warning", message: expect.stringContaining("appendonly yes") },
      { level: "warning", message: expect.stringContaining("allkeys-lru") },
    ]);
  });

  test("while it is away webhooks get 503, and when it is back, past every lease, no step is repeated", async () => {
    const { redis, server, worker, called, calls } = await startCluster(FLOWS);
    // With a lease of 2 s, a busy machine could make a worker look dead.
    const [url, first] = await Promise.all([server.url("wf"), worker("--lease", "4"), worker("--lease", "4")]);
    const waiting = server.send(`${url}/wait`, { body: "1" });
    await called("/1/a");
    await redis.kill();
    await logs(first, "reconnecting");
    expect([await server.status(url), await server.status("/healthz", { method: "GET" })]).toEqual([503, 503]);
    await sleep(6500);
    await redis.start();
    expect((await waiting).status).toBe(200);
    expect(calls()).toEqual(STEPS.map((ref) => `/1/${ref}`));
    await redis.kill();
    first.child.kill("SIGTERM");
    expect([(await first.ended).status, (await server.stop()).status]).toEqual([143, 143]);
  });

  test.skipIf(!hasRedisOnDisk())("a run whose end is lost in a power cut is finished again by its worker", async () => {
    const redis = await startRedisOnDisk();
    const flows = {
      "wf.yaml": hook("", actions(subflow("sub", "workflow_alias: inner, wait_strategy: wait"))),
      "inner.yaml": actions(call("a", "/a", "interaction: {type: approval}")),
    };
    const { box, server, worker, post, runOf, show, reaches } = await startCluster(flows, Promise.resolve(redis));
    const [id] = await Promise.all([post(), worker()]);
    const inner = (await eventually(() => runOf("inner"))).run_id;
    const approve = () => box.wflow(["runs", "respond", inner, "a", "--input", '{"approved": true}']);
    await eventually(async () => (await show(inner)).interactions.length);
    await redis.synced();
    redis.slowDisk(600_000);
    await approve();
    await reaches(id, "succeeded");
    await redis.cutPower();
    await redis.start();
    expect([(await show(id)).status, (await approve()).status]).toEqual(["running", 0]);
    await reaches(id, "succeeded");
    expect(server.log).toContain("Redis syncs once a second");
  });

  test("a caller who waits for a run that Redis has lost is not told that it is stored", async () => {
    const { redis, server, list } = await startCluster({ "wf.yaml": hook() });
    const waiting = server.status(`${await server.url("wf")}/wait`);
    await eventually(async () => (await list()).length);
    await redis.ask("FLUSHDB");
    expect(await waiting).toBe(500);
  });

  test("a primary that becomes a replica is away, once, until it is a primary again", async () => {
    const { box, redis, server, worker, post, reaches } = await startCluster({ "wf.yaml": hook() });
    // Its password keeps the replica from copying it.
    const [other, url, only] = await Promise.all([
      startRedis(() => ["--requirepass", PASSWORD]),
      server.url("wf"),
      worker(),
    ]);
    await redis.ask("REPLICAOF", "127.0.0.1", `${other.port}`);
    await logs(only, "it is a read-only replica");
    expect(await server.status(url)).toBe(503);
    expect(await box.wflow(["worker"])).toMatchObject({ status: 1, stderr: expect.stringContaining("replica") });
    await sleep(1000);
    await redis.ask("REPLICAOF", "NO", "ONE");
    await server.logs("is back");
    await reaches(await post(), "succeeded");
    expect(only.output.stderr.match(/is back/g)).toHaveLength(1);
  });

  test("two servers and three workers lose no run through a kill, a pause and a restart", async () => {
    const { box, redis, server, worker, calls, list } = await startCluster(FLOWS);
    const start = () => worker("--concurrency", "8");
    const [other, url, killed, paused] = await Promise.all([
      Served.start(box),
      server.url("wf"),
      start(),
      start(),
      start(),
    ]);
    const acknowledged = new Map<string, number>();
    let isOver = false;
    const sending = (async () => {
      for (let n = 0; !isOver && n < 1000; n++, await sleep(50)) {
        const { status, json } = await (n % 2 ? server : other).send(url, { body: `${n}` });
        expect([200, 503]).toContain(status);
        if (status === 200) acknowledged.set(json.wf_exec_id, n);
      }
    })();
    const moreCalls = (count = calls().length) => eventually(() => calls().length > count + 40);
    await moreCalls();
    await kill(killed);
    await moreCalls();
    paused.child.kill("SIGSTOP");
    await moreCalls();
    await redis.kill();
    await redis.start();
    await Promise.all([start(), moreCalls(), sleep(6000)]);
    paused.child.kill("SIGCONT");
    await moreCalls();
    isOver = true;
    await sending;
    await eventually(async () => (await list()).every(({ status }) => status === "succeeded"));

    const stored = new Set((await list()).map(({ run_id }) => run_id));
    expect([...acknowledged.keys()].filter((id) => !stored.has(id))).toEqual([]);
    expect(acknowledged.size).toBeGreaterThan(40);
    const byRun = Map.groupBy(calls(), (path) => Number(path.split("/")[1]));
    for (const n of acknowledged.values()) {
      const steps = (byRun.get(n) ?? []).map((path) => path.at(-1)).join("");
      // Only a step that was under way when its worker stopped comes twice.
      expect([n, [...new Set(steps)].join("")]).toEqual([n, "abcd"]);
    }
    // Two workers stopped, each with at most 8 calls under way.
    expect(calls().length - new Set(calls()).size).toBeLessThanOrEqual(16);
    for (const [id] of [...acknowledged].slice(0, 60)) {
      const journal = await redis.ask("LRANGE", `wflow:journal:${id}`, "0", "-1");
      expect(journal.match(/"type":"result"/g)).toHaveLength(STEPS.length);
    }
  }, 120_000);
});
