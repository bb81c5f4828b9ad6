import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { Ajv, type ValidateFunction } from "ajv";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { loadFoundFile } from "../../src/loader/load.ts";
import { isTestFileName } from "../../src/parser/test-file/shapes.ts";
import { diskFiles } from "../../src/source/files.ts";
import { ROOT, Sandbox, WFLOW } from "../support/sandbox.ts";

const validators = new Map<string, ValidateFunction>();

/** Ajv also holds the schema itself against draft 7, and refuses a keyword that it does not know. */
function faultsOf(dialect: string, text: string): string[] {
  const validate = validators.getOrInsertComputed(dialect, () => {
    const schema = JSON.parse(execFileSync(WFLOW, ["schema", dialect], { encoding: "utf8" }));
    return new Ajv({ strictTypes: false }).compile(schema);
  });
  validate(parse(text));
  return (validate.errors ?? []).map(({ instancePath, message }) => `${instancePath} ${message}`);
}

function dialectOf(file: string): string | undefined {
  if (isTestFileName(file)) return "test";
  const loaded = loadFoundFile(file, { files: diskFiles, overrides: new Map(), allowed: new Set() });
  return loaded?.part ? "tracecat" : loaded?.program?.language.name;
}

test("every fixture is valid", () => {
  const files = fs.globSync(path.join(ROOT, "fixtures/**/*.{yaml,yml}"));
  const checked = files.flatMap((file) => {
    const dialect = dialectOf(file);
    return dialect ? { file, faults: faultsOf(dialect, fs.readFileSync(file, "utf8")) } : [];
  });
  expect(checked.length).toBeGreaterThan(8);
  expect(checked.filter(({ faults }) => faults.length > 0)).toEqual([]);
});

const action = (rest: string) => `actions: [{ref: a, action: core.http_request, ${rest}}]`;
const request = (rest: string) => action(`args: {url: "https://a.example", method: GET, ${rest}}`);
const step = (keys: string) => `steps: {a: {${keys}}}`;
const call = (rest: string) => step(`action: http_call, params: {url: "https://a.example", ${rest}}`);
const tests = (keys: string) => `{workflow: w.yaml, tests: [{name: a, ${keys}}]}`;

test.for([
  ["tracecat", request('timeout: "${{ 1 + 1 }}"')],
  ["tracecat", request('timeout: "5"')],
  ["tracecat", `{version: 1, layout: {}, definition: {title: null, ${request("headers: null")}}}`],
  ["tracecat", "actions: [{ref: 1, action: tools.own.thing, args: {any: 1}}]"],
  ["keyless", `{variables: {M: {value: {}}}, ${call("headers: $M")}}`],
  ["keyless", call("extract: {a: body}")],
  ["keyless", "resources: {w: {mnemonic: $M, index: $N}, key: $KEY, desk: {any: 1}}"],
  ["keyless", step("type: condition, if: true, params: {free: 1}")],
  ["keyless", step("using: mine, action: own, params: {any: 1}")],
  ["test", tests("mocks: {a: 1}, expect: {}")],
] as const)("%s accepts %s", ([dialect, text]) => {
  expect(faultsOf(dialect, text)).toEqual([]);
});

test.for([
  ["tracecat", "title: T", "'actions'"],
  ["tracecat", "[1]", "must be object"],
  ["tracecat", "actions: [{action: tools.a.b}]", "'ref'"],
  ["tracecat", "actions: [lookup]", "/actions/0 must be object"],
  ["tracecat", action("args: {method: GET}"), "'url'"],
  ["tracecat", action("description: none"), "'args'"],
  ["tracecat", action("args: {url: a, method: FETCH}"), "/args/method"],
  ["tracecat", request("timeout: soon"), "/args/timeout"],
  ["tracecat", request("heders: {}"), "additional"],
  ["tracecat", "actions: [{ref: a, action: tools.a.b, retry_policy: {max_attempts: -1}}]", ">= 0"],
  ["tracecat", `{triggers: [{type: schedule, args: {corn: x}}], ${request("")}}`, "/triggers/0/args"],
  ["tracecat", "{type: action, definition: {name: a}}", "'namespace'"],
  ["keyless", step("action: htp_call"), "/steps/a/action"],
  ["keyless", step("action: http_call, params: {}"), "'url'"],
  ["keyless", step("waitType: waitFor, params: {interval: day, vlue: 1}"), "additional"],
  ["keyless", "resources: {t: {type: token}}", "'address'"],
  ["keyless", "resources: {base: {rpc: public, confirmation: 2}}", "/resources/base"],
  ["keyless", "blocks: {b: {paths: {p: {if: true}}}}", "'steps'"],
  ["keyless", `{trigger: {type: time, params: {cron: x}}, ${call("")}}`, "/trigger/params"],
  ["test", "workflow: w.yaml", "'tests'"],
  ["test", tests("expect: {steps: {a: {status: done}}}"), "/steps/a/status"],
] as const)("%s refuses %s", ([dialect, text, fault]) => {
  expect(faultsOf(dialect, text).join("\n")).toContain(fault);
});

test("KDL has none, and the error names those that do", async () => {
  const { status, stderr } = await new Sandbox().wflow(["schema", "kdl"]);
  expect(status).toBe(1);
  expect(stderr).toContain("tracecat, keyless, test");
});
