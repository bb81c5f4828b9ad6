import fs from "node:fs";
import path from "node:path";
import { ROOT } from "../support/sandbox.ts";

/** Reads the manual's pages, and the examples in them. */

export const read = (page: string) => fs.readFileSync(path.join(ROOT, page), "utf8");

/** The pages that people write. The examples in docs/reference are those of `explain`, which has its own tests. */
export const WRITTEN_PAGES = ["README.md", ...fs.globSync("docs/*.md", { cwd: ROOT })];

export interface Block {
  language: string;
  text: string;
  /** The name in a comment that is the block's first line. */
  file: string | undefined;
}

const FENCED = /^```(\w*)\n([^]*?)^```$/gm;

export function blocksOf(page: string): Block[] {
  return [...read(page).matchAll(FENCED)].map(([, language = "", text = ""]) => ({
    language,
    text,
    file: /^(?:#|\/\/) (\w[\w./-]*\.\w+)\n/.exec(text)?.[1],
  }));
}

/** The page less the blocks that are checked or run. */
export const untestedTextOf = (page: string) =>
  read(page).replaceAll(FENCED, (block, language) => (["console", "kdl", "yaml"].includes(language) ? "" : block));

/** Each `$` line of the page's `console` blocks, with all that is shown below it. */
export function commandsOf(page: string): { command: string; output: string }[] {
  return blocksOf(page)
    .filter(({ language }) => language === "console")
    .flatMap(({ text }) => text.split(/^\$ /m).filter(Boolean))
    .map((text) => ({ command: text.slice(0, text.indexOf("\n")), output: text.slice(text.indexOf("\n") + 1) }));
}

const indented = (text: string) => text.replaceAll(/^/gm, "    ");
const ACTION = "actions:\n  - ref: a\n    action: core.transform.reshape\n    args: {value: 1}\n";

/** How to tell a whole file, and how to make one of each kind of excerpt. */
const COMPLETIONS: [RegExp, (text: string) => string][] = [
  [/^(workflow\b|actions:|steps:|blocks:|type: action)/m, (text) => text],
  [/^- ref:/, (text) => `actions:\n${text}`],
  [/^(entrypoint|triggers):/, (text) => text + ACTION],
  [/^interaction:/, (text) => ACTION + indented(text)],
  [/^trigger:/, (text) => `${text}steps: {a: {type: condition, if: true}}`],
];

/** A file for `wflow check`, unless the block is too small a part of one, or is another tool's. */
export const completed = ({ text }: Block) => COMPLETIONS.find(([start]) => start.test(text))?.[1](text);
