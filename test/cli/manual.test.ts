import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { parseDocument } from "yaml";
import { freePort } from "../support/redis.ts";
import { eventually, ROOT, Sandbox } from "../support/sandbox.ts";
import { blocksOf, commandsOf, completed, read, untestedTextOf, WRITTEN_PAGES } from "./manual.ts";

const RUN_ID = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}/g;
const CLOCK_READING = /\d{4}-\d\d-\d\d \d\d:\d\d:\d\d|\b[\d.]+ m?s\b */g;
const steady = (output: string) => output.replaceAll(RUN_ID, "ID").replaceAll(CLOCK_READING, "TIME");

/** The fixtures, and each file that the page shows under its name. */
function folderOf(page: string): Sandbox {
  const box = new Sandbox();
  fs.cpSync(path.join(ROOT, "fixtures"), box.path("fixtures"), { recursive: true });
  for (const { file, text } of blocksOf(page)) if (file) box.write({ [file]: text });
  return box;
}

function workflowsOf(page: string) {
  const isShownWithItsFaults = (file?: string) =>
    commandsOf(page).some(({ command }) => command === `wflow check ${file}`);
  return blocksOf(page).flatMap((block, index) => {
    const text = ["yaml", "kdl"].includes(block.language) && !isShownWithItsFaults(block.file) && completed(block);
    return text ? { file: block.file ?? `block-${index + 1}.${block.language}`, text } : [];
  });
}

describe("the workflows pass a strict check", () => {
  test.each(WRITTEN_PAGES.filter((page) => workflowsOf(page).length > 0))("in %s", async (page) => {
    const [box, workflows] = [folderOf(page), workflowsOf(page)];
    for (const { file, text } of workflows) box.write({ [file]: text });
    const { status, stdout, stderr } = await box.wflow(["check", "--strict", ...workflows.map(({ file }) => file)]);
    expect(status, stdout + stderr).toBe(0);
  });
});

describe("the commands print what is shown", () => {
  test.each(WRITTEN_PAGES.filter((page) => commandsOf(page).length > 0))("in %s", async (page) => {
    const [box, port] = [folderOf(page), await freePort()];
    let lastRunId = "";
    for (const { command, output } of commandsOf(page)) {
      const script = `exec 2>&1; ${command.replaceAll("8000", `${port}`).replaceAll(RUN_ID, lastRunId)}`;
      if (command.endsWith("&")) {
        expect(command, "a server must name its port, so that it can be given a free one").toContain("--port 8000");
        const server = box.start("bash", ["-c", script]);
        await eventually(() => server.output.stdout.includes(`:${port}`));
        continue;
      }
      const { stdout } = await box.bash(script);
      expect(steady(stdout).trimEnd(), command).toBe(steady(output).trimEnd());
      lastRunId = stdout.match(RUN_ID)?.at(-1) ?? lastRunId;
    }
  });
});

test.each(WRITTEN_PAGES)("%s has no example that these tests would pass over", (page) => {
  expect(untestedTextOf(page).match(/^ *(\$ .*|workflow ".*|(actions|steps|blocks):$)/gm)).toBeNull();
  const yaml = blocksOf(page).filter(({ language }) => language === "yaml");
  expect(yaml.flatMap(({ text }) => parseDocument(text).errors)).toEqual([]);
});

test("the examples are found", () => {
  expect(WRITTEN_PAGES.flatMap(workflowsOf).length).toBeGreaterThanOrEqual(15);
  expect(WRITTEN_PAGES.flatMap(commandsOf).length).toBeGreaterThanOrEqual(20);
});

describe("links", () => {
  const PAGES = [...WRITTEN_PAGES, ...fs.globSync("docs/reference/*.md", { cwd: ROOT })];
  const linksOf = (page: string) =>
    [...read(page).matchAll(/\]\((?=[\w.#])([\w./-]*)(?:#([\w-]+))?\)/g)].map(([, file, anchor]) => ({
      page,
      file: file ? path.join(path.dirname(page), file) : page,
      anchor,
    }));
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading = ""]) =>
      heading
        .toLowerCase()
        .replaceAll(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );

  test("the README leads to every page", () => {
    expect(linksOf("README.md").map(({ file }) => file)).toEqual(expect.arrayContaining(PAGES.slice(1)));
  });

  test("each leads to a file, and to a heading that is there", () => {
    const broken = PAGES.flatMap(linksOf).filter(
      ({ file, anchor }) => !fs.existsSync(path.join(ROOT, file)) || (anchor && !anchorsOf(file).includes(anchor)),
    );
    expect(broken).toEqual([]);
  });
});
