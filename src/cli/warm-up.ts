import { loadFile } from "../loader/load.ts";
import { prepare } from "../runtime/prepare.ts";
import type { Files } from "../source/files.ts";
import { Source } from "../source/source.ts";

const SAMPLES: Readonly<Record<string, string>> = {
  "warm.kdl": `// A comment.
workflow "Warm" {
    vars { name "world" }
    shell "echo {{name}}" as=said timeout="1s"
    when env=CI { repeat 2 { key ctrl+l } }
}
`,
  "warm.yaml": `title: Warm # A comment.
entrypoint:
  expects:
    tags: {type: "list[str]", default: []}
actions:
  - ref: first
    action: core.transform.reshape
    args:
      value: 'n=\${{ FN.length(TRIGGER.tags[*]) * 2 + (1 if "a" in TRIGGER.tags else 0) }}'
  - ref: second
    action: core.transform.reshape
    depends_on: [first]
    run_if: \${{ ACTIONS.first.result != None && True }}
    args: {value: 1}
returns: \${{ ACTIONS.second.result }}
`,
};

/** V8 compiles a function at its first call. Calling the common ones now puts their bytecode in the snapshot. */
export function warmUp(): void {
  const files: Files = { read: (file) => new Source(file, SAMPLES[file] ?? ""), identify: (file) => file };
  for (const file of Object.keys(SAMPLES)) {
    const { program } = loadFile(file, { files, overrides: new Map(), allowed: new Set() });
    if (program) prepare(program);
  }
}
