// What storing costs: the engine in this process beside bare SQLite, and a whole command beside `--no-store`.
import fs from "node:fs";
import { DatabaseSync } from "node:sqlite";
import { createHost } from "../../src/host/host.ts";
import { loadFile } from "../../src/loader/load.ts";
import { diskFiles } from "../../src/source/files.ts";
import { Engine } from "../../src/store/engine.ts";
import { openStore } from "../../src/store/open.ts";
import { Recording } from "../../src/store/runs/bundle.ts";
import { input, WFLOW } from "../lib/lab.mjs";
import { order } from "../lib/orders.mjs";
import { rounded, timesAsLong } from "../lib/table.mjs";
import { fastest, upTo } from "../lib/timing.mjs";

const [RUNS, CALLERS] = [20_000, 32];
const PAYLOAD = order(7);

/** The least that any store could do: one row a run, in commits of the same size. */
function timeBareRows(lab) {
  using database = new DatabaseSync(lab.path("bare.db"));
  database.exec("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; CREATE TABLE runs (input TEXT)");
  const insert = database.prepare("INSERT INTO runs VALUES (?)");
  return fastest(() => {
    for (let done = 0; done < RUNS; done += CALLERS) {
      database.exec("BEGIN");
      for (let row = 0; row < CALLERS; row++) insert.run(PAYLOAD);
      database.exec("COMMIT");
    }
  }, 1);
}

async function timeStoredRuns(lab) {
  process.env.WFLOW_HOME = lab.env.WFLOW_HOME;
  const store = openStore();
  const engine = new Engine({ store, host: createHost(), origin: "serve" });
  const recording = new Recording({ files: diskFiles, overrides: new Map(), allowed: new Set() });
  const { program } = loadFile(input("quote.yaml"), recording.options);
  const runOrder = { deployment: engine.deploy(program, recording), payload: JSON.parse(PAYLOAD) };
  const caller = async () => {
    for (let done = 0; done < RUNS; done += CALLERS) {
      const [run] = await engine.accept([runOrder]);
      if ((await run.ended).status !== "succeeded") throw new Error("a run failed");
    }
  };
  const start = performance.now();
  await Promise.all(upTo(CALLERS).map(caller));
  const time = performance.now() - start;
  await engine.stop();
  await store.close();
  return time;
}

export default async function* (lab) {
  const ours = await timeStoredRuns(lab);
  const bytes = fs.statSync(lab.path("state/store.db")).size / RUNS;
  yield timesAsLong(
    `Storing 20,000 pure runs, ${rounded(bytes)} bytes each`,
    ours,
    "bare SQLite rows",
    timeBareRows(lab),
  );
  const command = [WFLOW, "run", input("hello.kdl")];
  const [stored, unstored] = lab.race([{ command }, { command: [...command, "--no-store"] }], {
    rounds: 21,
    agree: true,
  });
  yield timesAsLong("`run hello.kdl`, stored", stored, "`--no-store`", unstored);
}
