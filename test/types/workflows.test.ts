import { describe, expect, test } from "vitest";
import { GraphIndex } from "../../src/checker/graph-index.ts";
import { ScopeIndex } from "../../src/checker/graph-scopes.ts";
import { WorkflowTypes } from "../../src/checker/tracecat/types.ts";
import { describeType } from "../../src/model/type.ts";
import { faultsIn, loadText } from "../support/in-memory.ts";
import { Sandbox } from "../support/sandbox.ts";

const EXPECTS = `
entrypoint:
  expects:
    host: {type: str}
    port: {type: int, default: 80}
    note: {type: str, default: null}
    id: {type: "int | str"}
    at: {type: datetime}
    ports: {type: "list[int]"}
    tags: {type: dict}
    counts: {type: "dict[int, int]"}
    level: {type: 'enum["low", "high"]'}
    extra: {type: Any}
`;

/** `@(x)` stands for a template. */
function step(ref: string, action: string, args: string, keys = ""): string {
  const line = `  - {ref: ${ref}, action: core.${action}, args: {${args}}, ${keys}}\n`;
  return line.replaceAll(/@\((.*?)\)@/g, (_, code) => `"\${{ ${code} }}"`);
}
const reshape = (ref: string, value: string, keys?: string) => step(ref, "transform.reshape", `value: ${value}`, keys);

const fileOf = (...steps: string[]) => ({ "w.yaml": `${EXPECTS}actions:\n${steps.join("")}` });
const faultsOf = (...steps: string[]) => faultsIn(fileOf(...steps)).map((fault) => fault.replace(/^\d+ /, ""));

const USER = reshape("user", "{name: kim, age: 30, roles: [{id: 1}, {id: 2, admin: true}], since: @(FN.now())@}");
const using = (expression: string) => [USER, reshape("use", `@(${expression})@`, "depends_on: [user]")];

function resultOf(ref: string, ...steps: string[]): string {
  const { program } = loadText(fileOf(...steps));
  if (!program) throw new Error("the file does not load");
  const scopes = new ScopeIndex(GraphIndex.of(program.workflow), program.language);
  return describeType(new WorkflowTypes(program, scopes, {}).resultOf(ref));
}

test.each([
  ["TRIGGER.port / 2", "float"],
  ["TRIGGER.note", "str | None"],
  ["TRIGGER.note || 1", "str | int"],
  ["TRIGGER.id + 1", "int"],
  ["TRIGGER.at", "str"],
  ["TRIGGER.ports[0]", "int | None"],
  ["(TRIGGER.ports)[0]", "int"],
  ["TRIGGER.ports + ['a']", "list[int | str]"],
  ["TRIGGER.ports[1:]", "Any"],
  ["FN.to_keys(TRIGGER.counts)", "list[str]"],
  ["'a' + TRIGGER.extra", "str"],
  ["FN.length.map(['a'])", "list[int]"],
  ["FN.now() - FN.days(1)", "str"],
  ["ACTIONS.user.result.roles[*].id", "list[int]"],
  ["ACTIONS.user.result.roles[?(@.admin)].admin", "list[bool]"],
  ["(ACTIONS.user.result)['age']", "int"],
  ["ACTIONS.user.error", "Any"],
])("%s is %s", (expression, type) => {
  expect(faultsOf(...using(expression))).toEqual([]);
  expect(resultOf("use", ...using(expression))).toBe(type);
});

test.each([
  "TRIGGER.tags.any.depth + 1",
  "TRIGGER.extra - 'a'",
  "VARS.a.b + ENV.c + SECRETS.d.E",
  "TRIGGER.note + 'a'",
  "FN.uppercase(TRIGGER.id)",
  "FN.uppercase(TRIGGER.level) + TRIGGER.level",
  "FN.to_datetime(TRIGGER.at) + FN.hours(TRIGGER.port)",
  "FN.uppercase(ACTIONS.user.result.since)",
  "FN.uppercase.map(TRIGGER.host)",
  "FN.join([], ',')",
  "FN.lookup(ACTIONS.user.result, 'email')",
  "ACTIONS.user.result..email",
  "ACTIONS.user.result.roles[0].admin",
  "TRIGGER.host == 1",
  "int('a') / 0",
])("%s raises nothing", (expression) => expect(faultsOf(...using(expression))).toEqual([]));

