import { type Explanations, inKdl, kdlOf, mendedAmong } from "./explanation.ts";

const importing = (path: string, step: string): Record<string, string> => ({
  "flow.kdl": kdlOf(`imports { greet "${path}" }`, step),
  "lib/greet.kdl": 'shell "echo Hello"',
});

export const KDL: Explanations = {
  "bad-document": {
    reason:
      "A file is one workflow, and its id is the file's name. Steps and settings go inside the `workflow` block, and a second workflow in a file of its own.",
    ...inKdl(
      `${kdlOf('shell "make"')}\nshell "make install"`,
      '}\nshell "make install"',
      '    shell "make install"\n}',
    ),
  },
  "misplaced-node": {
    reason:
      "The node is one that wflow knows, but it means nothing in this place. Most often it is an `else`, which stands inside its `when` or `unless` block, as the last child.",
    ...inKdl(
      kdlOf("when env=CI {", '    shell "make test"', "}", 'else { shell "make" }'),
      '}\n    else { shell "make" }',
      '    else { shell "make" }\n    }',
    ),
  },
  "unknown-trigger": {
    reason: "A trigger is a `chord`, a `hotstring`, a `webhook` or a `schedule`. Any other would never start a run.",
    ...inKdl(kdlOf('trigger { hotkey "super+b" }', 'shell "make"'), "hotkey", "chord"),
  },
  "unknown-import": {
    reason:
      "`use` takes the name that `imports` gives a fragment, and not its path. A fragment has no imports of its own: it sees the workflow's.",
    failing: { args: ["flow.kdl"], files: { "flow.kdl": kdlOf("use greet") } },
    passing: { args: ["flow.kdl"], files: importing("lib/greet.kdl", "use greet") },
  },
  "unreadable-import": {
    reason:
      "Fragments are read when the workflow is loaded. Their paths start from the workflow's folder, whatever the working folder is.",
    ...mendedAmong(importing("greet.kdl", "use greet"), ['"greet.kdl"', '"lib/greet.kdl"']),
  },
  "unsafe-command": {
    reason:
      "Captures, the payload and the environment are data, and wflow keeps them from being read as code. Here it cannot, so whoever controls the value could run anything. Keep the command in the file and pass the value to it, or write `{{name | raw}}` if it really is code.",
    ...inKdl(kdlOf('shell "{{trigger.file}}"'), '"{{trigger.file}}"', '"cat -- {{trigger.file}}"'),
  },
  "second-shell": {
    reason:
      "wflow protects a value from the first shell only. `eval`, `sh -c` and `ssh` read their arguments as code once more, so a value that holds `;` or `$(...)` would be run. Hand it over as an argument or on standard input.",
    ...inKdl(
      kdlOf('shell "ssh backup cat {{trigger.file}}"'),
      "ssh backup cat {{trigger.file}}",
      "echo {{trigger.file}} | ssh backup xargs cat",
    ),
  },
  "unused-import": {
    reason: "Importing a fragment does not run it. Either a `use` is missing, or the import can go.",
    ...mendedAmong(importing("lib/greet.kdl", 'shell "make"'), ['shell "make"', 'use greet\n    shell "make"']),
  },
  "unknown-key-name": {
    reason:
      "A key is one character, an X11 keysym name such as `Return`, or a usual alias such as `enter`. A step with any other is likely to fail when it is reached.",
    ...inKdl(kdlOf('key "ctrl+Retrun"'), "Retrun", "Return"),
  },
};
