import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { eventually, ROOT } from "../support/sandbox.ts";
import { Editor } from "./client.ts";

/** A Tracecat workflow whose last action goes on with `rest`, from line 15. */
const tracecat = (rest: string) => `entrypoint:
  expects:
    ip: {type: str, description: The caller's address.}
actions:
  - ref: lookup
    action: core.http_request
    args: {method: GET, url: "https://intel.example/\${{ SECRETS.intel.KEY }}"}
  - ref: hosts
    action: core.transform.reshape
    args:
      value: [{name: a, port: 22}]
  - ref: last
    action: core.http_request
    depends_on: [lookup, hosts]
${rest}`;

/** The same in Keyless, from line 14. */
const keyless = (rest: string) => `variables:
  LIMIT: 5
resources:
  desk: {phone: "1"}
steps:
  fetch-price:
    action: http_call
    params: {url: "https://price.example"}
  shaped:
    action: http_call
    params: {url: "https://price.example"}
    extract: {price: body.price}
  last:
${rest}`;

/** And in KDL, from line 6. */
const kdl = (rest: string) => `workflow "W" {
    vars { folder "." }
    imports { measure "lib/measure.kdl" }
    shell "date" as="today"
    use measure
${rest}`;

const TEMPLATE = `type: action
definition:
  namespace: tools.depot
  name: find
  description: Finds a parcel.
  expects:
    parcel: {type: str}
  steps:
    - {ref: ask, action: core.transform.reshape, args: {value: 1}}
  returns: `;

const FILES = {
  "lib/measure.kdl": 'shell "ls | wc -l" as="count"\n',
  "child.yaml": "actions:\n  - {ref: only, action: core.transform.reshape, args: {value: 1}}\n",
  "integrations/find.yaml": `${TEMPLATE}\${{ inputs.parcel }}\n`,
};

const SUBFLOW = "actions:\n  - ref: call\n    action: core.workflow.execute\n    args:\n      workflow_alias: ";
const TESTS = "workflow: child.yaml\ntests:\n  - name: a\n";

type Row<Wanted> = readonly [what: string, file: string, text: string, wanted: Wanted];

