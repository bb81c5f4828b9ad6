import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { expect, onTestFinished, test, vi } from "vitest";
import { FORMAT } from "../../src/store/sqlite/format.ts";
import { SqliteStore } from "../../src/store/sqlite/store.ts";
import { StoreUnavailable } from "../../src/store/store.ts";
import { eventually, Sandbox } from "../support/sandbox.ts";
import { adding, storeContract } from "./contract.ts";

function newHome() {
  const home = path.join(new Sandbox().home, "state");
  vi.stubEnv("WFLOW_HOME", home);
  const open = (patience?: number) => {
    const store = new SqliteStore(patience);
    onTestFinished(() => store.close());
    return store;
  };
  return { home, file: path.join(home, "store.db"), open };
}

storeContract(async () => {
  const { open } = newHome();
  return [open(), open()];
});

test("reading creates nothing, and writing creates only what its owner alone can read", async () => {
  const { home, open } = newHome();
  const store = open();
  await store.runs({ limit: 1 });
  expect(fs.existsSync(home)).toBe(false);
  await store.commit([adding("r")]);
  const made = ["", ...fs.readdirSync(home, { recursive: true, encoding: "utf8" })];
  expect(made).toContain("store.db-wal");
  expect(made.filter((name) => fs.statSync(path.join(home, name)).mode & 0o077)).toEqual([]);
});

test("a newer format is refused by name, and left as it is", async () => {
  const { home, file, open } = newHome();
  fs.mkdirSync(home);
  const database = new DatabaseSync(file);
  database.exec("PRAGMA user_version = 99");
  database.close();
  const before = fs.readFileSync(file);
  await expect(open().commit([adding("r")])).rejects.toThrow(
    `has format 99, and this wflow knows only up to ${FORMAT}`,
  );
  expect(fs.readFileSync(file)).toEqual(before);
});

test("a locked store is waited for, then reported, and works again once it is free", async () => {
  const { file, open } = newHome();
  const [hasty, patient] = [open(20), open(60_000)];
  await hasty.commit([adding("before")]);
  using holder = new DatabaseSync(file);
  holder.exec("BEGIN IMMEDIATE");
  const waiting = patient.commit([adding("waited")]);
  const refusal = await hasty.commit([adding("refused")]).catch((error) => error);
  expect(refusal).toBeInstanceOf(StoreUnavailable);
  expect(refusal.message).toContain("another process keeps it locked");
  holder.exec("ROLLBACK");
  expect([await waiting, await hasty.commit([adding("after")])]).toEqual([true, true]);
  expect(await hasty.run("refused")).toBeUndefined();
});

test("a file that is no database is named, with the way out", async () => {
  const { home, file, open } = newHome();
  fs.mkdirSync(home);
  fs.writeFileSync(file, "not a database, but long enough to be taken for one".repeat(9));
  await expect(open().run("r")).rejects.toMatchObject({
    message: `cannot use the store ${file}: it is not a database`,
    hint: "move it away to start an empty one",
  });
});

test("a store that a newer wflow migrates meanwhile takes no more writes", async () => {
  const { file, open } = newHome();
  const store = open();
  await store.commit([adding("before")]);
  using newer = new DatabaseSync(file);
  newer.exec("PRAGMA user_version = 99");
  await expect(store.commit([adding("after")])).rejects.toThrow("has format 99");
});

test("no commit is acknowledged before its flush, nor any after a flush has failed", async () => {
  const store = newHome().open();
  await store.commit([adding("first")]);
  const flush = vi.spyOn(fs, "fdatasync").mockImplementationOnce(() => {});
  const heard = vi.fn();
  const commits = ["a", "b"].map((id) => store.commit([adding(id)]).finally(heard));
  const [, finishFlush] = await eventually(() => flush.mock.calls[0]);
  expect(heard).not.toHaveBeenCalled();
  finishFlush(Object.assign(new Error("i/o error"), { code: "EIO" }));
  expect(await Promise.allSettled(commits)).toMatchObject(Array(2).fill({ reason: expect.any(StoreUnavailable) }));
  await expect(store.commit([adding("later")])).rejects.toThrow("the disk refused a write");
});

test("a copy that has lost its write-ahead log, or is reached by a link, works all the same", async () => {
  const { home, file, open } = newHome();
  const original = open();
  await original.commit([adding("before")]);
  await original.close();
  const database = new DatabaseSync(file);
  database.prepare("VACUUM INTO ?").run(path.join(home, "copy.db"));
  database.close();
  fs.rmSync(file);
  fs.symlinkSync("copy.db", file);
  const copy = open();
  await copy.commit([adding("after")]);
  expect(await copy.runs({ limit: 9 })).toHaveLength(2);
});

test("pruning gives the room back to the disk", async () => {
  const { file, open } = newHome();
  const store = open();
  const old = { status: "succeeded", endedAt: 1, outcome: "1", input: "x".repeat(5000) } as const;
  await store.commit(Array.from({ length: 1200 }, (_, number) => adding(`${number}`, old)));
  expect(await store.prune(2)).toBe(1200);
  await store.close();
  expect(fs.statSync(file).size).toBeLessThan(100_000);
});
