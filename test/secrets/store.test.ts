import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { eventually, jsonLines, Sandbox } from "../support/sandbox.ts";

/** Its result is the secret's length, as the value itself would be masked. */
const lengthOfSecret = (environment = "default") => `
title: Length
config: {environment: ${environment}}
actions:
  - {ref: size, action: core.transform.reshape, args: {value: "\${{ FN.length(SECRETS.depot.TOKEN) }}"}}
returns: \${{ ACTIONS.size.result }}
`;

function sandbox() {
  const box = new Sandbox({ "wf.yaml": lengthOfSecret(), "staging.yaml": lengthOfSecret("staging") });
  const home = String(box.env["WFLOW_HOME"]);
  const file = path.join(home, "secrets/default/depot/TOKEN.json");
  return {
    box,
    home,
    file,
    set: (stdin: string | Buffer, ...more: string[]) =>
      box.wflow(["secrets", "set", "depot", "TOKEN", ...more], { stdin }),
    stored: () => JSON.parse(fs.readFileSync(file, "utf8")),
  };
}

test.each([
  ["plum\n", "plum"],
  ["plum", "plum"],
  [" a\nb \n\n", " a\nb \n"],
  [Buffer.from("\uFEFFplüm\r\n", "utf16le"), "plüm"],
])("set keeps %j less its last line end", async (given, value) => {
  const { set, stored } = sandbox();
  await set(given);
  expect(stored()).toEqual({ format: 1, value });
});

test("only the owner can read what is stored, whatever the umask", async () => {
  const script = 'umask 0; mkdir "$WFLOW_HOME"; echo plum | wflow secrets set a B; find "$WFLOW_HOME" -perm /077';
  expect(await sandbox().box.bash(script)).toMatchObject({ status: 0, stdout: "", stderr: "stored a.B\n" });
});

test("reading creates nothing", async () => {
  const { box, home } = sandbox();
  await box.bash("wflow secrets list; wflow secrets delete depot; wflow dry-run wf.yaml; wflow eval SECRETS.depot");
  expect(fs.existsSync(home)).toBe(false);
});

test("each environment has its own set, and a variable wins in all", async () => {
  const { box, set } = sandbox();
  await set("plum");
  const unset = await box.wflow(["run", "staging.yaml"]);
  expect(unset.stderr).toContain("wflow secrets set depot TOKEN --environment staging");
  await set("damson", "--environment", "staging");
  const script = "wflow run wf.yaml; wflow run staging.yaml; WFLOW_SECRET_DEPOT__TOKEN=fig wflow run staging.yaml";
  expect((await box.bash(script)).stdout).toBe("4\n6\n3\n");
});

test("an environment's name cannot lead out of the folder", async () => {
  const { set, home } = sandbox();
  await set("plum", "--environment", "../..");
  expect(fs.readdirSync(path.join(home, "secrets"))).toEqual(["%2E%2E%2F%2E%2E"]);
});

test("writers at the same time lose nothing, and delete takes a key or a secret", async () => {
  const { box } = sandbox();
  await box.bash("for key in A B C D E F A A; do echo plum | wflow secrets set depot $key & done; wait");
  expect((await box.wflow(["secrets", "list"])).stdout).toBe("depot  A B C D E F\n");
  const { stdout } = await box.bash("wflow secrets delete depot C; wflow secrets list --json");
  expect(jsonLines(stdout)).toEqual([{ environment: "default", name: "depot", keys: [..."ABDEF"] }]);
  expect(await box.wflow(["secrets", "delete", "depo"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("did you mean `depot`"),
  });
  expect((await box.bash("wflow secrets delete depot; wflow secrets list")).stdout).toBe("");
});

test.each([["TOKEN", "plum"], ["TOKEN=plum"]])(
  "a value in the arguments is refused and not repeated",
  async (...args) => {
    const { status, stderr } = await sandbox().box.wflow(["secrets", "set", "depot", ...args]);
    expect([status, stderr.includes("cannot be an argument"), stderr.includes("plum")]).toEqual([1, true, false]);
  },
);

test.each([
  ['{"format":1,"value":"plum', "is damaged"],
  ['{"format":2,"value":"plum"}', "a newer wflow"],
])("the file %s fails the run, and is not quoted", async (text, message) => {
  const { box, set, file } = sandbox();
  await set("x");
  fs.writeFileSync(file, text);
  const { status, stderr } = await box.wflow(["run", "wf.yaml"]);
  expect([status, stderr.includes(message), stderr.includes("plum")]).toEqual([2, true, false]);
});

test("a running process sees a change", async () => {
  const { box, set } = sandbox();
  const { child, output } = box.start("wflow", ["run", "wf.yaml", "--stdin"], { stdin: "open" });
  for (const [value, printed] of [
    ["plum", "4\n"],
    ["damson", "4\n6\n"],
  ]) {
    await set(value);
    child.stdin?.write("{}\n");
    await eventually(() => output.stdout.length === printed.length);
  }
  expect(output.stdout).toBe("4\n6\n");
});

describe.skipIf(!hasRig({ script: "bsdutils" }))("at a terminal", () => {
  async function type(keys: string) {
    const { box, ...rest } = sandbox();
    const command = ["-qec", "wflow secrets set depot TOKEN", "/dev/null"];
    const { child, output, ended } = box.start("script", command, { stdin: "open" });
    await eventually(() => output.stdout.includes("Value of depot.TOKEN"));
    child.stdin?.write(keys);
    return { ...rest, ...(await ended) };
  }

  test.each([
    ["plumx\x7f\r", "plum"],
    ["plum\rjam\r", "plum\njam"],
  ])("%j is taken without echo", async (keys, value) => {
    const { stdout, stored } = await type(keys);
    expect(stdout).not.toContain("plum");
    expect(stored().value).toBe(value);
  });

  test("Ctrl-C stores nothing", async () => {
    const { status, home } = await type("plum\x03");
    expect([status, fs.existsSync(home)]).toEqual([130, false]);
  });
});