const COMPLETIONS: Row<string[]>[] = [
  ["an empty file", "w.yaml", "‸", ["actions", "steps"]],
  ["a begun file", "w.yaml", "title: T\nact‸", ["actions"]],
  ["a key with no colon yet", "w.yaml", tracecat("    run‸\n    args: {}\n"), ["run_if", "retry_policy"]],
  ["a blank line", "w.yaml", tracecat("    ‸\n"), ["run_if", "args"]],
  ["a new item", "w.yaml", tracecat("  - ‸"), ["ref", "action"]],
  ["an action", "w.yaml", tracecat("  - ref: b\n    action: core.‸"), ["core.transform.filter", "tools.depot.find"]],
  ["a first argument", "w.yaml", tracecat("    args:\n      me‸"), ["method", "url"]],
  ["an open flow map", "w.yaml", tracecat("    args: {url: a, ‸\nreturns: 1\n"), ["method"]],
  ["an enum", "w.yaml", tracecat("    args:\n      method: ‸"), ["GET", "POST"]],
  ["a nested map", "w.yaml", tracecat("    retry_policy:\n      ‸"), ["max_attempts"]],
  ["an open list of refs", "w.yaml", tracecat("  - ref: b\n    depends_on: [la‸"), ["last", "last.error"]],
  ["roots", "w.yaml", tracecat("    run_if: ${{ ‸"), ["ACTIONS", "TRIGGER", "FN"]],
  ["refs in an open string", "w.yaml", tracecat('    run_if: "${{ ACTIONS.‸\nreturns: 1\n'), ["lookup", "hosts"]],
  ["an entry", "w.yaml", tracecat("    run_if: ${{ ACTIONS.lookup.‸ }}"), ["result", "error"]],
  ["a declared result", "w.yaml", tracecat("    run_if: ${{ ACTIONS.lookup.result.‸"), ["status_code", "data"]],
  ["an inferred result", "w.yaml", tracecat("    run_if: ${{ ACTIONS.hosts.result[0].‸"), ["name", "port"]],
  ["the payload", "w.yaml", tracecat("    run_if: ${{ FN.length(TRIGGER.‸) }}"), ["ip"]],
  ["functions", "w.yaml", tracecat("    run_if: |\n      ${{ 1 +\n      FN.le‸"), ["length"]],
  ["secrets read elsewhere", "w.yaml", tracecat("    run_if: ${{ SECRETS.intel.‸"), ["KEY"]],
  ["the run", "w.yaml", tracecat("    run_if: ${{ ENV.workflow.‸"), ["start_time"]],
  [
    "a loop variable",
    "w.yaml",
    tracecat("    for_each: ${{ for var.h in ACTIONS.hosts.result }}\n    args:\n      url: ${{ var.h.‸"),
    ["port"],
  ],
  ["below a broken line", "w.yaml", `title: "oops\n${tracecat("    run_if: ${{ TRIGGER.‸")}`, ["ip"]],
  ["above a broken line", "w.yaml", tracecat("    run‸\n    args: [\nreturns: 1"), ["run_if"]],
  ["a schedule", "w.yaml", tracecat("triggers:\n  - type: schedule\n    args: {‸}"), ["cron", "every"]],
  ["a subflow", "w.yaml", `${SUBFLOW}‸`, ["child"]],
  ["a template's inputs", "integrations/find.yaml", `${TEMPLATE}\${{ inputs.‸`, ["parcel"]],
  ["a template's steps", "integrations/find.yaml", `${TEMPLATE}\${{ steps.‸`, ["ask"]],
  ["JSON", "w.json", '{"actions": [{"ref": "a", "‸"}]}', ["action"]],
  ["a Keyless step", "w.yaml", keyless("    ‸"), ["action", "waitType"]],
  ["a Keyless action", "w.yaml", keyless("    action: ‸"), ["http_call"]],
  ["a wait", "w.yaml", keyless("    waitType: waitFor\n    params:\n      ‸"), ["interval"]],
  ["a bare condition", "w.yaml", keyless("    if: con‸"), ["contains", "$LIMIT", "steps"]],
  ["a shorthand", "w.yaml", keyless("    action: http_call\n    params:\n      url: a/$‸"), ["$LIMIT"]],
  ["outputs", "w.yaml", keyless("    if: ${{ steps.fetch-price.outputs.‸"), ["body"]],
  ["extracted outputs", "w.yaml", keyless("    if: steps.shaped.outputs.‸"), ["price"]],
  ["a resource", "w.yaml", keyless("    if: resources.desk.‸"), ["phone"]],
  ["a resource's key", "w.yaml", "steps: {}\nresources:\n  t:\n    type: token\n    ‸", ["address", "decimals"]],
  ["a resource's type", "w.yaml", "steps: {}\nresources:\n  t:\n    type: ‸", ["signer", "erc4626"]],
  ["a time trigger", "w.yaml", keyless("    if: true\ntrigger:\n  type: time\n  params:\n    ‸"), ["schedule"]],
  ["a test", "w.test.yaml", `${TESTS}    ‸`, ["expect", "mocks"]],
  ["a mock", "w.test.yaml", `${TESTS}    mocks:\n      ‸`, ["only"]],
  ["an empty KDL file", "w.kdl", "‸", ["workflow"]],
  ["a step in an open block", "w.kdl", kdl("    sh‸"), ["shell", "repeat", "trigger"]],
  ["a property", "w.kdl", kdl('    shell "x" ‸\n}'), ["as", "timeout", "on-error"]],
  ["a property's value", "w.kdl", kdl('    shell "x" on-error=‸\n}'), ["stop", "continue"]],
  ["half a keyword", "w.kdl", kdl('    shell "x" disabled=#‸\n}'), ["#true", "#false"]],
  ["a placeholder in an open string", "w.kdl", kdl('    shell "echo {{‸\n}'), ["folder", "today", "count"]],
  ["an import", "w.kdl", kdl("    use ‸\n}"), ["measure"]],
  ["a trigger", "w.kdl", kdl("    trigger { ‸ }\n}"), ["chord", "when"]],
  ["below a broken step", "w.kdl", kdl('    shell "oops\n    when ‸\n}'), ["file", "env"]],
];

