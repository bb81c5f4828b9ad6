import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { startHttpServer } from "../support/http-server.ts";
import { hasRig } from "../support/rigs.ts";
import { eventually, ROOT, Sandbox, WFLOW } from "../support/sandbox.ts";
import { faultsOf, lines, outcomesOf, workflowOf } from "./calling.ts";

const script = (code: string[], args: object = {}) => ({
  action: "core.script.run_python",
  args: { script: lines(...code), ...args },
});
const returning = (expression: string, imports = "os") =>
  script([`import ${imports}`, `def main(): return ${expression}`]);
const error = (pattern: RegExp) => ({ error: expect.stringMatching(pattern) });
const HEADER = "from tracecat_registry import registry, secrets, RegistrySecret, RegistryOAuthSecret";

test("with no python3, only the steps that need it fail", async () => {
  const steps = [returning("1"), { action: "core.transform.reshape", args: { value: 2 } }];
  expect(await outcomesOf(new Sandbox(), steps, { env: { PATH: "/nowhere" } })).toEqual([error(/needs `python3`/), 2]);
});

test("check and actions read signatures, and run nothing", async () => {
  const box = new Sandbox({
    "integrations/yard/bays.py": lines(
      "import missing_package",
      "open('ran', 'w')",
      HEADER,
      "@registry.register(description='d')",
      "def free(n: int): pass",
      "@registry.register(namespace=compute(), description='d')",
      "def lost(): pass",
    ),
    "wf.yaml": workflowOf(
      { action: "yard.bays.free", args: { n: "many" } },
      { action: "core.free" },
      { action: "tools.x.lost" },
    ),
  });
  const faults = await faultsOf(box, "wf.yaml");
  expect(faults.map((each) => each.split(" ")[1]).sort()).toEqual(["bad-integration", "bad-value", "missing-argument"]);
  const { stdout } = await box.wflow(["actions", "integrations.yard.bays.free", "--json"]);
  expect(JSON.parse(stdout).params).toMatchObject([{ name: "n", type: "int", required: true }]);
  expect(box.has("ran")).toBe(false);
});

