import { describe, expect, test } from "vitest";
import { tryLock } from "../../src/store/locks.ts";
import { storedMemory } from "../../src/store/memory.ts";
import { Records } from "../../src/store/records.ts";
import type { Bundle, Change, Store, StoredRun } from "../../src/store/store.ts";
import { eventually } from "../support/sandbox.ts";

/** Gives two handles on one new and empty store, and closes them when the test ends. */
export type OpenPair = () => Promise<readonly [Store, Store]>;

const HOUR = 3_600_000;

const bundleOf = (key: string, ...texts: string[]): Bundle => ({
  key,
  manifest: `manifest of ${key}`,
  texts: new Map(texts.map((text) => [`key of ${text}`, text])),
});

const RUN = {
  workflow: "triage",
  parent: null,
  origin: "run",
  startedAt: 1000,
  input: "{}",
  status: "running",
  owner: null,
  endedAt: null,
  outcome: null,
} as const;

export const adding = (id: string, fields: Partial<StoredRun> = {}, bundle = bundleOf("b", "text")): Change => ({
  kind: "add-run",
  run: { ...RUN, id, ...fields },
  bundle,
});

const endedAt = (time: number) => ({ status: "succeeded", owner: null, endedAt: time, outcome: "1" }) as const;
const idsOf = (runs: readonly StoredRun[]) => runs.map(({ id }) => id);