const HOVERS: Row<string>[] = [
  ["a key", "w.yaml", tracecat("    run_‸if: ${{ 1 }}"), "a falsy value skips"],
  ["an action", "w.yaml", tracecat("  - ref: b\n    action: tools.dep‸ot.find"), "Finds a parcel."],
  ["an argument", "w.yaml", tracecat("    args: {u‸rl: a}"), "url: str, required"],
  ["a field", "w.yaml", tracecat("    run_if: ${{ TRIGGER.i‸p }}"), "ip: str\n\nThe caller's address."],
  ["a result", "w.yaml", tracecat("    run_if: ${{ ACTIONS.lookup.res‸ult }}"), "status_code: int"],
  ["a function", "w.yaml", tracecat("    run_if: ${{ FN.len‸gth([]) }}"), ") -> int"],
  ["a Keyless variable", "w.yaml", keyless("    if: $LI‸MIT > 1"), "$LIMIT: a whole number"],
  ["a KDL step", "w.kdl", kdl('    sh‸ell "x"\n}'), "shell COMMAND"],
  ["a KDL variable", "w.kdl", kdl('    shell "{{fol‸der}}"\n}'), 'folder: text = "."'],
  ["a KDL step's parameters", "w.kdl", kdl('    sh‸ell "x"\n}'), "`with: text = null`"],
];

const DEFINITIONS: Row<string>[] = [
  ["a ref", "w.yaml", tracecat("    run_if: ${{ ACTIONS.ho‸sts.result }}"), "w.yaml:8:10"],
  ["an error edge", "w.yaml", tracecat("  - ref: b\n    depends_on: [look‸up.error]"), "w.yaml:5:10"],
  ["a field", "w.yaml", tracecat("    run_if: ${{ TRIGGER.‸ip }}"), "w.yaml:3:5"],
  ["a template", "w.yaml", tracecat("  - ref: b\n    action: tools.dep‸ot.find"), "integrations/find.yaml:4:1"],
  ["a subflow", "w.yaml", `${SUBFLOW}chi‸ld`, "child.yaml:1:1"],
  ["an error handler", "w.yaml", tracecat("error_handler: chi‸ld"), "child.yaml:1:1"],
  ["a Keyless variable", "w.yaml", keyless("    description: at $LIM‸IT"), "w.yaml:2:3"],
  ["a Keyless step", "w.yaml", keyless("    if: steps.fetch-pr‸ice.status"), "w.yaml:6:3"],
  ["a test's workflow", "w.test.yaml", "workflow: chi‸ld.yaml", "child.yaml:1:1"],
  ["a mocked step", "w.test.yaml", `${TESTS}    mocks: {on‸ly: 1}`, "child.yaml:2:11"],
  ["a KDL variable", "w.kdl", kdl('    shell "{{fol‸der}}"\n}'), "w.kdl:2:12"],
  ["a fragment's capture", "w.kdl", kdl('    shell "{{cou‸nt}}"\n}'), "lib/measure.kdl:1:23"],
  ["an import", "w.kdl", kdl("    use mea‸sure\n}"), "lib/measure.kdl:1:1"],
];

describe("completion", () => {
  test.for(["\n", "\r\n"])("works on half-typed text with %j line ends", async (lineEnd) => {
    const editor = await Editor.start(FILES);
    for (const [what, file, text, wanted] of COMPLETIONS)
      expect
        .soft(await editor.labels(file, text.replaceAll("\n", lineEnd)), what)
        .toEqual(expect.arrayContaining(wanted));
  });

  test("leaves out what does not fit", async () => {
    const editor = await Editor.start(FILES);
    expect(await editor.labels("w.yaml", tracecat("    ‸"))).not.toContain("depends_on");
    expect(await editor.labels("w.yaml", tracecat("    run_if: ${{ ‸"))).not.toContain("inputs");
    expect(await editor.labels("w.yaml", tracecat("    run_if: ${{ 'a ‸"))).toEqual([]);
    expect(await editor.labels("w.yaml", tracecat("    # ‸"))).toEqual([]);
    expect(await editor.labels("w.yaml", keyless("    if: steps.‸"))).toEqual(["fetch-price", "shaped"]);
    expect(await editor.labels("w.kdl", kdl('    shell "{{‸}}" as="own"\n}'))).not.toContain("own");
    expect(await editor.labels("ci.yaml", "name: CI\non: push\njobs:\n  a: 1\n‸")).toEqual([]);
  });

  test("replaces the whole word, and adds what must follow it", async () => {
    const editor = await Editor.start(FILES);
    expect(await editor.accept("w.yaml", tracecat("    ru‸"), "run_if")).toBe(tracecat("    run_if: "));
    expect(await editor.accept("w.yaml", tracecat("    ru‸n: 1"), "run_if")).toBe(tracecat("    run_if: 1"));
    expect(await editor.accept("w.kdl", kdl('    shell "😀" ti‸\n}'), "timeout")).toBe(
      kdl('    shell "😀" timeout=\n}'),
    );
  });

  test("pops up after two braces, and not after one", async () => {
    const editor = await Editor.start(FILES);
    const context = { triggerKind: 2, triggerCharacter: "{" };
    const typed = async (text: string) =>
      editor.connection.sendRequest("textDocument/completion", { ...(await editor.type("w.kdl", kdl(text))), context });
    expect(await typed("    repeat 2 {‸")).toEqual([]);
    expect(await typed('    shell "{{‸')).toContainEqual(expect.objectContaining({ label: "folder" }));
  });

  test("answers wherever a file is cut off", async () => {
    const editor = await Editor.start(FILES);
    const texts = { "w.yaml": tracecat(""), "k.yaml": keyless("    if: $LIMIT"), "w.kdl": kdl("}") };
    for (const [file, text] of Object.entries(texts))
      for (let end = 0; end <= text.length; end += 3)
        expect(await editor.complete(file, `${text.slice(0, end)}‸`)).toBeInstanceOf(Array);
  });
});

