import fs from "node:fs";
import path from "node:path";
import { Command, Option } from "commander";
import { DIALECT_NAMES, isWorkflowFileName } from "../../loader/dialects.ts";
import { libraryFiles, libraryFolder } from "../../loader/library.ts";
import { idOf } from "../../parser/front-end.ts";
import { isTestFileName } from "../../parser/test-file/shapes.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { testFileOf } from "../../testing/discover.ts";
import { yamlLines } from "../../testing/write-yaml.ts";
import { shellWord } from "../completions/quoting.ts";
import { examples } from "../options.ts";
import type { Starter } from "../starters/starter.ts";
import { print, tell } from "../streams.ts";

export const newCommand = (): Command =>
  new Command("new")
    .description("write a small working workflow and its test, to start from")
    .argument("<name>", "a path such as triage.yaml, or else an id for the library")
    .addOption(new Option("--dialect <name>", "by default tracecat for a .yaml file, else kdl").choices(DIALECT_NAMES))
    .addHelpText(
      "after",
      examples("wflow new backup", "wflow new triage.yaml", "wflow new top-up.yaml --dialect keyless"),
    )
    .action(create);

async function create(name: string, flags: { readonly dialect?: string }): Promise<void> {
  const { STARTERS } = await import("../starters/starters.ts");
  const dialect = flags.dialect ?? (/\.ya?ml$/i.test(name) ? "tracecat" : "kdl");
  const starter = STARTERS[dialect];
  if (!starter) throw new Failure(`there is no starter for the dialect ${dialect}`);
  const isId = !isWorkflowFileName(name) && path.basename(name) === name;
  const file = fileFor(isId ? path.join(libraryFolder(), name) : name, starter);
  if (name === "" || name.endsWith("/") || idOf(file).startsWith(".") || [name, file].some(isTestFileName))
    throw new Failure(`\`${name}\` cannot name a workflow`, {
      hint: `write one such as \`triage${starter.endings[0]}\``,
    });

  const files = new Map([
    [
      file,
      starter.workflow(
        JSON.stringify(
          idOf(file)
            .replaceAll(/[^\p{L}\p{N}]+/gu, " ")
            .trim() || "New workflow",
        ),
      ),
    ],
    [testFileOf(file), `${yamlLines({ workflow: path.basename(file) })}\n${starter.tests}`],
  ]);
  const namesakes = isId ? libraryFiles().filter((each) => idOf(each) === name) : [];
  const taken = [...namesakes, ...files.keys()].find((each) => fs.existsSync(each));
  if (taken) throw new Failure(`${taken} exists already`, { hint: "choose another name" });
  for (const [each, text] of files) write(each, text);

  const target = printableLine(shellWord(isId ? name : file));
  tell(
    `Next: \`wflow run ${target}\`, \`wflow test ${target}\`, and \`wflow actions --dialect ${dialect}\` for what it can call.`,
  );
}

function fileFor(name: string, { endings }: Starter): string {
  if (!isWorkflowFileName(name)) return name + endings[0];
  if (endings.includes(path.extname(name).toLowerCase())) return name;
  throw new Failure(`this starter cannot go in ${name}`, {
    hint: `end its name in ${endings[0]}, or pick another --dialect`,
  });
}

function write(file: string, text: string): void {
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { flag: "wx" });
  } catch (error) {
    throw new Failure(`cannot write ${file}: ${reasonOf(error)}`);
  }
  print(printableLine(file));
}
