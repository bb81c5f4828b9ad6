import { actionOf, actions, type Explanations, inYaml, mendedAmong, reshape, yamlExample } from "./explanation.ts";

const scatter = (ref: string, ...keys: string[]): string =>
  actionOf(ref, "core.transform.scatter", ...keys, "args: {collection: [1, 2]}");

const gather = (ref: string, from: string): string =>
  actionOf(ref, "core.transform.gather", `depends_on: [${from}]`, "args:", `  items: \${{ ACTIONS.${from}.result }}`);

const LOOP = [
  actionOf("start", "core.loop.start"),
  reshape("count", "${{ ACTIONS.start.result.iteration }}", "depends_on: [start]"),
];
const LOOP_END = actionOf(
  "end",
  "core.loop.end",
  "depends_on: [count]",
  "args:",
  "  condition: ${{ ACTIONS.count.result < 3 }}",
);

const returning = (workflow: string, expression: string): string => `${workflow}\nreturns: \${{ ${expression} }}`;

export const TRACECAT: Explanations = {
  "bad-ref": {
    reason:
      "A ref is written into expressions as `ACTIONS.ref`, so it may hold only `a-z`, `0-9` and `_`. Words for people go in `description`.",
    ...inYaml(actions(reshape("Look-Up", "1")), "Look-Up", "look_up"),
  },
  "bad-edge": {
    reason:
      "An entry of `depends_on` waits for an action's success, or with `.error` for its failure. To wait on part of a result, use `run_if`.",
    ...inYaml(actions(reshape("work", "1"), reshape("rescue", "2", "depends_on: [work.failed]")), ".failed", ".error"),
  },
  "not-an-expression": {
    reason:
      "Anything around `${{ }}` makes the whole value text, and text that is not empty is always true. Put the whole condition inside one pair of braces.",
    ...inYaml(actions(reshape("alarm", "1", "run_if: ${{ TRIGGER.score }} > 70")), "}} > 70", "> 70 }}"),
  },
  "unknown-field": {
    reason:
      "An action's entry has a few fixed fields, and what the action gave is under `result`. A test file's keys are fixed too, as a misspelt one would let its test pass for the wrong reason.",
    ...inYaml(returning(actions(reshape("user", "{name: Ada}")), "ACTIONS.user.name"), "user.name", "user.result.name"),
  },
  "unknown-root": {
    reason:
      "Workflows and action templates see different roots: `inputs` and `steps` belong to a template, `TRIGGER` and `ACTIONS` to a workflow.",
    ...inYaml(actions(reshape("host", "${{ inputs.host }}")), "inputs", "TRIGGER"),
  },
  "not-upstream": {
    reason:
      "Actions run side by side unless `depends_on` orders them, whatever their order in the file. The one that is read may not have run yet, and would then read as null.",
    ...inYaml(
      actions(reshape("first", "1"), reshape("second", "${{ ACTIONS.first.result }}")),
      "ref: second",
      "ref: second\n    depends_on: [first]",
    ),
  },
  "unavailable-action": {
    reason:
      "Cases, tables and agents live on a Tracecat server, and a `tools.*` action needs its integration, from `integrations/` or `--integrations`. A real run fails on reaching such an action; a dry run or a test goes past it. Allow the code for a file that is meant for a server.",
    ...inYaml(
      actions(actionOf("open", "core.cases.create_case", "args: {summary: Disk full}")),
      "create_case",
      "create_case # wflow: allow unavailable-action",
    ),
  },
  "bad-scope": {
    reason:
      "An action after a scatter runs once for each item. One that waits on two unrelated scatters has no single item to run for. Gather each first, or nest one in the other.",
    failing: yamlExample(actions(scatter("host"), scatter("port"), reshape("probe", "1", "depends_on: [host, port]"))),
    passing: yamlExample(
      actions(scatter("host"), scatter("port", "depends_on: [host]"), reshape("probe", "1", "depends_on: [port]")),
    ),
  },
  "open-loop": {
    reason:
      "A `core.loop.end` decides when a pass is over and whether another begins, so every action in the loop must lead to it.",
    ...inYaml(actions(...LOOP), "iteration }}", `iteration }}\n${LOOP_END}`),
  },
  "out-of-scope": {
    reason:
      "Inside a scatter an action has one result for each item, so from outside there is no one result to read. A gather brings them out as a list.",
    ...inYaml(
      returning(actions(scatter("each"), gather("all", "each")), "ACTIONS.each.result"),
      "returns: ${{ ACTIONS.each",
      "returns: ${{ ACTIONS.all",
    ),
  },
  "loop-leak": {
    reason:
      "Each pass replaces the results of the one before, so what is read from outside is the last pass's alone. If that is what you want, say so with an allow comment.",
    ...inYaml(
      returning(actions(...LOOP, LOOP_END), "ACTIONS.count.result"),
      "count.result }}",
      "count.result }} # wflow: allow loop-leak",
    ),
  },
  "dead-edge": {
    reason:
      "A gather reports the failures of its items in its `error` field, and a scope's opener has no error edge to follow. The action behind this edge would never run.",
    ...inYaml(
      actions(scatter("each"), gather("all", "each"), reshape("rescue", "1", "depends_on: [all.error]")),
      "[all.error]",
      "[all]\n    run_if: ${{ ACTIONS.all.error }}",
    ),
  },
  "unknown-workflow": {
    reason:
      "A subflow or error handler is sought by alias, id or file name, first in the caller's folder and then in the library. It is only a warning, as the file may be there by the time that it is called.",
    ...mendedAmong(
      {
        "flow.yaml": `error_handler: tell-me\n${actions(reshape("work", "1"))}`,
        "notify.yaml": actions(reshape("tell", "1")),
      },
      ["tell-me", "notify"],
    ),
  },
  "impossible-join": {
    reason:
      "By default an action needs all of its edges, and no action both succeeds and fails. To run whichever way it ends, let one edge be enough.",
    ...inYaml(
      actions(reshape("work", "1"), reshape("tidy", "2", "depends_on: [work, work.error]")),
      "work.error]",
      "work.error]\n    join_strategy: any",
    ),
  },
  "type-error": {
    reason:
      "The types of these values are known from literals, `expects` and the definitions of functions, and the operation fails for all of them. Where a type is not known, nothing is reported.",
    ...inYaml(actions(reshape("label", '${{ "port " + 22 }}')), "22", "str(22)"),
  },
  "missing-field": {
    reason:
      "All the keys of this object are known, and the one that is read is not among them, so the expression cannot give what was meant.",
    ...inYaml(returning(actions(reshape("user", "{name: Ada}")), "ACTIONS.user.result.nmae"), "nmae", "name"),
  },
  "always-null": {
    reason:
      "A path that finds nothing gives null and no error, so a slip in it goes unseen. Here the shape of the value is known, and the path cannot match it.",
    ...inYaml(
      returning(actions(reshape("user", "{name: Ada}")), "ACTIONS.user.result.name.first"),
      "name.first",
      "name",
    ),
  },
};