test.each([
  ["TRIGGER.host + 1", "type-error: TRIGGER.host + 1"],
  ["(TRIGGER.host + 1) * None + 2", "type-error: TRIGGER.host + 1"],
  ["TRIGGER.note < 1", "type-error: TRIGGER.note < 1"],
  ["FN.uppercase(TRIGGER.port)", "type-error: TRIGGER.port"],
  ["FN.uppercase.map(TRIGGER.ports)", "type-error: TRIGGER.ports"],
  ["FN.join(TRIGGER.ports, ',')", "type-error: TRIGGER.ports"],
  ["FN.add(TRIGGER.at, FN.days(1))", "type-error: FN.add(TRIGGER.at, FN.days(1))"],
  ["FN.length(TRIGGER.extra) + 'a'", "type-error: FN.length(TRIGGER.extra) + 'a'"],
  ["1 in TRIGGER.host", "type-error: 1 in TRIGGER.host"],
  ["TRIGGER.ports -> int", "type-error: TRIGGER.ports -> int"],
  ["-TRIGGER.level", "type-error: -TRIGGER.level"],
  ["TRIGGER.hots.length + 1", "missing-field: hots"],
  ["ACTIONS.user.result.roles[*].name", "missing-field: name"],
  ["'a' || ACTIONS.user.result.email", "missing-field: email"],
  ["(ACTIONS.user.result)['email'] || 1", "missing-field: 'email'"],
  ["TRIGGER.note || ACTIONS.user.result.email || 'a'", "always-null: email"],
  ["ACTIONS.user.result.email is not None", "always-null: email"],
  ["FN.is_null(TRIGGER.email)", "always-null: email"],
  ["ACTIONS.user.result.roles.id", "always-null: id"],
  ["FN.nope(1) + None", "unknown-function: nope"],
  ["FN.uppercase(1, 2) + 1", "argument-count: uppercase"],
])("%s has one fault", (expression, fault) => expect(faultsOf(...using(expression))).toEqual([fault]));

describe("arguments", () => {
  test.each([
    ["transform.drop_nulls", "items: @(TRIGGER.host)@", ["type-error: TRIGGER.host"]],
    ["transform.drop_nulls", "items: 1", ["bad-value: 1"]],
    ["transform.scatter", "collection: @(TRIGGER.tags)@", ["type-error: TRIGGER.tags"]],
    ["transform.scatter", "collection: @(TRIGGER.note)@, interval: @(TRIGGER.port)@", []],
    ["require", "conditions: @(TRIGGER.ports)@", ["type-error: TRIGGER.ports"]],
    ["require", "conditions: [false, @(TRIGGER.host)@]", []],
    ["http_request", "url: @(TRIGGER.port)@, method: @(TRIGGER.host)@", ["type-error: TRIGGER.port"]],
    ["http_request", "url: 'https://a.example', method: GET, timeout: @(TRIGGER.host)@, content: @(TRIGGER.note)@", []],
  ])("%s {%s}", (action, args, faults) => expect(faultsOf(step("only", action, args))).toEqual(faults));
});

