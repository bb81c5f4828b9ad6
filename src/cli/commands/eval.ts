import { Command, Option } from "commander";
import { checkFunctions } from "../../checker/functions.ts";
import { createHost } from "../../host/host.ts";
import { dialectNamed, DIALECT_NAMES } from "../../loader/dialects.ts";
import { constantOf, type Root } from "../../model/expression.ts";
import type { Secrets } from "../../model/host/secrets.ts";
import { RealEffects } from "../../runtime/effects/real.ts";
import { evaluateAlone, fieldsOf } from "../../runtime/evaluate.ts";
import { Diagnostics } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { MappedText } from "../../source/mapped-text.ts";
import { suggest } from "../../source/suggest.ts";
import { writeJson } from "../../value/json-write.ts";
import { setMaxValueBytes } from "../../value/size.ts";
import type { Value } from "../../value/value.ts";
import { readJsonObjectFile } from "../input/json-file.ts";
import { EXIT, setExitStatus } from "../lifetime.ts";
import { examples, positiveInteger } from "../options.ts";
import { describeDiagnostic } from "../print/diagnostic.ts";
import { paletteFor } from "../print/palette.ts";
import { print, tell } from "../streams.ts";

interface EvalFlags {
  readonly context?: string;
  readonly dialect: string;
  readonly maxValue?: number;
}

export const evalCommand = (): Command =>
  new Command("eval")
    .description("print one expression's value as JSON")
    .argument("<expression>", "bare, or text that holds ${{ }}")
    .option("--context <file>", "a JSON object of roots, such as TRIGGER and ACTIONS")
    .option("--max-value <bytes>", "the largest value to build (default: 64 MiB)", positiveInteger)
    .addOption(
      new Option("--dialect <name>", "the expression's language")
        .choices(DIALECT_NAMES.filter((name) => dialectNamed(name)?.expressions))
        .default("tracecat"),
    )
    .addHelpText(
      "after",
      examples("wflow eval '7 / 2'", "wflow eval --context run.json 'TRIGGER.hosts[?(@.risk > 80)].name'"),
    )
    .action(evaluate);

function evaluate(text: string, flags: EvalFlags): void {
  const { language, expressions } = dialectNamed(flags.dialect) ?? {};
  if (!language || !expressions) throw new Failure(`the dialect \`${flags.dialect}\` has no expressions`);
  if (flags.maxValue) setMaxValueBytes(flags.maxValue);
  const diagnostics = new Diagnostics();
  const expression = expressions.parse(MappedText.standalone(text, "expression"), diagnostics);
  checkFunctions(expression, { language, diagnostics, knownValue: constantOf });
  for (const diagnostic of diagnostics.list()) tell(describeDiagnostic(diagnostic, paletteFor("stderr")));
  if (diagnostics.list().length > 0) return setExitStatus(EXIT.nothingRan);

  const context = flags.context === undefined ? [] : readJsonObjectFile(flags.context, language, "roots by name");
  const roots = new Map<Root, Value>();
  for (const [name, value] of context) {
    const root = expressions.roots.get(name);
    if (!root)
      throw new Failure(
        `${flags.context} has the key \`${name}\`, which is no root`,
        suggest(name, expressions.roots.keys()),
      );
    roots.set(root, value);
  }
  const host = createHost();
  const secrets = roots.has("secrets") ? secretsIn(roots.get("secrets")) : host.secrets;
  const environment = textsIn(roots.get("environment"));
  const environmentVariable = (name: string): string | undefined =>
    environment.get(name) ?? host.environmentVariable(name);
  const effects = new RealEffects({ ...host, secrets, environmentVariable });
  print(writeJson(evaluateAlone(expression, language, roots, effects)));
}

const textsIn = (dict: Value | undefined): Map<string, string> =>
  new Map(fieldsOf(dict).map(([key, value]) => [key, typeof value === "string" ? value : writeJson(value)]));

function secretsIn(root: Value | undefined): Secrets {
  const sets = new Map(fieldsOf(root));
  const all = (_environment: string, name: string): Map<string, string> => textsIn(sets.get(name));
  return { all, get: (environment, name, key) => all(environment, name).get(key) };
}
