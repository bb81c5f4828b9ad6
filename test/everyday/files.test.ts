import { describe, expect, test } from "vitest";
import { faultsIn } from "../support/in-memory.ts";
import { Sandbox } from "../support/sandbox.ts";

const FILES = {
  "Hi.KDL": 'workflow "Hi" {\n    shell """\n        echo Grüß\n        echo 😀\n        """\n}\n',
  "Ask.YAML": `actions:
  - ref: ask
    action: core.http_request
    args: {method: GET, url: "https://a.example"}
returns: |
  Grüß \${{ TRIGGER.name }}
  \${{ ACTIONS.ask.result }}
`,
  "Keyless.Yml": 'steps:\n  same:\n    type: condition\n    if: trigger.name == "Zoë"\n',
  "Ask.Test.YAML": `workflow: Ask.YAML
tests:
  - name: greets
    input: {name: Zoë}
    mocks: {ask: 😀}
    expect: {result: "Grüß Zoë\\n😀\\n"}
`,
  "payload.json": '{\n  "name": "Zoë"\n}\n',
  "mock.json": '{\n  "ask": "😀"\n}\n',
  "lines.ndjson": '{"name": "Zoë"}\n\n  \n{"name": "Zoe"}\n',
};

const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, "utf16le");
const crlf = (text: string) => text.replaceAll("\n", "\r\n");

test.each<[string, (text: string) => string | Buffer]>([
  ["with a byte-order mark and CRLF", (text) => `\uFEFF${crlf(text)}`],
  ["in UTF-16 with CRLF", (text) => utf16(crlf(text))],
  ["in big-endian UTF-16, with blank lines around", (text) => utf16(`\n${text}\n\n`).swap16()],
])("every kind of file reads the same %s, in an odd folder and the C locale", async (_, save) => {
  const folder = "Résumé [1] (copy) #2 100%";
  const box = new Sandbox(
    Object.fromEntries(Object.entries(FILES).map(([name, text]) => [`${folder}/${name}`, save(text)])),
  );
  const script = `cd '${folder}'
    wflow check .
    wflow run Hi.KDL
    wflow dry-run Ask.YAML --input-file payload.json --mock mock.json
    wflow run Keyless.Yml < lines.ndjson
    wflow test | tail -n 1`;
  expect((await box.bash(script, { env: { LANG: "C", LC_ALL: "C" } })).stdout.split("\n")).toEqual([
    expect.stringContaining("no problems"),
    "Grüß",
    "😀",
    '"Grüß Zoë\\n😀\\n"',
    '{"same":{"result":true}}',
    '{"same":{"result":false}}',
    "1 passed, 0 failed",
    "",
  ]);
});

test.each([
  ["Ask.YAML", "check Ask.YAML", 6],
  ["Ask.Test.YAML", "test", 4],
  ["payload.json", "dry-run Ask.YAML --input-file payload.json", 2],
] as const)("%s in a legacy code page is refused at its line", async (name, command, line) => {
  const box = new Sandbox({ ...FILES, [name]: Buffer.from(FILES[name], "latin1") });
  const { status, stdout, stderr } = await box.wflow(command.split(" "));
  expect(status).toBe(1);
  expect(stdout + stderr).toContain(`line ${line} holds bytes that are not valid UTF-8`);
});

describe("curly quotes", () => {
  const returning = (value: string) =>
    `actions: [{ref: a, action: core.transform.reshape, args: {value: 1}}]\nreturns: ${value}`;

  test("around a whole value draw a warning, as they would be part of it", () => {
    expect(faultsIn({ "wf.kdl": 'workflow "T" { type “hello” }' })).toEqual(["1 curly-quotes: “hello”"]);
    expect(faultsIn({ "wf.yaml": returning("‘high risk’") })).toEqual(["2 curly-quotes: ‘high risk’"]);
  });

  test("inside a value, or inside straight quotes, are text", () => {
    expect(faultsIn({ "wf.kdl": 'workflow "T" { type "“hello”" }' })).toEqual([]);
    expect(faultsIn({ "wf.yaml": returning('[“a” or “b”, "“c”"]') })).toEqual([]);
  });
});
