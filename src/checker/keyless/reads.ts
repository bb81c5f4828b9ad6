import type { DictExpression, Read } from "../../model/expression.ts";
import { keyOf } from "../../model/path.ts";
import type { Declarations } from "../../model/surroundings.ts";
import type { Code } from "../../source/codes.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { suggest } from "../../source/suggest.ts";

/** Where an expression stands, which decides the roots that it may read. */
export interface Site {
  /** For messages: "a variable". */
  readonly noun: string;
  /** Absent where no step can be read. */
  readonly steps?: { readonly all: ReadonlySet<string>; readonly earlier: ReadonlySet<string> } | undefined;
  /** Those of the step or trigger that it belongs to. */
  readonly parameters?: DictExpression | undefined;
  readonly isGuard?: boolean;
  readonly isShape?: boolean;
  /** No run evaluates it, so it may read any step. */
  readonly isLoose?: boolean;
  readonly lacksPayload?: boolean;
}

const STEP_FIELDS = ["outputs", "status", "error"];

export function checkRead(read: Read, site: Site, declarations: Declarations, diagnostics: Diagnostics): void {
  const { root, rootName, path, span } = read;
  const [name, field] = [keyOf(path[0]), keyOf(path[1])];
  const refuse = (message: string, hint?: string): void => diagnostics.report("unknown-root", span, message, { hint });
  const requireAmong = (
    code: Code,
    noun: string,
    names: { has(name: string): boolean; keys(): Iterable<string> },
  ): boolean => {
    if (name === undefined || names.has(name)) return true;
    const advice = suggest(name, names.keys());
    const escape = span.source.text.startsWith("$", span.start)
      ? `declare it under \`variables\`, or write \`$$${name}\` for text`
      : undefined;
    const hint = advice.replacement ? advice.hint : (escape ?? advice.hint);
    diagnostics.report(code, path[0]?.span ?? span, `no ${noun} is named \`${name}\``, { ...advice, hint });
    return false;
  };

  switch (root) {
    case "variables":
      return void requireAmong("unknown-variable", "variable", declarations.variables);
    case "resources":
      return void requireAmong("unknown-resource", "resource", declarations.resources);
    case "steps": {
      if (site.isLoose) return;
      if (!site.steps) return refuse(`${site.noun} cannot read \`steps\``);
      if (!requireAmong("unknown-ref", "step", site.steps.all)) return;
      if (name !== undefined && !site.steps.earlier.has(name))
        return diagnostics.report("not-earlier", span, `\`${name}\` has not run by then`, {
          hint: "steps run in the order written, and read only those before them",
        });
      if (field === undefined || STEP_FIELDS.includes(field)) return;
      const advice = suggest(field, STEP_FIELDS);
      return diagnostics.report("unknown-field", path[1]?.span ?? span, `a step has no \`${field}\``, advice);
    }
    case "parameters":
      if (!site.isGuard || !site.parameters) refuse("`params` can be read only in the guard of a step or the trigger");
      return;
    case "outputs":
      if (!site.isShape)
        refuse("`outputs` can be read only in `extract`", "an earlier step's are `steps.NAME.outputs`");
      return;
    case "payload":
      if (site.lacksPayload) refuse(`${site.noun} cannot read \`trigger\`, as there is no payload yet`);
      return;
    case "secrets":
    case "environment":
      if (name === undefined)
        refuse(
          `\`${rootName}\` needs a name that is written out`,
          root === "secrets" ? "write `secrets.name.KEY`" : "write `env.NAME`",
        );
      return;
    default:
  }
}