describe("between actions", () => {
  test("a loop variable has the item's type, and the result is a list", () => {
    const each = (value: string, source: string) =>
      reshape("each", `@(${value})@`, `for_each: @(for var.a.b in ${source})@`);
    expect(resultOf("each", each("var.a.b * 1.5", "TRIGGER.ports"))).toBe("list[float]");
    expect(resultOf("each", each("var.a.b", "TRIGGER.tags"))).toBe("list[str]");
    expect(faultsOf(each("var.a.b + 'a'", "TRIGGER.port"))).toEqual(["type-error: TRIGGER.port"]);
  });

  const scatter = step("each", "transform.scatter", "collection: @(TRIGGER.ports)@");
  const gather = (items: string) => step("all", "transform.gather", `items: @(${items})@`, "depends_on: [each]");

  test("a scatter gives the item, and a gather a list of anything", () => {
    expect(faultsOf(scatter, gather("ACTIONS.each.result + 'a'"))).toEqual(["type-error: ACTIONS.each.result + 'a'"]);
    expect(resultOf("all", scatter, gather("ACTIONS.each.result"))).toBe("list");
  });

  test("a read that another rule refuses has no type", () => {
    const outside = reshape("after", "@(ACTIONS.each.result + 'a')@", "depends_on: [all]");
    expect(faultsOf(scatter, gather("1"), outside)).toHaveLength(1);
    expect(faultsOf(USER, reshape("use", "@(ACTIONS.user.result.email)@"))).toEqual(["not-upstream: user"]);
  });

  test("an earlier pass is unknown, and a loop's own results are not", () => {
    const faults = faultsOf(
      step("start", "loop.start", ""),
      reshape("first", "@(ACTIONS.second.result.any + ACTIONS.first.result.any)@", "depends_on: [start]"),
      reshape("second", "{n: 1}", "depends_on: [first]"),
      step("end", "loop.end", "condition: @(ACTIONS.start.result.iterations < 3)@", "depends_on: [second]"),
    );
    expect(faults).toEqual(["missing-field: iterations"]);
  });

  test("conditions are checked, and `retry_until` knows the new result", () => {
    const keys = "run_if: @(TRIGGER.port > 'a')@, retry_policy: {retry_until: @(ACTIONS.only.result.dnoe)@}";
    expect(faultsOf(reshape("only", "{done: true}", keys))).toEqual([
      "type-error: TRIGGER.port > 'a'",
      "missing-field: dnoe",
    ]);
  });

  test("`wait_until` takes text or a datetime", () => {
    expect(faultsOf(reshape("only", "1", "wait_until: @(FN.utcnow() + FN.hours(1))@"))).toEqual([]);
    expect(faultsOf(reshape("only", "1", "wait_until: @(TRIGGER.port)@"))).toEqual(["type-error: TRIGGER.port"]);
  });

  test("other actions' results are unknown", () => {
    const fetch = step("user", "http_request", "url: 'https://a.example', method: GET");
    expect(faultsOf(fetch, reshape("use", "@(ACTIONS.user.result.body + 1)@", "depends_on: [user]"))).toEqual([]);
  });

  const chain = (value: string) =>
    Array.from({ length: 5000 }, (_, index) =>
      index === 0
        ? reshape("s0", "1")
        : reshape(
            `s${index}`,
            value.replaceAll("_", `@(ACTIONS.s${index - 1}.result)@`),
            `depends_on: [s${index - 1}]`,
          ),
    ).reverse();

  test("a type is carried down a long chain written backwards", () => {
    const last = reshape("last", "@(FN.uppercase(ACTIONS.s4999.result))@", "depends_on: [s4999]");
    expect(faultsOf(last, ...chain("_"))).toEqual(["type-error: ACTIONS.s4999.result"]);
  });

  test("a type that doubles at each step does no harm", () => expect(faultsOf(...chain("[_, {a: _}]"))).toEqual([]));
});

test("a misspelt field gets the nearest name, stops a run, and can be allowed", async () => {
  const sandbox = new Sandbox({ "w.yaml": `actions:\n${using("ACTIONS.user.result.nme").join("")}` });
  const refused = await sandbox.wflow(["run", "w.yaml"]);
  expect(refused.status).toBe(1);
  expect(refused.stderr).toContain("`ACTIONS.user.result` has no field `nme`");
  expect(refused.stderr).toContain("did you mean `name`?");
  expect(await sandbox.wflow(["run", "w.yaml", "--allow", "missing-field"])).toMatchObject({ status: 0 });
});
