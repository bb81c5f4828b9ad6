import fs from "node:fs";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { FORMAT } from "../../src/store/sqlite/format.ts";
import { SqliteStore } from "../../src/store/sqlite/store.ts";
import { type Change, StoreUnavailable } from "../../src/store/store.ts";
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

test("a commit whose flush fails is not acknowledged, nor is any after it", async () => {
  const store = newHome().open();
  vi.spyOn(fs, "fdatasyncSync").mockImplementationOnce(() => {
    throw Object.assign(new Error("i/o error"), { code: "EIO" });
  });
  await expect(store.commit([adding("first")])).rejects.toThrow("the disk refused a write");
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

describe("a busy store, which commits on a thread of its own", () => {
  /** Commits large groups until this thread flushes no more. */
  async function makeBusy(store: SqliteStore): Promise<SqliteStore> {
    const flush = vi.spyOn(fs, "fdatasyncSync");
    await eventually(async () => {
      flush.mockClear();
      await Promise.all(Array.from({ length: 8 }, () => store.commit([])));
      return flush.mock.calls.length === 0;
    });
    return store;
  }

  test("keeps order, refuses what it must, and stores a bundle again once it is pruned", async () => {
    const store = await makeBusy(newHome().open());
    const ended = { status: "succeeded", endedAt: 1, outcome: "1" } as const;
    const entry = (text: string): Change => ({ kind: "append", id: "r", text });
    const commits = [[adding("r", ended), entry("1")], [adding("r")], [entry("2")]];
    expect(await Promise.all(commits.map((changes) => store.commit(changes)))).toEqual([true, false, true]);
    expect([await store.journal("r"), await store.prune(2), await store.bundle("b")]).toEqual([
      ["1", "2"],
      1,
      undefined,
    ]);
    await store.commit([adding("later")]);
    expect(await store.bundle("b")).toMatchObject({
      manifest: "manifest of b",
      texts: new Map([["key of text", "text"]]),
    });
  });

  test("reports a lock, works again once it is free, and leaves only its one file", async () => {
    const { home, file, open } = newHome();
    const store = await makeBusy(open(500));
    const holder = new DatabaseSync(file);
    holder.exec("BEGIN IMMEDIATE");
    const refusal = await store.commit([adding("r")]).catch((error) => error);
    expect(refusal).toBeInstanceOf(StoreUnavailable);
    expect(refusal).toMatchObject({ hint: "end that process, or try again" });
    holder.close();
    expect(await store.commit([adding("r")])).toBe(true);
    await store.close();
    expect(fs.readdirSync(home, { recursive: true })).toEqual(["owners", "store.db"]);
  });
});
