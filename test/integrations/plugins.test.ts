import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";
import { faultsOf, lines, outcomesOf, workflowOf } from "./calling.ts";

const plugin = (name: string, actions: string, top = "") =>
  `${top}\nexport default { name: "${name}", actions: { ${actions} } };`;
const error = (pattern: RegExp) => ({ error: expect.stringMatching(pattern) });
const codesOf = async (box: Sandbox, ...args: string[]) =>
  (await faultsOf(box, ...args)).map((each) => each.split(" ")[1]);

test("the fixture runs with no Node on the PATH", async () => {
  const args = ["run", `${ROOT}/fixtures/integrations/label.yaml`, "--input", '{"serial": 4711}'];
  expect(await new Sandbox().wflow(args, { env: { PATH: "/nowhere" } })).toEqual({
    status: 0,
    stdout: '"WF-4711-3"\n',
    stderr: "",
  });
});

test("parameters are checked with no conversion, and numbers stay exact", async () => {
  const params = `{ n: { type: "integer" }, amount: { type: "decimal" }, to: { type: "address" }, size: { enum: [1, 2] }, memo: { type: "string", default: "" } }`;
  const box = new Sandbox({
    "plugins/p.js": plugin("p", `echo: { params: ${params}, run: (given) => ({ ...given, kind: typeof given.n }) }`),
    "wf.yaml": workflowOf({ action: "integrations.p.echo", args: { "${{ TRIGGER.key }}": "${{ TRIGGER.value }}" } }),
  });
  const lower = "0x70997970c51812dc3a010c7d01b50e0d17dc79c8";
  const given = [
    "n 9007199254740993",
    "amount 1.5e-7",
    `to "${lower}"`,
    'n "5"',
    'amount "much"',
    `to "${lower.replace("c", "C")}"`,
    "size 3",
    "other 1",
  ];
  const stdin = given.map((each) => each.replace(/(\w+) (.*)/, '{"key": "$1", "value": $2}\n')).join("");
  const { stdout, stderr } = await box.wflow(["run", "wf.yaml"], { stdin });
  expect(stdout).toBe(
    lines(
      '{"n":9007199254740993,"memo":"","kind":"bigint"}',
      '{"amount":"0.00000015","memo":"","kind":"undefined"}',
      '{"to":"0x70997970C51812dc3A010C7d01b50e0d17dc79C8","memo":"","kind":"undefined"}',
    ),
  );
  for (const reason of [
    "must be int",
    "decimal number",
    "wrong checksum",
    "must be `1` or `2`",
    "no argument `other`",
  ]) {
    expect(stderr).toContain(reason);
  }
});

