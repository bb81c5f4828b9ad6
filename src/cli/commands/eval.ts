import { Command, type ParseOptionsResult } from "commander";
import { checkFunctions } from "../../checker/functions.ts";
import { createHost } from "../../host/host.ts";
import { dialectNamed } from "../../loader/dialects.ts";
import { constantOf, type Root } from "../../model/expression.ts";
import type { Host } from "../../model/host.ts";
import type { Secrets } from "../../model/host/secrets.ts";
import type { Language } from "../../model/language.ts";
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
import { examples, expressionDialectOption, positiveInteger } from "../options.ts";
import { describeDiagnostic } from "../print/diagnostic.ts";
import { paletteFor } from "../print/palette.ts";
import { print, tell } from "../streams.ts";

interface EvalFlags {
  readonly context?: string;
  readonly dialect: string;
  readonly maxValue?: number;
}

const looksLikeOption = (word: string): boolean => /^--?[a-z][\w-]*(?:=|$)/i.test(word);

/** An expression may start with a minus sign, as in `-1 + 2`. */
class EvalCommand extends Command {
  override parseOptions(words: string[]): ParseOptionsResult {
    const { operands, unknown } = super.parseOptions(words);
    return unknown.some(looksLikeOption) ? { operands, unknown } : { operands: [...operands, ...unknown], unknown: [] };
  }
}

export const evalCommand = (): Command =>
  new EvalCommand("eval")
    .description("print one expression's value as JSON")
    .argument("<expression>", "bare, or text that holds ${{ }}")
    .option("--context <file>", "a JSON object of roots, such as TRIGGER and ACTIONS")
    .option("--max-value <bytes>", "the largest value to build (default: 64 MiB)", positiveInteger)
    .addOption(expressionDialectOption("the expression's language"))
    .addHelpText(
      "after",
      examples("wflow eval '7 / 2'", "wflow eval --context run.json 'TRIGGER.hosts[?(@.risk > 80)].name'"),
    )
    .action(evaluate);

async function evaluate(text: string, flags: EvalFlags): Promise<void> {
  const { language, expressions } = dialectNamed(flags.dialect) ?? {};
  if (!language || !expressions) throw new Failure(`the dialect \`${flags.dialect}\` has no expressions`);
  if (flags.maxValue) setMaxValueBytes(flags.maxValue);
  const diagnostics = new Diagnostics();
  const expression = expressions.parse(MappedText.standalone(text, "expression"), diagnostics);
  checkFunctions(expression, { language, diagnostics, knownValue: constantOf });
  for (const diagnostic of diagnostics.list()) tell(describeDiagnostic(diagnostic, paletteFor("stderr")));
  if (diagnostics.list().length > 0) return setExitStatus(EXIT.nothingRan);

  const given = flags.context === undefined ? [] : readRoots(flags.context, language, expressions.roots);
  const roots = new Map([...(expressions.defaults ?? []), ...given]);
  const host = hostWith(roots);
  try {
    print(writeJson(await evaluateAlone(expression, language, roots, new RealEffects(host))));
  } finally {
    await host.close();
  }
}

function readRoots(file: string, language: Language, known: ReadonlyMap<string, Root>): Map<Root, Value> {
  const roots = new Map<Root, Value>();
  for (const [name, value] of readJsonObjectFile(file, language, "roots by name")) {
    const root = known.get(name);
    if (!root) throw new Failure(`${file} has the key \`${name}\`, which is no root`, suggest(name, known.keys()));
    roots.set(root, value);
  }
  return roots;
}

/** Secrets and the environment are read from the host, so those of the context are put there. */
function hostWith(roots: ReadonlyMap<Root, Value>): Host {
  const host = createHost();
  const environment = textsIn(roots.get("environment"));
  return {
    ...host,
    secrets: roots.has("secrets") ? secretsIn(roots.get("secrets")) : host.secrets,
    environmentVariable: (name) => environment.get(name) ?? host.environmentVariable(name),
  };
}

const textsIn = (dict: Value | undefined): Map<string, string> =>
  new Map(fieldsOf(dict).map(([key, value]) => [key, typeof value === "string" ? value : writeJson(value)]));

function secretsIn(root: Value | undefined): Secrets {
  const sets = new Map(fieldsOf(root));
  const all = (_environment: string, name: string): Map<string, string> => textsIn(sets.get(name));
  return { all, get: (environment, name, key) => all(environment, name).get(key) };
}
