import fs from "node:fs";
import path from "node:path";
import { isWorkflowFileName } from "../../loader/dialects.ts";
import { libraryFiles, libraryFolder } from "../../loader/library.ts";
import { idOf } from "../../parser/front-end.ts";
import { isTestFileName } from "../../parser/test-file/shapes.ts";
import { Failure, reasonOf } from "../../source/errors.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { testFileOf } from "../../testing/discover.ts";
import { yamlLines } from "../../testing/write-yaml.ts";
import { shellWord } from "../completions/quoting.ts";
import { print, tell } from "../streams.ts";
import { KDL_STARTER } from "./kdl.ts";
import { KEYLESS_STARTER } from "./keyless.ts";
import type { Starter } from "./starter.ts";
import { TRACECAT_STARTER } from "./tracecat.ts";

/** By dialect. */
const STARTERS: Readonly<Record<string, Starter>> = {
  kdl: KDL_STARTER,
  keyless: KEYLESS_STARTER,
  tracecat: TRACECAT_STARTER,
};

/** Writes a starter and its tests. `name` is a path, or an id for the library. */
export function createWorkflow(name: string, dialect = /\.(?:ya?ml|json)$/i.test(name) ? "tracecat" : "kdl"): void {
  const starter = STARTERS[dialect];
  if (!starter) throw new Failure(`there is no starter for the dialect ${dialect}`);
  const isId = !isWorkflowFileName(name) && path.basename(name) === name;
  const file = fileFor(isId ? path.join(libraryFolder(), name) : name, starter);
  if (name === "" || name.endsWith("/") || idOf(file).startsWith(".") || [name, file].some(isTestFileName)) {
    const hint = `write one such as \`triage${starter.endings[0]}\``;
    throw new Failure(`\`${name}\` cannot name a workflow`, { hint });
  }
  const namesakes = isId ? libraryFiles().filter((each) => idOf(each) === name) : [];
  const taken = [...namesakes, file, testFileOf(file)].find((each) => fs.existsSync(each));
  if (taken) throw new Failure(`${taken} exists already`, { hint: "choose another name" });

  write(file, starter.workflow(JSON.stringify(titleOf(file))));
  write(testFileOf(file), [...yamlLines({ workflow: path.basename(file) }), starter.tests].join("\n"));
  const target = printableLine(shellWord(isId ? name : file));
  tell(
    `next: \`wflow run ${target}\`, \`wflow test ${target}\`, and \`wflow actions --dialect ${dialect}\` for what it can call`,
  );
}

function titleOf(file: string): string {
  const words = idOf(file).match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join(" ") ?? "New workflow";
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
