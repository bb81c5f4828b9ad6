// What a large folder of templates adds to a run, and what a warm Python or plugin call costs. Needs `npm run build`.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const WFLOW = path.resolve(import.meta.dirname, "../dist/wflow");
const [TEMPLATES, VENDORS, CALLS, ROUNDS] = [880, 72, 1000, 5];
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "wflow-bench-"));

function write(file, text) {
  fs.mkdirSync(path.dirname(path.join(folder, file)), { recursive: true });
  fs.writeFileSync(path.join(folder, file), text);
  return text.length;
}

const input = (index) => `    field_${index}:
      type: str | None
      description: Narrows the search to the records whose field number ${index} holds this text.
      default: null
`;

const template = (index) => `type: action
definition:
  title: Search ${index}
  description: Finds the records of one vendor that match every field that is given, newest first.
  display_group: Vendor ${index % VENDORS}
  namespace: tools.vendor_${index % VENDORS}
  name: search_${index}
  expects:
${Array.from({ length: 10 }, (_, field) => input(field)).join("")}  steps:
    - ref: shape
      action: core.transform.reshape
      args:
        value: \${{ inputs.field_0 || "everything" }}
  returns: \${{ steps.shape.result }}
`;

const workflow = (action, args) =>
  JSON.stringify({ actions: [{ ref: "call", action, args }], returns: "${{ ACTIONS.call.result }}" });

/** The best of several rounds for each, taken in turns so that noise falls on all alike. */
function bestTimes(...commands) {
  const best = commands.map(() => Infinity);
  for (let round = 0; round < ROUNDS; round++) {
    commands.forEach(([program, args, input = ""], index) => {
      const start = performance.now();
      execFileSync(program, args, { cwd: folder, input });
      best[index] = Math.min(best[index], performance.now() - start);
    });
  }
  return best;
}

function templates() {
  let bytes = 0;
  for (let index = 0; index < TEMPLATES; index++)
    bytes += write(`many/${index % VENDORS}/${index}.yml`, template(index));
  write("template.json", workflow("tools.vendor_7.search_7", {}));
  write("plain.json", workflow("core.transform.reshape", { value: "everything" }));
  const [using, plain] = bestTimes(
    [WFLOW, ["run", "template.json", "--integrations", "many"]],
    [WFLOW, ["run", "plain.json"]],
  );
  const added = `add ${(using - plain).toFixed(0)} ms, ${(using / plain).toFixed(2)} times a run with none`;
  console.log(`${TEMPLATES} templates (${(bytes / 1e6).toFixed(1)} MB) ${added} (target: under 150 ms)`);
}

function warmCalls() {
  const n = "${{ TRIGGER.n }}";
  write(
    "integrations/sums.py",
    'from tracecat_registry import registry\n@registry.register(description="")\ndef next(n: int): return n + 1\n',
  );
  write(
    "integrations/js.mjs",
    'export default { name: "js", actions: { next: { params: { n: {} }, run: ({ n }) => n + 1 } } }',
  );
  const [startOfPython] = bestTimes(["python3", ["-c", "pass"]]);
  for (const [name, action, args] of [
    ["Python script", "core.script.run_python", { script: "def main(n): return n + 1", inputs: { n } }],
    ["Python function", "sums.next", { n }],
    ["plugin", "tools.js.next", { n }],
  ]) {
    write("calls.json", workflow(action, args));
    const run = (calls) => [
      WFLOW,
      ["run", "calls.json", "--no-store", "--concurrency", "1"],
      '{"n": 1}\n'.repeat(calls),
    ];
    const [one, many] = bestTimes(run(1), run(CALLS + 1));
    const each = (many - one) / CALLS;
    console.log(
      `a warm ${name} call: ${each.toFixed(2)} ms, 1/${(startOfPython / each).toFixed(0)} of starting python3`,
    );
  }
}

try {
  templates();
  warmCalls();
} finally {
  fs.rmSync(folder, { recursive: true });
}
