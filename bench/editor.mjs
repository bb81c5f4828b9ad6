// One completion in a workflow of 200 actions, in text that parses and text that does not, beside a check of the file.
import { loadFile } from "../src/loader/load.ts";
import { Buffers } from "../src/lsp/buffers.ts";
import { completionsOf, sightAt } from "../src/lsp/features.ts";

const URI = "file:///bench/workflow.yaml";
const action = (index) =>
  `  - ref: a${index}\n    action: core.transform.reshape\n    args:\n      value: {count: ${index}}\n`;
const workflow = `actions:\n${Array.from({ length: 200 }, (_, index) => action(index)).join("")}`;
const files = new Buffers();
const options = { files, overrides: new Map(), allowed: new Set() };

function median(text, work) {
  files.set(URI, text, "yaml");
  const times = Array.from({ length: 9 }, () => {
    const start = performance.now();
    work(files.sourceOf(URI));
    return performance.now() - start;
  });
  return times.sort((a, b) => a - b)[4];
}

function complete(source) {
  if (completionsOf(sightAt(source, source.text.length, options)).length === 0) throw new Error("nothing was offered");
}

const check = median(workflow, ({ path }) => loadFile(path, options));
for (const [name, text] of [
  ["a field", `${workflow}returns: \${{ ACTIONS.a7.result.`],
  ["a key with no colon", `${workflow}    run`],
  ["below a broken line", `title: "oops\n${workflow}    run`],
]) {
  const took = median(text, complete);
  console.log(`${name}: ${took.toFixed(0)} ms, ${(took / check).toFixed(1)} times a check`);
}