describe.skipIf(!hasRig({ python3: "python3" }))("on python3", () => {
  test("the fixture runs", async () => {
    const args = ["run", `${ROOT}/fixtures/integrations/quote.yaml`, "--input", '{"kilos": 2.4}'];
    expect((await new Sandbox().wflow(args)).stdout).toBe('{"service":"express","cents":1770}\n');
  });

  test("values cross exactly", async () => {
    const code = [
      "import dataclasses, datetime as d, decimal, enum, pathlib, uuid",
      "@dataclasses.dataclass",
      "class Box: size: tuple",
      "class Side(enum.Enum): LEFT = 'l'",
      "async def main(big, whole):",
      "    return [big + 1, whole, {3, 1}, d.date(2027, 1, 5), d.timedelta(minutes=1), Box((1, 2)), Side.LEFT,",
      "            decimal.Decimal('0.10'), uuid.UUID(int=0), pathlib.Path('a/b'), 'é'.encode(), range(2), {2: 'b', 1: 'a'}]",
    ];
    const box = new Sandbox({ "wf.yaml": workflowOf(script(code, { inputs: "${{ TRIGGER }}" })) });
    const { stdout } = await box.wflow(["run", "wf.yaml", "--input", '{"big": 18446744073709551616, "whole": 2.0}']);
    expect(stdout).toBe(
      '[18446744073709551617,2.0,[1,3],"2027-01-05",60.0,{"size":[1,2]},"l","0.10",' +
        '"00000000-0000-0000-0000-000000000000","a/b","é","range(0, 2)",{"2":"b","1":"a"}]\n',
    );
  });

  test("no failure harms the next call", async () => {
    const outcomes = await outcomesOf(new Sandbox(), [
      script(["def main():", "    return {}['bay']"]),
      script(["def main(:", "    pass"]),
      returning("sys.exit(3)", "sys"),
      returning("os._exit(7)"),
      returning("os.kill(os.getpid(), 9)"),
      script(["def main():", "    while True: pass"], { timeout_seconds: 1 }),
      returning("1", "no_such_package"),
      script(["def main(a): return a"], { inputs: { b: 1 } }),
      returning("input()"),
      returning("'fine'"),
    ]);
    expect(outcomes).toEqual([
      error(/KeyError: 'bay' \(line 2 of the script\)/),
      error(/SyntaxError.*line 1/),
      error(/SystemExit: 3/),
      error(/status 7/),
      error(/SIGKILL/),
      error(/timed out after 1 s/),
      error(/ModuleNotFoundError.*no_such_package/),
      error(/no parameter for the input `b`/),
      error(/EOFError/),
      "fine",
    ]);
  });

  test("a worker is used again, with nothing left of the call before", async () => {
    const meddle = [
      "import os, sys",
      "left = 1",
      "def main():",
      "    os.environ['SET'] = '1'; del os.environ['TZ']",
      "    os.chdir('/'); sys.stdout.close()",
      "    return os.getpid()",
    ];
    const look =
      "[os.getpid(), os.getcwd(), [os.environ.get(k) for k in ('GIVEN', 'SET', 'TZ')], 'left' in globals(), print()]";
    const box = new Sandbox({ "json.py": "raise SystemExit" });
    const [pid, seen] = await outcomesOf(box, [script(meddle, { env_vars: { GIVEN: "1" } }), returning(look)]);
    expect(seen).toEqual([pid, box.folder, [null, null, "UTC"], false, null]);
  });

  test("what code and its children print shows only in a trace, masked", async () => {
    const code = [
      "import os",
      "def main(key):",
      "    print('mine', key)",
      "    os.system('echo theirs')",
      "    print('y' * 3_000_000)",
      "    return 1",
    ];
    const box = new Sandbox({ "wf.yaml": workflowOf(script(code, { inputs: { key: "${{ SECRETS.a.B }}" } })) });
    const env = { WFLOW_SECRET_A__B: "rowan-83" };
    expect(await box.wflow(["run", "wf.yaml"], { env })).toEqual({ status: 0, stdout: "1\n", stderr: "" });
    const { stdout, stderr } = await box.wflow(["run", "wf.yaml", "--trace"], { env });
    expect(stdout).toBe("1\n");
    expect(stderr).toMatch(/mine \*\*\*\n\s*theirs/);
  });

  test("calls run side by side", async () => {
    const code = [
      "import os, time",
      "def main(n):",
      "    open(f'here{n}', 'w').close()",
      "    while len(os.listdir('.')) < 5: time.sleep(0.01)",
      "    return n",
    ];
    const step = { ...script(code, { inputs: { n: "${{ var.n }}" } }), for_each: "${{ for var.n in [1, 2, 3, 4] }}" };
    expect(await outcomesOf(new Sandbox(), [step])).toEqual([[1, 2, 3, 4]]);
  });

  test("an interrupted run ends the worker and its children", async () => {
    const box = new Sandbox({
      "wf.yaml": workflowOf(returning("os.system('echo $$ > pid.new; mv pid.new pid; exec sleep 600')")),
    });
    const { child, ended } = box.start(WFLOW, ["run", "wf.yaml"]);
    const pid = await eventually(() => box.has("pid") && box.read("pid").trim());
    child.kill("SIGTERM");
    expect((await ended).status).toBe(143);
    await eventually(() => !fs.existsSync(`/proc/${pid}/cwd`));
  });

  test("a function gets datetimes, its own defaults, and modules from its folder", async () => {
    const box = new Sandbox({
      "integrations/shared.py": "LIMIT = (1, 2)",
      "integrations/email.py": lines(
        "import email.utils",
        "from datetime import datetime",
        "from shared import LIMIT",
        HEADER,
        "@registry.register(description='d')",
        "def stamp(at: datetime, /, more: list[datetime] | None = None, *, limit: list = LIMIT, **rest):",
        "    return [email.utils.format_datetime(at), [each.year for each in more], type(limit).__name__, rest]",
        "@registry.register(description='d')",
        "def fail():",
        "    raise ValueError('no')",
      ),
    });
    const args = { at: "2027-01-05T12:00:00Z", more: ["2028-02-01T00:00:00"], other: 1 };
    expect(await outcomesOf(box, [{ action: "email.stamp", args }, { action: "email.fail" }])).toEqual([
      ["Tue, 05 Jan 2027 12:00:00 +0000", [2028], "tuple", { other: 1 }],
      error(/ValueError: no \(line 10 of integrations\/email.py\)/),
    ]);
    expect(box.has("integrations/__pycache__")).toBe(false);
  });

  test("a function has its declared secrets for the length of its call", async () => {
    const define = (name: string, declared: string) => [
      `@registry.register(description='d', secrets=[${declared}])`,
      `def ${name}(): return sorted(key for key in os.environ if key.endswith(('CODE', 'TOKEN')))`,
    ];
    const box = new Sandbox({
      "integrations/common.py": lines(HEADER, "gate = RegistrySecret(name='gate', keys=['CODE'])"),
      "integrations/s.py": lines(
        "import os",
        "from common import gate",
        HEADER,
        ...define("imported", "gate"),
        ...define("oauth", "RegistryOAuthSecret(provider_id='post', grant_type='authorization_code')"),
        ...define("clash", "'gate', 'safe'"),
        ...define("unset", "'absent'"),
        "@registry.register(description='d')",
        "def undeclared(): return secrets.get('CODE')",
      ),
    });
    const env = {
      WFLOW_SECRET_GATE__CODE: "alder-1",
      WFLOW_SECRET_SAFE__CODE: "birch-2",
      WFLOW_SECRET_POST_OAUTH__POST_USER_TOKEN: "cedar-3",
    };
    const steps = ["imported", "oauth", "clash", "unset", "undeclared"].map((name) => ({ action: `s.${name}` }));
    expect(await outcomesOf(box, steps, { env })).toEqual([
      ["CODE"],
      ["POST_USER_TOKEN"],
      error(/`gate` and `safe` both have the key `CODE`/),
      error(/`absent` is not set/),
      error(/SecretNotFoundError/),
    ]);
  });

  test("a function reaches a server with its secret", async () => {
    const server = await startHttpServer(({ headers }, response) => response.end(`you sent ${headers.authorization}`));
    const box = new Sandbox({
      "integrations/api.py": lines(
        "import os, urllib.request as web",
        "from tracecat.integrations._registry import registry",
        "@registry.register(description='d', secrets=['api'])",
        "def ask(url: str) -> str:",
        "    return web.urlopen(web.Request(url, headers={'Authorization': os.environ['KEY']})).read().decode()",
      ),
    });
    const env = { WFLOW_SECRET_API__KEY: "damson-5" };
    expect(await outcomesOf(box, [{ action: "api.ask", args: { url: server.url } }], { env })).toEqual([
      "you sent ***",
    ]);
    expect(server.requests[0]?.headers.authorization).toBe("damson-5");
  });
});
