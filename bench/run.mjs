// Runs dist/wflow beside its peers, and prints a Markdown table. docs/performance.md says how each figure is taken.
// Usage: npm run bench -- [--cpu] [SUBJECT... | all]
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import { Lab, MissingPeer, WFLOW } from "./lib/lab.mjs";
import { HEAD, isMissed, rowOf } from "./lib/table.mjs";

const USUAL = ["stream", "pure", "memory", "start", "wait", "chain", "check"];
const OTHERS = ["scaling", "integrations", "lambdas", "masking", "store", "workers", "editor", "desktop"];
const ALL = [...USUAL, ...OTHERS];

function giveUp(reason) {
  console.error(`bench: ${reason}`);
  process.exit(2);
}

const { values, positionals } = parseArgs({ options: { cpu: { type: "boolean" } }, allowPositionals: true });
const chosen = positionals.length === 0 ? USUAL : positionals.flatMap((name) => (name === "all" ? ALL : name));
const unknown = chosen.find((name) => !ALL.includes(name));
if (unknown) giveUp(`no subject is named ${unknown}; there are ${ALL.join(", ")}, and all`);
if (!fs.existsSync(WFLOW)) giveUp("dist/wflow is missing; run `npm run build`");

const load = os.loadavg()[0];
const skipped = [];
console.log(HEAD);
for (const name of chosen) {
  await using lab = new Lab({
    clock: values.cpu ? "cpu" : "wall",
    onSkip: (reason) => skipped.push(`${name}: ${reason}`),
  });
  const { default: measure } = await import(`./subjects/${name}.mjs`);
  try {
    for await (const figure of measure(lab)) {
      console.log(rowOf(figure));
      if (isMissed(figure)) process.exitCode = 1;
    }
  } catch (error) {
    if (!(error instanceof MissingPeer)) throw error;
    skipped.push(`${name}: ${error.message}`);
  }
}

const machine = `${os.availableParallelism()} cores (${os.cpus()[0]?.model.trim()}), ${os.type()} ${os.machine()}`;
const clock = values.cpu ? "Commands are timed by processor time" : "Times are by the wall clock";
console.log(`\n${machine}, Node ${process.versions.node}, load average ${load.toFixed(1)} at the start. ${clock}.`);
for (const reason of skipped) console.log(`\nSkipped in ${reason}.`);