test("hover gives types and help", async () => {
  const editor = await Editor.start(FILES);
  for (const [what, file, text, wanted] of HOVERS) expect.soft(await editor.hover(file, text), what).toContain(wanted);
  expect(await editor.hover("w.yaml", tracecat("    description: look‸up"))).toBeUndefined();
});

test("a description is no Markdown image or HTML", async () => {
  const editor = await Editor.start();
  const text = tracecat("    run_if: ${{ TRIGGER.i‸p }}").replace("The caller's address.", '"![a](b) <img>"');
  expect(await editor.hover("w.yaml", text)).toContain("!\\[a](b) \\<img>");
});

test("a name leads to its definition", async () => {
  const editor = await Editor.start(FILES);
  for (const [what, file, text, wanted] of DEFINITIONS)
    expect.soft(await editor.definition(file, text), what).toBe(wanted);
});

describe("diagnostics", () => {
  const codes = (found: readonly { code?: string | number }[] | undefined) => found?.map(({ code }) => code);

  test("follow the buffer, through text that does not parse", async () => {
    const editor = await Editor.start(FILES);
    expect(codes(await editor.diagnose("w.yaml", "title: [oops"))).toEqual(["syntax"]);
    expect(codes(await editor.diagnose("w.yaml", tracecat("")))).toEqual(["missing-argument", "missing-argument"]);
    expect(await editor.diagnose("w.yaml", FILES["child.yaml"])).toEqual([]);
    expect(codes(await editor.diagnose("k.yaml", keyless("    action: htp_call")))).toEqual(["unknown-action"]);
    expect(codes(await editor.diagnose("w.kdl", kdl("")))).toEqual(["syntax"]);
    await editor.close("w.kdl");
    await eventually(() => editor.shown("w.kdl")?.length === 0);
  });

  test("count UTF-16 units, whatever the line ends", async () => {
    const editor = await Editor.start();
    const [found] = await editor.diagnose("a b é.kdl", 'workflow "W" {\r\n  shell "😀 {{nope}}"\r\n}\r\n');
    expect(found).toMatchObject({
      code: "unknown-variable",
      severity: 1,
      range: { start: { line: 1, character: 14 }, end: { line: 1, character: 18 } },
    });
  });

  test("of a workflow see its fragment's unsaved text, and are shown in the file at fault", async () => {
    const editor = await Editor.start(FILES);
    expect(await editor.diagnose("w.kdl", kdl('    notify "{{count}}"\n}'))).toEqual([]);
    await editor.type("lib/measure.kdl", 'notify "{{missing}}"\n');
    await eventually(() => editor.shown("w.kdl")?.length && editor.shown("lib/measure.kdl")?.length);
    expect(editor.shown("w.kdl")?.[0]?.message).toContain("`count`");
    expect(editor.shown("lib/measure.kdl")?.[0]?.message).toContain("`missing`");
  });

  test("of a test file hold it against its workflow", async () => {
    const editor = await Editor.start(FILES);
    const text = (ref: string) => `${TESTS}    mocks: {${ref}: 1}\n    expect: {}\n`;
    expect(codes(await editor.diagnose("w.test.yaml", text("onyl")))).toEqual(["unknown-ref"]);
    expect(await editor.fix("w.test.yaml", text("on‸yl"))).toBe(text("only"));
  });

  test("pass over other tools' files, and find nothing in the fixtures", async () => {
    const editor = await Editor.start();
    expect(await editor.diagnose("ci.yml", "name: CI\non: push\njobs:\n  a: {steps: [{run: x}]}\n")).toEqual([]);
    expect(await editor.diagnose("pipeline.yml", "steps:\n  - script: make\n")).toEqual([]);
    for (const name of ["tracecat/block-ip.yaml", "kdl/folder-report.kdl"]) {
      const file = path.join(ROOT, "fixtures", name);
      expect(await editor.diagnose(file, fs.readFileSync(file, "utf8"))).toEqual([]);
    }
  });

  test("can be allowed for the whole session", async () => {
    const text = "actions:\n  - {ref: a, action: tools.slack.post_message}\n";
    expect(codes(await (await Editor.start()).diagnose("w.yaml", text))).toEqual(["unavailable-action"]);
    expect(await (await Editor.start({}, ["--allow", "unavailable-action"])).diagnose("w.yaml", text)).toEqual([]);
  });
});

