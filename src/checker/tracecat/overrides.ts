import { templateExpressionsIn } from "../../model/called-actions.ts";
import type { Program } from "../../model/language.ts";
import { keyOf } from "../../model/path.ts";
import { expressionsIn } from "../../model/workflow.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { dictKeys, isDict } from "../../value/dict.ts";
import { reportUnusedOverride } from "../unused-overrides.ts";

/** Each `--var` sets something that the workflow reads. */
export function checkOverrides(program: Program, diagnostics: Diagnostics): void {
  const { workflow } = program;
  if (workflow.variables.size === 0) return;
  const read = [...expressionsIn(workflow), ...templateExpressionsIn(program)].flatMap((each) =>
    each.kind === "read" && each.root === "variables" ? each.path.map(keyOf).join(".") : [],
  );
  for (const [name, { value }] of workflow.variables) {
    if (read.includes(name)) continue;
    for (const set of isDict(value) ? dictKeys(value).map((key) => `${name}.${key}`) : [name]) {
      if (!read.includes(set)) reportUnusedOverride(set, new Set(read), workflow.body.span, diagnostics);
    }
  }
}
