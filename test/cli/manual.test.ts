import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const read = (page: string) => fs.readFileSync(path.join(ROOT, page), "utf8");
const PAGES = ["README.md", ...fs.globSync("docs/**/*.md", { cwd: ROOT })];
const EXAMPLES = [...read("README.md").matchAll(/^```console\n\$ (.*)\n([^]*?)^```/gm)];

test("the README has examples", () => expect(EXAMPLES.length).toBeGreaterThan(2));

test.each(EXAMPLES.map(([, command, output]) => [command, output]))("the README's %s", async (command, output) => {
  const box = new Sandbox();
  fs.cpSync(path.join(ROOT, "fixtures"), box.path("fixtures"), { recursive: true });
  expect((await box.bash(`exec 2>&1; ${command}`)).stdout).toBe(output);
});

test("every page is linked from the README, and every link leads to a file", () => {
  const targetsOf = (page: string) =>
    [...read(page).matchAll(/\]\((?!https?:|#)([\w./-]+)(?:#[^)]*)?\)/g)].map(([, link]) =>
      path.join(path.dirname(page), link),
    );
  expect(PAGES.slice(1).filter((page) => !targetsOf("README.md").includes(page))).toEqual([]);
  expect(PAGES.flatMap(targetsOf).filter((target) => !fs.existsSync(path.join(ROOT, target)))).toEqual([]);
});
