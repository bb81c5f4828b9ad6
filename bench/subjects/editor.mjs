// One completion in a workflow of 200 actions, in text that parses and text that does not, beside a check of the file.
import { loadFile } from "../../src/loader/load.ts";
import { Buffers } from "../../src/lsp/buffers.ts";
import { completionsOf, sightAt } from "../../src/lsp/features.ts";
import { timesAsLong } from "../lib/table.mjs";
import { fastest, upTo } from "../lib/timing.mjs";

const URI = "file:///bench/workflow.yaml";
const action = (index) =>
  `  - ref: a${index}\n    action: core.transform.reshape\n    args:\n      value: {count: ${index}}\n`;
const WORKFLOW = `actions:\n${upTo(200).map(action).join("")}`;
const files = new Buffers();
const options = { files, overrides: new Map(), allowed: new Set() };

function timeOf(text, work) {
  files.set(URI, text, "yaml");
  return fastest(() => work(files.sourceOf(URI)), 9);
}

function complete(source) {
  if (completionsOf(sightAt(source, source.text.length, options)).length === 0) throw new Error("nothing was offered");
}

export default function* () {
  const check = timeOf(WORKFLOW, ({ path }) => loadFile(path, options));
  for (const [name, text] of [
    ["a field", `${WORKFLOW}returns: \${{ ACTIONS.a7.result.`],
    ["a key with no colon", `${WORKFLOW}    run`],
    ["a key below a broken line", `title: "oops\n${WORKFLOW}    run`],
  ])
    yield timesAsLong(`Completing ${name}, among 200 actions`, timeOf(text, complete), "a check", check);
}
