// What a large folder of templates adds to a run, and what a warm Python or plugin call costs.
import { WFLOW } from "../lib/lab.mjs";
import { atMost, timesAsLong } from "../lib/table.mjs";
import { upTo } from "../lib/timing.mjs";

const [TEMPLATES, VENDORS, CALLS] = [880, 72, 1000];

const field = (index) => `    field_${index}:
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
${upTo(10).map(field).join("")}  steps:
    - ref: shape
      action: core.transform.reshape
      args:
        value: \${{ inputs.field_0 || "everything" }}
  returns: \${{ steps.shape.result }}
`;

const workflow = (action, args) =>
  JSON.stringify({ actions: [{ ref: "call", action, args }], returns: "${{ ACTIONS.call.result }}" });

function templates(lab) {
  for (const index of upTo(TEMPLATES)) lab.write(`many/${index % VENDORS}/${index}.yml`, template(index));
  lab.write("template.json", workflow("tools.vendor_7.search_7", {}));
  lab.write("plain.json", workflow("core.transform.reshape", { value: "everything" }));
  const [using, plain] = lab.race(
    [{ command: [WFLOW, "run", "template.json", "--integrations", "many"] }, { command: [WFLOW, "run", "plain.json"] }],
    { rounds: 11, agree: true },
  );
  const figure = timesAsLong("A run with a folder of 880 templates", using, "with none", plain);
  return { ...figure, result: using - plain, unit: "ms more", must: atMost(150) };
}

function* warmCalls(lab) {
  const n = "${{ TRIGGER.n }}";
  lab.write(
    "integrations/sums.py",
    'from tracecat_registry import registry\n@registry.register(description="")\ndef next(n: int): return n + 1\n',
  );
  lab.write(
    "integrations/js.mjs",
    'export default { name: "js", actions: { next: { params: { n: {} }, run: ({ n }) => n + 1 } } }',
  );
  for (const [name, action, args] of [
    ["Python script", "core.script.run_python", { script: "def main(n): return n + 1", inputs: { n } }],
    ["Python function", "sums.next", { n }],
    ["plugin", "tools.js.next", { n }],
  ]) {
    const command = [WFLOW, "run", lab.write("calls.json", workflow(action, args)), "--no-store", "--concurrency", "1"];
    const calling = (calls) => ({
      command,
      stdin: lab.write(`${calls}.ndjson`, '{"n": 1}\n'.repeat(calls)),
      prints: "2\n".repeat(calls),
    });
    const [one, many, python] = lab.race([calling(1), calling(1 + CALLS), { command: ["python3", "-c", "pass"] }]);
    yield timesAsLong(`A warm ${name} call`, (many - one) / CALLS, "starting `python3`", python);
  }
}

export default function* (lab) {
  yield templates(lab);
  if (lab.has("python3")) yield* warmCalls(lab);
}