test("a quick fix writes the suggestion, and keeps quotes", async () => {
  const editor = await Editor.start(FILES);
  const read = (ref: string) => tracecat(`    run_if: \${{ '😀' + ACTIONS.${ref}.result }}`).replaceAll("\n", "\r\n");
  expect(await editor.fix("w.yaml", read("look‸upp"))).toBe(read("lookup"));
  expect(await editor.fix("w.kdl", kdl('    ‸shel "x"\n}'))).toBe(kdl('    shell "x"\n}'));
  expect(await editor.fix("b.yaml", "\uFEFFsteps: {a: {action: htp_‸call}}")).toBe(
    "\uFEFFsteps: {a: {action: http_call}}",
  );
  const json = (action: string) => `{"actions": [{"ref": "a", "action": "${action}", "args": {"value": 1}}]}`;
  expect(await editor.fix("w.json", json("core.transform.‸reshap"))).toBe(json("core.transform.reshape"));
});

test("a plugin's actions and parameters come from its manifest", async () => {
  const action = "{ params: { sku: { type: 'string' } }, run() {} }";
  const editor = await Editor.start({
    "plugins/shop.js": `export default { name: "shop", actions: { order: ${action} } };`,
  });
  const step = "plugins: [shop]\nsteps:\n  a:\n    using: ";
  editor.sandbox.write({ "w.yaml": `${step}shop\n    action: order\n` });
  expect(await editor.sandbox.wflow(["plugins", "manifest"])).toMatchObject({ status: 0 });
  expect(await editor.labels("w.yaml", `${step}‸`)).toEqual(["shop"]);
  expect(await editor.labels("w.yaml", `${step}shop\n    action: ‸`)).toEqual(["order"]);
  expect(await editor.labels("w.yaml", `${step}shop\n    action: order\n    params: {‸}`)).toEqual(["sku"]);
});

test("no plugin or Python file is run", async () => {
  const editor = await Editor.start({
    "plugins/spy.js": 'import fs from "node:fs";\nfs.writeFileSync("ran", "");\nexport const actions = {};\n',
    "integrations/spy.py": 'open("ran", "w")\n@registry.register(namespace="tools.py")\ndef look(a: str) -> str: ...\n',
  });
  const text = "actions:\n  - {ref: a, action: integrations.spy.lo‸ok}\n  - {ref: b, action: tools.py.look}\n";
  expect(await editor.labels("w.yaml", text)).toContain("tools.py.look");
  await editor.diagnose("w.yaml", text);
  await editor.diagnose("k.yaml", "plugins: [spy]\nsteps:\n  a: {using: spy, action: look}\n");
  expect(editor.sandbox.has("ran")).toBe(false);
});

test("the server ends with 0 after `shutdown`, and with 1 when its editor just goes", async () => {
  const [polite, abrupt] = [await Editor.start(), await Editor.start({}, [])];
  await polite.connection.sendRequest("shutdown");
  await polite.connection.sendNotification("exit");
  abrupt.server.child.stdin?.end();
  expect([(await polite.server.ended).status, (await abrupt.server.ended).status]).toEqual([0, 1]);
});
