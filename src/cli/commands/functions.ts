import { Command } from "commander";
import { dialectNamed } from "../../loader/dialects.ts";
import type { Catalog } from "../../model/catalog.ts";
import type { FunctionDefinition } from "../../model/function.ts";
import { Failure } from "../../source/errors.ts";
import { nearest } from "../../source/suggest.ts";
import { listNames } from "../../source/wording.ts";
import { writeJson } from "../../value/json-write.ts";
import { examples, expressionDialectOption } from "../options.ts";
import { describeFunction, functionRecord, listFunctions } from "../print/function.ts";
import { paletteFor } from "../print/palette.ts";
import { print } from "../streams.ts";

interface FunctionsFlags {
  readonly dialect: string;
  readonly json?: boolean;
}

const MAX_SUGGESTED = 8;

export const functionsCommand = (): Command =>
  new Command("functions")
    .description("list the functions that an expression can call, or describe one")
    .argument("[name]", "a function, such as regex_extract")
    .option("--json", "print one record a line")
    .addOption(expressionDialectOption("whose functions"))
    .addHelpText("after", examples("wflow functions | grep -i base64", "wflow functions to_datetime"))
    .action(show);

function show(name: string | undefined, { dialect, json }: FunctionsFlags): void {
  const catalog = dialectNamed(dialect)?.language.functions ?? new Map<string, FunctionDefinition>();
  const palette = paletteFor("stdout");
  const names = name === undefined ? [...catalog.keys()].sort() : [name.replace(/^FN\./, "")];
  const found = names.map((each) => [each, definitionOf(each, catalog)] as const);
  if (json) for (const entry of found) print(writeJson(functionRecord(...entry)));
  else if (name === undefined) print(listFunctions(found, palette));
  else for (const entry of found) print(describeFunction(...entry, palette));
}

function definitionOf(name: string, catalog: Catalog<FunctionDefinition>): FunctionDefinition {
  const definition = catalog.get(name);
  if (definition) return definition;
  const holding = [...catalog.keys()].filter((each) => each.includes(name));
  const near = holding.length > 0 ? holding.slice(0, MAX_SUGGESTED) : (nearest(name, catalog.keys()) ?? []);
  const suggested = listNames([near].flat(), "or");
  throw new Failure(`no function is named \`${name}\``, {
    hint: suggested ? `did you mean ${suggested}?` : "`wflow functions` lists them all",
  });
}
