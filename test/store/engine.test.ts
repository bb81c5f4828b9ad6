import { expect, onTestFinished, test, vi } from "vitest";
import { createHost } from "../../src/host/host.ts";
import { loadFile } from "../../src/loader/load.ts";
import { diskFiles } from "../../src/source/files.ts";
import { Engine } from "../../src/store/engine.ts";
import { openStore } from "../../src/store/open.ts";
import { Records } from "../../src/store/records.ts";
import { Recording } from "../../src/store/runs/bundle.ts";
import { openQuestions } from "../../src/store/runs/interactions.ts";
import { readJournal } from "../../src/store/runs/journal.ts";
import { deliverReply } from "../../src/store/runs/replies.ts";
import { StoreUnavailable } from "../../src/store/store.ts";
import { eventually } from "../support/sandbox.ts";
import { actions, call, startRig, subflow } from "./rig.ts";

const FILES = {
  "pure.yaml": actions(`  - {ref: a, action: core.transform.reshape, args: {value: "\${{ FN.uuid4() }}"}}`),
  "echo.yaml": actions(`  - {ref: a, action: core.transform.reshape, args: {value: "\${{ TRIGGER }}"}}`),
  "work.yaml": actions(call("a", "/${{ TRIGGER }}"), call("b", "/after", "depends_on: [a]")),
  "nap.yaml": actions(call("a", "/late", "start_delay: 3600")),
  "ask.yaml": actions(call("a", "/approved", "interaction: {type: approval}")),
  "caller.yaml": actions(subflow("a", "workflow_alias: ask, wait_strategy: wait")),
  "limited.yaml": `config: {timeout: 3600}\n${actions(call("a", "/slow"))}`,
  "keys.kdl": `workflow "Keys" { wait "1h"; key ctrl+l }`,
};

async function startEngine(given?: Awaited<ReturnType<typeof startRig>>, origin: "run" | "serve" = "serve") {
  const rig = given ?? (await startRig(FILES));
  vi.stubEnv("WFLOW_HOME", rig.box.env["WFLOW_HOME"]);
  const [store, host] = [openStore(), createHost()];
  const engine = new Engine({ store, host, origin, slots: 1 });
  onTestFinished(async () => {
    await engine.stop();
    await Promise.all([host.close(), store.close()]);
  });
  const orderOf = (file: string, payload?: string) => {
    const recording = new Recording({ files: diskFiles, overrides: new Map(), allowed: new Set() });
    const { program, diagnostics } = loadFile(rig.box.path(file), recording.options);
    if (!program) throw new Error(diagnostics[0]?.message);
    return { deployment: engine.deploy(program, recording), payload };
  };
  const accept = async (file: string, payload?: string) =>
    (await engine.accept([orderOf(file, payload)]))?.[0] ?? expect.unreachable("the run was refused");
  return { rig, store, engine, orderOf, accept };
}

test("a pure run costs one commit, in which it has already ended", async () => {
  const { store, accept } = await startEngine();
  await accept("pure.yaml");
  const commit = vi.spyOn(store, "commit");
  const { id, ended } = await accept("pure.yaml");
  expect((await store.run(id))?.status).toBe("succeeded");
  await ended;
  expect(commit).toHaveBeenCalledOnce();
});

test("a run whose commit is refused is not stored, and has no effect", async () => {
  const { rig, store, engine, orderOf } = await startEngine();
  const slot = () => new Records(store, "slots").swapping("noon", undefined, "taken");
  await engine.accept([orderOf("work.yaml", "first")], slot);
  expect(await engine.accept([orderOf("work.yaml", "second"), orderOf("caller.yaml")], slot)).toBeUndefined();
  await engine.settle();
  expect([rig.calls(), (await store.runs({ limit: 9 })).length]).toEqual([["/first", "/after"], 1]);
});

test("a long wait, an interaction and a waiting caller hold no slot, and work does", async () => {
  const { rig, engine, accept } = await startEngine();
  rig.hanging.add("/slow");
  for (const file of ["nap.yaml", "ask.yaml", "caller.yaml"]) await accept(file);
  await eventually(() => engine.load.resting === 4);
  await accept("work.yaml", "slow");
  await accept("work.yaml", "queued");
  await eventually(() => rig.calls().length);
  expect([engine.load, rig.calls()]).toEqual([{ working: 1, queued: 1, resting: 4 }, ["/slow"]]);
  expect((await (await accept("pure.yaml")).ended).status).toBe("succeeded");
});

