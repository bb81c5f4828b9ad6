// What storing costs. Build first: the last figure times dist/wflow.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { DatabaseSync } from "node:sqlite";
import { createHost } from "../src/host/host.ts";
import { loadFile } from "../src/loader/load.ts";
import { diskFiles } from "../src/source/files.ts";
import { Engine } from "../src/store/engine.ts";
import { openStore } from "../src/store/open.ts";
import { Recording } from "../src/store/runs/bundle.ts";

const RUNS = 20_000;
const CALLERS = 32;
const STARTS = 30;

const root = path.resolve(import.meta.dirname, "..");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-bench-"));
process.env.WFLOW_HOME = path.join(folder, "state");

const [line] = fs.readFileSync(path.join(root, "fixtures/tracecat/logins.ndjson"), "utf8").split("\n");

/** The least that any store could do: one row a run, in commits of the same size. */
function bareRows() {
  using database = new DatabaseSync(path.join(folder, "bare.db"));
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE runs (input TEXT)");
  const insert = database.prepare("INSERT INTO runs VALUES (?)");
  const start = performance.now();
  for (let done = 0; done < RUNS; done += CALLERS) {
    database.exec("BEGIN");
    for (let row = 0; row < CALLERS; row++) insert.run(line);
    database.exec("COMMIT");
  }
  return RUNS / ((performance.now() - start) / 1000);
}

async function storedRuns() {
  const store = openStore();
  const engine = new Engine({ store, host: createHost(), origin: "serve" });
  const recording = new Recording({ files: diskFiles, overrides: new Map(), allowed: new Set() });
  const { program } = loadFile(path.join(root, "fixtures/tracecat/logins.yaml"), recording.options);
  const order = { deployment: engine.deploy(program, recording), payload: JSON.parse(line) };
  const caller = async () => {
    for (let done = 0; done < RUNS; done += CALLERS) {
      const [run] = await engine.accept([order]);
      if ((await run.ended).status !== "succeeded") throw new Error("a run failed");
    }
  };
  const start = performance.now();
  await Promise.all(Array.from({ length: CALLERS }, caller));
  const rate = RUNS / ((performance.now() - start) / 1000);
  await engine.stop();
  await store.close();
  return rate;
}

/** The two take turns, so that both meet the same load. */
function startUps() {
  const timeOf = (...flags) => {
    const start = performance.now();
    execFileSync(path.join(root, "dist/wflow"), ["run", path.join(root, "fixtures/kdl/hello.kdl"), ...flags]);
    return performance.now() - start;
  };
  const pairs = Array.from({ length: STARTS }, () => [timeOf(), timeOf("--no-store")]);
  return [0, 1].map((side) => pairs.map((pair) => pair[side]).sort((a, b) => a - b)[STARTS / 2]);
}

try {
  const [ours, bare] = [await storedRuns(), bareRows()];
  const bytes = fs.statSync(path.join(process.env.WFLOW_HOME, "store.db")).size / RUNS;
  console.log(`pure runs on disk: ${Math.round(ours)} a second, ${Math.round(bytes)} bytes each`);
  console.log(`bare SQLite rows: ${Math.round(bare)} a second, ${(bare / ours).toFixed(1)} times as many`);
  const [stored, unstored] = startUps();
  console.log(`hello.kdl: ${stored.toFixed(1)} ms stored, ${unstored.toFixed(1)} ms with --no-store (medians)`);
} finally {
  fs.rmSync(folder, { recursive: true });
}
