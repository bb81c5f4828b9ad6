import { actionOf, actions, type Explanations, mendedAmong } from "./explanation.ts";

const template = (name: string, ...more: string[]): string => `type: action
definition:
  namespace: tools.demo
  name: ${name}${more.map((line) => `\n  ${line}`).join("")}
  expects:
    who: {type: str}
  steps:
    - ref: text
      action: core.transform.reshape
      args:
        value: Hello, \${{ inputs.who }}
  returns: \${{ steps.text.result }}`;

const CALLER = actions(actionOf("hello", "tools.demo.greet", "args: {who: Ada}"));

const PLUGIN = `export default {
  name: "demo",
  actions: {
    greet: { params: { who: { type: "string" } }, run: ({ who }) => "Hello, " + who },
  },
};`;

const PYTHON = `from tracecat_registry import registry

@registry.register(namespace=NAMESPACE, description="Greets someone.")
def greet(who: str) -> str:
    return "Hello, " + who`;

const WITH_PLUGIN = { "flow.yaml": CALLER, "integrations/demo.mjs": PLUGIN };

export const INTEGRATIONS: Explanations = {
  "duplicate-action": {
    reason:
      "An action's name comes from its `namespace` and `name`, not from its file. With two definitions there is no telling which would run. This is common after a file is copied.",
    failing: {
      args: ["flow.yaml"],
      files: {
        "flow.yaml": CALLER,
        "integrations/greet.yaml": template("greet"),
        "integrations/wave.yaml": template("greet"),
      },
    },
    passing: {
      args: ["flow.yaml"],
      files: {
        "flow.yaml": CALLER,
        "integrations/greet.yaml": template("greet"),
        "integrations/wave.yaml": template("wave"),
      },
    },
  },
  "bad-integration": {
    reason:
      "`check` reads a Python integration without running it, so what registers a function must be written out in the file.",
    ...mendedAmong({ "flow.yaml": CALLER, "integrations/demo.py": PYTHON }, ["NAMESPACE", '"tools.demo"']),
  },
  "not-in-template": {
    reason:
      "A template's steps always run, in order. Conditions, loops, retries and subflows belong to the workflow that calls it.",
    ...mendedAmong(
      { "greet.yaml": template("greet").replace("ref: text", "ref: text\n      run_if: ${{ inputs.who }}") },
      ["\n      run_if: ${{ inputs.who }}", ""],
    ),
  },
  "unknown-input": {
    reason: "A caller can give only the arguments that `expects` declares, so this one could never have a value.",
    ...mendedAmong({ "greet.yaml": template("greet").replace("inputs.who", "inputs.name") }, [
      "inputs.name",
      "inputs.who",
    ]),
  },
  "bad-plugin": {
    reason:
      "A plugin's default export has the `name` that it is loaded by, and `actions` that each have a `run`. One that comes from a repository must be the copy that `wflow plugins install` recorded.",
    ...mendedAmong(
      { ...WITH_PLUGIN, "integrations/demo.mjs": PLUGIN.replace('"demo"', '"sample"') },
      ['"sample"', '"demo"'],
      "--load-plugins",
    ),
  },
  "unchecked-plugin": {
    reason:
      "Importing a plugin runs its code, which `check` does not do unasked. Pass `--load-plugins` for one that you trust, or run `wflow plugins manifest` once and commit what it writes.",
    failing: { args: ["flow.yaml"], files: WITH_PLUGIN },
    passing: { args: ["flow.yaml", "--load-plugins"], files: WITH_PLUGIN },
  },
  "deprecated-action": {
    reason:
      "The action still runs, but its definition has a `deprecated` note, which the message repeats. Move to what the note names.",
    ...mendedAmong(
      {
        "flow.yaml": CALLER,
        "integrations/greet.yaml": template("greet", "deprecated: Use wave."),
        "integrations/wave.yaml": template("wave"),
      },
      ["tools.demo.greet", "tools.demo.wave"],
    ),
  },
};