test("the next engine resumes what one left, but not a run that would type", async () => {
  const { rig, engine, accept } = await startEngine();
  rig.hanging.add("/slow");
  const runs = [await accept("keys.kdl"), await accept("work.yaml", "slow"), await accept("work.yaml", "queued")];
  await eventually(() => rig.calls().length);
  await engine.stop();
  expect(await Promise.all(runs.map(async ({ ended }) => (await ended).status))).toEqual(Array(3).fill("interrupted"));
  rig.hanging.clear();
  const next = await startEngine(rig);
  const { left } = await next.engine.resumeInterrupted();
  await next.engine.settle();
  expect(left.map(({ run, reason }) => [run.workflow, reason.message])).toEqual([["keys", "it has desktop steps"]]);
  expect(rig.calls()).toEqual(["/slow", "/slow", "/after", "/queued", "/after"]);
});

test("a server's run waits for a store that is away, and repeats nothing", async () => {
  const { rig, store, accept } = await startEngine();
  const { ended } = await accept("work.yaml", "first");
  vi.spyOn(store, "commit").mockRejectedValueOnce(new StoreUnavailable("the disk is full"));
  expect([(await ended).status, rig.calls()]).toEqual(["succeeded", ["/first", "/after"]]);
});

test("a run that has been taken over starts no further effect", async () => {
  const { rig, store, accept } = await startEngine();
  const { id, ended } = await accept("work.yaml", "first");
  const state = { status: "running", owner: "another", endedAt: null, outcome: null } as const;
  await store.commit([{ kind: "update-run", id, state }]);
  expect([(await ended).status, (await store.run(id))?.owner]).toEqual(["interrupted", "another"]);
  expect(rig.calls()).not.toContain("/after");
});

test("a reply reaches only a run of its own workflow, or a subflow of one", async () => {
  const { rig, store, accept } = await startEngine();
  const { id, ended } = await accept("caller.yaml");
  const child = await eventually(async () => (await store.runs({ parent: id, limit: 1 }))[0]);
  const question = await eventually(async () => (await openQuestions(store, child.id))[0]);
  const reply = { runId: child.id, id: question.id, ref: "a", answer: { approved: true } };
  expect([await deliverReply(store, "work", reply), await deliverReply(store, "caller", reply)]).toEqual([false, true]);
  expect([(await ended).status, rig.calls()]).toEqual(["succeeded", ["/approved"]]);
  expect(await store.list("interaction")).toEqual([]);
});

test("a time limit runs on while no process has the run, and a person who resumes it gives it a new one", async () => {
  const { rig, store, engine, accept } = await startEngine();
  rig.hanging.add("/slow");
  const late = await accept("limited.yaml");
  await eventually(() => rig.calls().length);
  await engine.stop();
  rig.hanging.clear();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 7_200_000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const resume = async (id: string, origin: "run" | "serve") => {
    const run = (await store.run(id)) ?? expect.unreachable("the run is gone");
    return (await (await (await startEngine(rig, origin)).engine.resume(run)).ended).outcome;
  };
  expect((await resume(late.id, "serve")).errors).toMatchObject([
    { message: expect.stringContaining("timed out after 1") },
  ]);
  expect(rig.calls()).toEqual(["/slow"]);
  expect((await resume(late.id, "run")).status).toBe("succeeded");
});

test("an entry that is stored in pieces comes back whole, wherever its characters fall", async () => {
  const { store, accept } = await startEngine();
  for (const text of ["😀".repeat(1_200_000), `x${"😀".repeat(1_200_000)}`]) {
    const { id } = await accept("echo.yaml", text);
    expect((await store.journal(id)).length).toBeGreaterThan(2);
    const [decided, ...others] = await readJournal(store, id);
    expect([JSON.stringify(decided).includes(`"${text}"`), others]).toEqual([true, []]);
  }
});