/** What every kind of store must do. */
export function storeContract(open: OpenPair): void {
  describe("records", () => {
    test("what one handle commits, another reads, text for text", async () => {
      const [one, other] = await open();
      const value = `é😀 \0 '"\n${"x".repeat(300_000)}`;
      await new Records(one, "keys").set("a/é", value);
      expect(await other.get("keys", "a/é")).toBe(value);
      expect(await other.get("other", "a/é")).toBeUndefined();
      await new Records(other, "keys").set("a/é", undefined);
      expect(await one.get("keys", "a/é")).toBeUndefined();
    });

    test("an empty store answers every question", async () => {
      const [store] = await open();
      const answers = [store.list("x"), store.runs({ limit: 9 }), store.journal("x"), store.run("x")];
      expect(await Promise.all([...answers, store.bundle("x"), store.prune(1)])).toEqual([
        [],
        [],
        [],
        undefined,
        undefined,
        0,
      ]);
    });

    test("a listing is by prefix, in order, and takes no character for a pattern", async () => {
      const [store] = await open();
      const records = new Records(store, "s");
      await store.commit(["b", "a/2", "a/1", "a/😀", "a", "a%", "a*"].map((key) => records.setting(key, key)));
      const keysUnder = async (prefix?: string) => (await records.list(prefix)).map(({ key }) => key);
      expect(await keysUnder("a/")).toEqual(["a/1", "a/2", "a/😀"]);
      expect([await keysUnder("a%"), await keysUnder("a*")]).toEqual([["a%"], ["a*"]]);
      expect(await keysUnder()).toHaveLength(7);
    });

    test("of many that put if absent, one wins", async () => {
      const pair = await open();
      const tries = Array.from({ length: 40 }, (_, n) => new Records(pair[n % 2], "s").swap("k", undefined, `${n}`));
      const won = await Promise.all(tries);
      expect(won.filter(Boolean)).toHaveLength(1);
      expect(await pair[0].get("s", "k")).toBe(`${won.indexOf(true)}`);
    });

    test("compare-and-set loses no update", async () => {
      const pair = await open();
      const addOne = async (records: Records): Promise<void> => {
        const count = await records.get("count");
        if (!(await records.swap("count", count, `${Number(count ?? 0) + 1}`))) await addOne(records);
      };
      await Promise.all(Array.from({ length: 12 }, (_, n) => addOne(new Records(pair[n % 2], "s"))));
      expect(await pair[0].get("s", "count")).toBe("12");
    });

    test("an expired record is absent", async () => {
      const [store] = await open();
      const records = new Records(store, "s");
      await store.commit([records.setting("brief", "1", 20), records.setting("long", "2", HOUR)]);
      await eventually(async () => (await records.get("brief")) === undefined);
      expect(await records.list()).toEqual([{ key: "long", value: "2" }]);
      expect(await records.swap("brief", undefined, "3")).toBe(true);
    });

    test("commits asked for together keep their order, and one refusal spoils no other", async () => {
      const [store] = await open();
      const records = new Records(store, "s");
      const swaps = [records.swap("k", undefined, "1"), records.swap("k", "0", "x"), records.swap("k", "1", "2")];
      expect(await Promise.all(swaps)).toEqual([true, false, true]);
    });
  });

  describe("runs", () => {
    test("a run comes back with its bundle and journal", async () => {
      const [one, other] = await open();
      await one.commit([adding("r"), { kind: "append", id: "r", text: "first" }]);
      await one.commit([{ kind: "append", id: "r", text: "second" }]);
      expect(await other.run("r")).toEqual({ ...RUN, id: "r", bundle: "b" });
      expect(await other.bundle("b")).toEqual(bundleOf("b", "text"));
      expect(await other.journal("r")).toEqual(["first", "second"]);
    });

    test("runs and records are committed together or not at all", async () => {
      const [store] = await open();
      const slot = new Records(store, "slots").swapping("noon", undefined, "taken");
      expect(await store.commit([adding("first"), ...slot])).toBe(true);
      expect(await store.commit([adding("second"), ...slot])).toBe(false);
      expect(await store.commit([adding("third"), adding("first")])).toBe(false);
      expect(idsOf(await store.runs({ limit: 9 }))).toEqual(["first"]);
    });

    test("an owner that has lost a run can write nothing more", async () => {
      const [one, other] = await open();
      const stillMine: Change = { kind: "expect-run", id: "r", status: "running", owner: one.owner };
      await one.commit([adding("r", { owner: one.owner })]);
      const state = { status: "running", owner: other.owner, endedAt: null, outcome: null } as const;
      expect(await other.commit([stillMine, { kind: "update-run", id: "r", state }])).toBe(true);
      expect(await one.commit([stillMine, { kind: "append", id: "r", text: "late" }])).toBe(false);
      expect(await one.journal("r")).toEqual([]);
    });

    test("runs are found newest first, by page, status, workflow and parent", async () => {
      const [store] = await open();
      await store.commit([adding("1"), adding("3", { workflow: "other" }), adding("2", { parent: "1" })]);
      await store.commit([{ kind: "update-run", id: "2", state: endedAt(5) }]);
      const find = async (query: object) => idsOf(await store.runs({ limit: 2, ...query }));
      expect([await find({}), await find({ before: "2" })]).toEqual([["3", "2"], ["1"]]);
      expect([await find({ status: "running" }), await find({ status: "succeeded" })]).toEqual([["3", "1"], ["2"]]);
      expect([await find({ workflow: "other" }), await find({ parent: "1" })]).toEqual([["3"], ["2"]]);
    });

    test("pruning takes old ended runs, and keeps what any other needs", async () => {
      const [store] = await open();
      await store.commit([
        adding("old", endedAt(10), bundleOf("unused", "shared", "own")),
        { kind: "append", id: "old", text: "entry" },
        adding("recent", endedAt(30), bundleOf("used", "shared")),
        adding("unfinished"),
        adding("its child", { ...endedAt(10), parent: "unfinished" }),
        new Records(store, "idempotency").setting("k", "kept"),
      ]);
      expect(await store.prune(20)).toBe(1);
      expect(idsOf(await store.runs({ limit: 9 }))).toEqual(["unfinished", "recent", "its child"]);
      expect([await store.journal("old"), await store.bundle("unused")]).toEqual([[], undefined]);
      expect(await store.bundle("used")).toEqual(bundleOf("used", "shared"));
      expect(await store.get("idempotency", "k")).toBe("kept");
    });
  });

  describe("owners and locks", () => {
    test("an owner is alive until it closes", async () => {
      const [one, other] = await open();
      await one.commit([adding("r")]);
      expect([await one.isAlive(one.owner), await other.isAlive(one.owner)]).toEqual([true, true]);
      await one.close();
      expect(await other.isAlive(one.owner)).toBe(false);
    });

    test("a lock has one holder, until it lets go or dies", async () => {
      const [one, other] = await open();
      const lease = await tryLock(one, "sender", HOUR);
      expect([await tryLock(one, "sender", HOUR), await tryLock(other, "sender", HOUR)]).toEqual([
        undefined,
        undefined,
      ]);
      expect(await lease?.renew()).toBe(true);
      await lease?.release();
      expect(await tryLock(other, "sender", HOUR)).toBeDefined();
      await other.close();
      expect(await tryLock(one, "sender", HOUR)).toBeDefined();
    });

    test("a holder whose lease ran out can neither write, renew nor release", async () => {
      const [one, other] = await open();
      const lapsed = await eventually(() => tryLock(one, "sender", 20));
      const current = await eventually(() => tryLock(other, "sender", HOUR));
      expect([await one.commit([lapsed.held]), await lapsed.renew()]).toEqual([false, false]);
      await lapsed.release();
      expect(await other.commit([current.held])).toBe(true);
    });
  });

  describe("memory", () => {
    const remember = (store: Store, claimant: string, identities: string[], milliseconds = HOUR) =>
      storedMemory(store).remember({ identities, claimant, milliseconds });

    test("of two runs that meet an identity together, one finds it new", async () => {
      const [one, other] = await open();
      const identities = Array.from({ length: 50 }, (_, n) => `[${n}]`);
      const [first, second] = await Promise.all([remember(one, "a", identities), remember(other, "b", identities)]);
      expect(first).toEqual(second.map((isNew) => !isNew));
    });

    test("a step that is run again finds its own identities new, and others do once they expire", async () => {
      const [store] = await open();
      await remember(store, "a", ["x"]);
      expect([await remember(store, "a", ["x"]), await remember(store, "b", ["x", "y"], 20)]).toEqual([
        [true],
        [false, true],
      ]);
      await eventually(async () => (await remember(store, "c", ["y"]))[0]);
    });
  });
}
