import type { Command } from "commander";
import { describe, expect, test } from "vitest";
import { fullNameOf } from "../../src/cli/options.ts";
import { createProgram } from "../../src/cli/program.ts";
import { DIALECT_NAMES } from "../../src/loader/dialects.ts";
import { jsonLines, Sandbox } from "../support/sandbox.ts";

const LIBRARY = "../home/.config/wflow/workflows";

describe("new", () => {
  test.for(DIALECT_NAMES)(
    "writes a %s workflow that checks and runs, with tests that reach all of it",
    async (dialect) => {
      const { status, stdout, stderr } = await new Sandbox().bash(`set -e
      wflow new "./it's new" --dialect ${dialect} | head -1 > name
      wflow check --strict
      wflow run "$(cat name)"
      wflow test --coverage`);
      expect(stdout).toMatch(/no problems in 1 file\n[^]*coverage of .*\n3 passed, 0 failed\n$/);
      expect([status, stderr]).toEqual([0, expect.stringMatching(/^(?:next: .*\n)?$/)]);
    },
  );

  test("puts an id in the library, where run, test, path and list find it", async () => {
    const sandbox = new Sandbox();
    const file = sandbox.path(`${LIBRARY}/hello.kdl`);
    expect((await sandbox.wflow(["new", "hello"])).stdout).toBe(`${file}\n${file.replace(/kdl$/, "test.yaml")}\n`);
    const { stdout } = await sandbox.bash(
      "wflow run hello; wflow test hello | tail -1; wflow path hello; wflow list --ids",
    );
    expect(stdout.split("\n")).toEqual([
      expect.stringContaining("Hello, world."),
      "3 passed, 0 failed",
      file,
      "hello",
      "",
    ]);
  });

  test.for([
    [["mine.yaml"], "mine.test.yaml exists already"],
    [["taken", "--dialect", "keyless"], "taken.kdl exists already"],
    [["other.kdl", "--dialect", "keyless"], "end its name in .yaml"],
    [["a.test.yaml"], "cannot name a workflow"],
    [[""], "cannot name a workflow"],
  ] as const)("refuses %j and writes nothing", async ([args, wanted]) => {
    const sandbox = new Sandbox({ "mine.test.yaml": "mine", [`${LIBRARY}/sub/taken.kdl`]: "" });
    expect(await sandbox.wflow(["new", ...args])).toEqual({
      status: 1,
      stdout: "",
      stderr: expect.stringContaining(wanted),
    });
    expect((await sandbox.bash("find .. -type f | wc -l")).stdout.trim()).toBe("2");
  });
});

test("list shows workflows of every dialect, marks broken ones, and leaves out parts, tests and data", async () => {
  const sandbox = new Sandbox({
    [`${LIBRARY}/keys.kdl`]: 'workflow "Keys \\u{1b}[2J" { trigger { chord "super+k" }; shell "true" }',
    [`${LIBRARY}/sub/pay.yaml`]: "name: Pay\nsteps:\n  ok: {type: condition, if: true}",
    [`${LIBRARY}/worn.yaml`]: "actions: [",
    [`${LIBRARY}/part.kdl`]: 'shell "true"',
    [`${LIBRARY}/keys.test.yaml`]: "workflow: keys.kdl",
    [`${LIBRARY}/data.json`]: "{}",
  });
  expect((await sandbox.wflow(["list"])).stdout.split("\n")).toEqual([
    "ID    DIALECT  TITLE           TRIGGERS",
    "keys  kdl      Keys \\u001b[2J  chord super+k",
    "pay   keyless  Pay",
    "worn           (1 error)",
    "",
  ]);
  expect(jsonLines((await sandbox.wflow(["list", "--json"])).stdout)).toMatchObject([
    { id: "keys", dialect: "kdl", triggers: ["chord"], errors: 0 },
    { id: "pay", path: sandbox.path(`${LIBRARY}/sub/pay.yaml`) },
    { id: "worn", dialect: null, errors: 1 },
  ]);
});

test("an empty library is no error, and looking at it makes nothing", async () => {
  const sandbox = new Sandbox();
  expect(await sandbox.wflow(["list"])).toEqual({
    status: 0,
    stdout: "",
    stderr: expect.stringContaining("wflow new"),
  });
  expect((await sandbox.wflow(["path"])).stdout).toBe(`${sandbox.path(LIBRARY)}\n`);
  expect((await sandbox.wflow(["path", "nope"])).status).toBe(1);
  expect(sandbox.has(LIBRARY)).toBe(false);
});

test.for([
  ["kdl", /^ {2}when@\d+ +when env QUIET\n.*\n {2}else\n {4}greet +shell "echo Hello/m],
  ["tracecat", /severity +int = 2[^]*pager\.TOKEN[^]*page +core.http_request POST .*\n +after rate\n +if ACTIONS/],
  ["keyless", /Variables\n {2}LIMIT\n[^]*large +condition\n +if \$AMOUNT > \$LIMIT/],
] as const)("show outlines a %s workflow", async ([dialect, wanted]) => {
  expect((await new Sandbox().bash(`wflow new one --dialect ${dialect} && wflow show one`)).stdout).toMatch(wanted);
});

test.for(["show", "graph"])("%s never prints a key that is written in the file", async (command) => {
  const key = "7".repeat(64);
  const sandbox = new Sandbox({ "pay.yaml": `steps:\n  own: {type: condition, if: "addressOf('${key}')"}` });
  const { stdout, stderr } = await sandbox.wflow([command, "pay.yaml"]);
  expect(stdout).toContain("addressOf");
  expect(stdout + stderr).not.toContain(key.slice(0, 12));
});

test("every command's help has an example of that command", () => {
  const commandsIn = (command: Command): Command[] => [
    command,
    ...command.commands
      .filter((each) => command.createHelp().visibleCommands(command).includes(each))
      .flatMap(commandsIn),
  ];
  const lacking = commandsIn(createProgram()).filter((command) => {
    let help = "";
    command.configureOutput({ writeOut: (text) => (help += text) }).outputHelp();
    return !help.split("\nExamples:\n")[1]?.includes(fullNameOf(command));
  });
  expect(lacking.map(fullNameOf)).toEqual([]);
});