test("a plugin has only its declared secrets, and what it prints is masked", async () => {
  const run = `console.log("key", ctx.secrets.a.KEY); ctx.log("logged"); return [ctx.secrets, Object.keys(process.env).filter((k) => /SECRET/.test(k))]`;
  const box = new Sandbox({
    "integrations/p.mjs": plugin("p", `look: { secrets: ["a.KEY"], run(_, ctx) { ${run} } }`),
    "wf.yaml": workflowOf({ action: "tools.p.look" }),
  });
  const env = { WFLOW_SECRET_A__KEY: "larch-64", WFLOW_SECRET_A__OTHER: "maple-12" };
  expect(await box.wflow(["run", "wf.yaml"], { env })).toEqual({
    status: 0,
    stdout: '[{"a":{"KEY":"***"}},[]]\n',
    stderr: "key ***\nlogged\n",
  });
  expect(await box.wflow(["run", "wf.yaml"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("`a.KEY` is not set"),
  });
});

test("a failure is told with its cause, and belongs to the call that caused it", async () => {
  const actions = `
    wraps: { run() { throw new Error("fetch failed", { cause: new Error("refused") }) } },
    plain: { run() { throw { message: "no paper" } } },
    forgets: { run() { Promise.reject(new Error("unawaited")) } },
    scribbles: { run() { fs.writeSync(3, "junk\\n"); return new Promise(() => {}) } },
    works: { run: () => 1 }`;
  const box = new Sandbox({ "integrations/p.mjs": plugin("p", actions, 'import fs from "node:fs";') });
  const steps = ["wraps", "plain", "forgets", "scribbles", "works"].map((name) => ({ action: `tools.p.${name}` }));
  expect(await outcomesOf(box, steps)).toEqual([
    { error: "fetch failed: refused" },
    { error: "no paper" },
    { error: "unawaited" },
    error(/wrote to descriptor 3/),
    1,
  ]);
});

test("text reaches a plugin whole, whatever line ends it holds", async () => {
  const box = new Sandbox({
    "integrations/p.mjs": plugin("p", 'echo: { params: { text: { type: "string" } }, run: ({ text }) => text }'),
    "wf.yaml": workflowOf({ action: "tools.p.echo", args: { text: "${{ TRIGGER }}" } }),
  });
  const stdin = `${JSON.stringify("é\u2028\u2029\u0085\r\n".repeat(30_000))}\n`;
  expect((await box.wflow(["run", "wf.yaml"], { stdin })).stdout === stdin).toBe(true);
});

test("a throw, a crash and a hang each fail one step", async () => {
  const actions = {
    throws: "() => { throw new TypeError('no ink') }",
    exits: "() => process.exit(9)",
    crashes: "() => new Promise(() => setTimeout(() => { throw new Error('late') }))",
    spins: "() => { for (;;); }",
    nothing: "() => {}",
  };
  const box = new Sandbox({
    "integrations/p.mjs": plugin(
      "p",
      Object.entries(actions)
        .map(([name, run]) => `${name}: { run: ${run} }`)
        .join(),
    ),
  });
  const steps = Object.keys(actions).map((name) => ({
    action: `tools.p.${name}`,
    retry_policy: { timeout: name === "spins" ? 2 : 0 },
  }));
  expect(await outcomesOf(box, steps)).toEqual([
    { error: "no ink" },
    error(/status 9/),
    { error: "late" },
    error(/timed out/),
    null,
  ]);
});

test("a time-out aborts ctx.signal, and a retry has the same idempotency key", async () => {
  const pay = `async run(_, { signal, idempotencyKey }) {
    if (fs.existsSync("first")) return fs.readFileSync("first", "utf8") === idempotencyKey;
    await new Promise((resolve) => signal.addEventListener("abort", resolve));
    fs.writeFileSync("first", idempotencyKey);
  }`;
  const box = new Sandbox({
    "integrations/p.mjs": plugin("p", `warm: { run: () => 0 }, pay: { ${pay} }`, 'import fs from "node:fs";'),
  });
  const steps = [{ action: "tools.p.warm" }, { action: "tools.p.pay", retry_policy: { timeout: 1, max_attempts: 6 } }];
  expect(await outcomesOf(box, steps)).toEqual([0, true]);
});

test("folders and packages are found by their entries, and may import others", async () => {
  const box = new Sandbox({
    "plugins/folder/index.js": plugin("folder", "go: { run: () => two }", 'import two from "helper"; await 0;'),
    "node_modules/helper/index.js": "module.exports = 2",
    "node_modules/packed/package.json": '{"exports": {".": {"import": "./lib/main.mjs"}}}',
    "node_modules/packed/lib/main.mjs": plugin("packed", "go: { run: () => 3 }"),
  });
  expect(await outcomesOf(box, [{ action: "tools.folder.go" }, { action: "tools.packed.go" }])).toEqual([2, 3]);
});

test("check imports a plugin only when asked, and otherwise goes by a fresh manifest", async () => {
  const source = plugin(
    "p",
    "go: { params: { colour: {} }, run() {} }",
    'import fs from "node:fs"; fs.writeFileSync("imported", "");',
  );
  const box = new Sandbox({
    "integrations/p.mjs": source,
    "wf.yaml": workflowOf({ action: "tools.p.go", args: { color: 1 } }),
  });
  expect(await codesOf(box)).toEqual(["unchecked-plugin"]);
  for (const command of [["dry-run", "wf.yaml"], ["actions"]]) {
    expect(await box.wflow(command)).toMatchObject({ status: 0, stderr: expect.stringContaining("--load-plugins") });
  }
  expect(box.has("imported")).toBe(false);
  expect(await codesOf(box, "--load-plugins")).toEqual(["unknown-argument"]);
  expect((await box.wflow(["run", "wf.yaml"])).status).toBe(1);

  expect((await box.wflow(["plugins", "manifest"])).status).toBe(0);
  fs.rmSync(box.path("imported"));
  expect(await codesOf(box)).toEqual(["unknown-argument"]);
  expect((await box.wflow(["actions"])).stdout).toContain("integrations.p.go");
  expect(box.has("imported")).toBe(false);
  box.write({ "integrations/p.mjs": `${source}// edited` });
  expect(await codesOf(box)).toEqual(["unchecked-plugin"]);
});

test.each([
  ["export default {", /cannot load the plugin integrations\/p.mjs/],
  ["export const x = 1", /no default export/],
  [plugin("q", "go: { run() {} }"), /its `name` is `q`/],
  [plugin("p", "go: {}"), /`actions.go` has no function `run`/],
  [plugin("p", "go: { params: { n: { type: 'int' } }, run() {} }"), /in `actions.go`: in `params.n`: `type` must be/],
  [plugin("p", "goo: { run() {} }"), /did you mean `goo`/],
])("%j stops a run before any step", async (source, message) => {
  const box = new Sandbox({ "integrations/p.mjs": source, "wf.yaml": workflowOf({ action: "tools.p.go" }) });
  expect(await box.wflow(["run", "wf.yaml"])).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
});

describe.skipIf(!hasRig({ git: "git" }))("plugins install", () => {
  /** A local repository that git is told to fetch in place of github.com/acme/ledger. */
  async function withRepository(entry: string) {
    const box = new Sandbox({ "wf.yaml": lines(`plugins: [${entry}]`, "steps: {}") });
    box.write({
      [`${box.home}/.gitconfig`]: lines(
        `[url "${box.root}/hub/"]`,
        "insteadOf = https://github.com/",
        "[user]",
        "name = t",
        "email = t@example.com",
      ),
      "../hub/acme/ledger/package.json": '{"scripts": {"install": "touch installed"}}',
    });
    const commit = async (action: string) => {
      box.write({ "../hub/acme/ledger/index.mjs": plugin("ledger", `${action}: { run() {} }`) });
      const script = `cd ../hub/acme/ledger && git init -q -b main && git add . && git commit -qm ${action} && git tag ${action} && git rev-parse HEAD`;
      return (await box.bash(`(${script}) 2>/dev/null`)).stdout.trim();
    };
    const install = async (...args: string[]) => {
      expect((await box.wflow(["plugins", "install", ...args])).status).toBe(0);
      return JSON.parse(box.read("wflow.lock")).plugins[entry].commit;
    };
    return { box, commit, install };
  }

  test("it keeps to the locked commit until --update, and an altered copy is refused and mended", async () => {
    const { box, commit, install } = await withRepository("github.com/acme/ledger");
    const manifest = () => box.wflow(["plugins", "manifest"]);
    const refused = { status: 1, stderr: expect.stringContaining("wflow plugins install") };
    const first = await commit("one");
    expect(await manifest()).toMatchObject(refused);
    expect(await install()).toBe(first);
    expect(JSON.parse(box.read("wflow.lock")).version).toBe(1);

    const second = await commit("two");
    box.write({ ".wflow/plugins/acme+ledger/extra.mjs": "" });
    expect(await manifest()).toMatchObject(refused);
    expect(await install()).toBe(first);
    expect((await manifest()).status).toBe(0);
    expect(JSON.parse(box.read(".wflow/manifests/ledger.json")).actions).toEqual({ one: {} });
    expect(await install("--update")).toBe(second);
    expect(fs.readdirSync(box.path(".wflow/plugins/acme+ledger"))).toEqual(["index.mjs", "package.json"]);
  });

  test("it follows a ref, and says when there is none", async () => {
    const { box, commit, install } = await withRepository("github.com/acme/ledger@one");
    await commit("zero");
    expect(await box.wflow(["plugins", "install"])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining("no branch, tag or commit `one`"),
    });
    const tagged = await commit("one");
    await commit("two");
    expect(await install("wf.yaml")).toBe(tagged);
    expect(fs.readdirSync(box.path(".wflow/plugins"))).toEqual(["acme+ledger@one"]);
  });
});
