import * as fc from "fast-check";
import { expect, test } from "vitest";
import { describeType } from "../../src/model/type.ts";
import { ModuleOutline } from "../../src/parser/python-module/outline.ts";
import { readRegistrations } from "../../src/parser/python-module/registrations.ts";
import { Source } from "../../src/source/source.ts";
import { lines } from "./calling.ts";

const PRELUDE = lines(
  "import typing as t",
  "from datetime import datetime as moment",
  "from tracecat_registry import (registry as reg, RegistrySecret)",
  "Ids = list[int]",
  "Name: TypeAlias = 'str | None'",
  "type Speed = Literal['slow', 'fast']",
  "Json = dict[str, 'Json'] | str",
  "SPACE = 'tools.' \"yard\"",
);

const read = (...code: string[]) => readRegistrations(new Source("m.py", PRELUDE + lines(...code)), "m");
const parameterOf = (written: string) =>
  read("@reg.register(description='d')", `def f(${written}): ...`)[0]?.parameters[0];

test.each([
  ["str", "str"],
  ["list[str] | str | int | None", "list[str] | str | int | None"],
  ["t.Optional[t.List[float]]", "list[float] | None"],
  ["Union[bool, Dict[str, Ids]]", "bool | dict[str, list[int]]"],
  ["list", "list"],
  ["'Name'", "str | None"],
  ["Speed", 'enum["slow", "fast"]'],
  ["Literal[1, 2]", "int"],
  ["moment", "datetime"],
  ["Annotated[int, Doc('x')]", "int"],
  ["(\n  int  # a count\n  | None\n)", "int | None"],
  ["Parcel | None", "Any"],
  ["list[T]", "list"],
  ["tuple[int, ...]", "Any"],
])("the annotation %j is %s", (annotation, type) => {
  expect(describeType(parameterOf(`x: ${annotation}`)?.type ?? expect.unreachable())).toBe(type);
});

test.each([
  ["x: Annotated[str, Doc('One. ' \"Two\\n\")]", { help: "One. Two\n", default: undefined }],
  ["x: Annotated[str, Field(..., description='''a, b''')] = 'c'", { help: "a, b", default: { value: "c" } }],
  ["*, x=-1_000", { default: { value: -1000 } }],
  ["x=None", { default: { value: null } }],
  ["x=max(1, 2)", { default: { value: undefined, written: "max(1, 2)" } }],
  ["x: Literal[1, 2] | None", { choices: [1, 2, null] }],
])("the parameter %j", (written, expected) => {
  expect(parameterOf(written)).toMatchObject({ name: "x", ...expected });
});

test("names and secrets come from literals and the names bound to them", () => {
  const found = read(
    "key = RegistrySecret(name='k', keys=['A'], optional=True)",
    "@other",
    "@reg.register(namespace=SPACE, description=f'{SPACE}', secrets=[key, 'bare'], version=3)",
    "async def a(): ...",
    "@reg.register(description='d', secrets=elsewhere)",
    "def b(): ...",
    "def helper(): ...",
  );
  expect(found).toMatchObject([
    {
      name: "tools.yard.a",
      aliases: [],
      secrets: [{ name: "k", keys: ["A"], optional: true }, { name: "bare" }],
      fault: undefined,
    },
    { name: "integrations.m.b", aliases: ["m.b", "core.b"], secrets: undefined },
  ]);
});

test("only functions at the top level count, whatever strings and comments hold", () => {
  const text = lines(
    '"""',
    "def in_text(): (",
    '"""',
    "# def commented(): [",
    "x = '\\'(' \\",
    "  'def'",
    "class C:",
    "    def method(self): ...",
    "def real():",
    "    def inner(): ...",
  );
  expect([...new ModuleOutline(text).functions.keys()]).toEqual(["real"]);
});

test("no text is refused", async () => {
  const pieces = [
    "def f",
    "(",
    ")",
    "[",
    "]",
    "'",
    '"""',
    "\n",
    "@reg.register(",
    "x:",
    "=",
    "|",
    ",",
    "Json",
    "secrets=",
    "1",
    "\\",
  ];
  await fc.assert(
    fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 40, size: "max" }), (all) =>
      Array.isArray(read(all.join(""))),
    ),
  );
});
