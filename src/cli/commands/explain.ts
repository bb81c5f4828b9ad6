import { Command } from "commander";
import { CODES, isCode } from "../../source/codes.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { examples } from "../options.ts";
import { paletteFor } from "../print/palette.ts";
import { tableOf } from "../print/table.ts";
import { print } from "../streams.ts";

export const explainCommand = (): Command =>
  new Command("explain")
    .description("give a diagnostic's reason, with a failing and a passing example")
    .argument("[code]", "the code that `check` shows in brackets (default: list them all)")
    .addHelpText("after", examples("wflow explain", "wflow explain not-upstream"))
    .action(explain);

async function explain(code: string | undefined): Promise<void> {
  if (code === undefined) {
    const rows = Object.entries(CODES).map(([name, { severity, summary }]) => [name, severity, summary]);
    return print(tableOf(rows).sort().join("\n"));
  }
  if (!isCode(code)) {
    const { hint = "`wflow explain` lists them all" } = suggest(code, Object.keys(CODES));
    throw new Failure(`no diagnostic has the code \`${code}\``, { hint });
  }
  const { describeCode } = await import("../explain/describe.ts");
  print(describeCode(code, paletteFor("stdout")));
}
