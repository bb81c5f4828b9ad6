import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { describe, expect, test } from "vitest";
import { eventually } from "../support/sandbox.ts";
import { hook, Served } from "./rig.ts";

/** A server that is sent requests until its store's thread has taken over. */
async function startBusy(before?: string) {
  const served = await Served.start({ "flows/hook.yaml": hook() }, [], { before });
  const url = await served.url();
  // Requests in one write arrive together, however fast the server is.
  const burst = `POST ${url} HTTP/1.1\r\nhost: x\r\n\r\n`.repeat(32);
  const tasks = `/proc/${served.process.child.pid}/task`;
  const threadHasWritten = (id: string) =>
    fs.readFileSync(`${tasks}/${id}/comm`, "utf8").includes("store") &&
    Number(/wchar: (\d+)/.exec(fs.readFileSync(`${tasks}/${id}/io`, "utf8"))?.[1]) > 500_000;
  let answers = "";
  const socket = net.connect(served.port, "127.0.0.1").on("error", () => {});
  socket.on("data", (piece) => (answers += piece));
  await eventually(() => {
    socket.write(burst);
    return fs.readdirSync(tasks).some(threadHasWritten);
  });
  const acknowledged = () => Array.from(answers.matchAll(/"wf_exec_id":"(.{36})"/g), ([, id]) => id);
  return { served, url, acknowledged, store: path.join(String(served.box.env["WFLOW_HOME"]), "store.db") };
}

describe.runIf(process.platform === "linux")("a busy server", () => {
  test("loses no acknowledged run when it is killed", async () => {
    const { served, acknowledged } = await startBusy();
    await served.stop("SIGKILL");
    const stored = new Set((await served.runs()).map(({ run_id }) => run_id));
    expect(acknowledged().length).toBeGreaterThan(600);
    expect(acknowledged().filter((id) => !stored.has(id))).toEqual([]);
  });

  test("answers 503 while its store is locked, goes on afterwards, and stops cleanly", async () => {
    const { served, url, store } = await startBusy();
    const holder = new DatabaseSync(store, { timeout: 30_000 });
    holder.exec("BEGIN IMMEDIATE");
    expect(await served.status(url)).toBe(503);
    holder.close();
    expect(await served.status(url)).toBe(200);
    expect((await served.stop()).status).toBe(143);
    expect(fs.existsSync(`${store}-wal`)).toBe(false);
  });

  test("answers 503 for a run that the disk has no room for, and takes a smaller one", async () => {
    const { served, url } = await startBusy("ulimit -f 16000");
    expect(await served.status(url, { body: JSON.stringify("x".repeat(9_000_000)) })).toBe(503);
    expect(await served.status(url)).toBe(200);
  });
});
