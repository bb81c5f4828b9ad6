import * as fc from "fast-check";
import { expect, test } from "vitest";
import { TRACECAT_TYPE_RULES } from "../../src/checker/tracecat/type-rules.ts";
import { Inference } from "../../src/checker/types/infer.ts";
import { createHost } from "../../src/host/host.ts";
import { typeOfValue } from "../../src/model/type-algebra.ts";
import { describeType, hasType } from "../../src/model/type.ts";
import { TemplateReader } from "../../src/parser/tracecat/templates.ts";
import { RealEffects } from "../../src/runtime/effects/real.ts";
import { evaluateAlone } from "../../src/runtime/evaluate.ts";
import { Diagnostics } from "../../src/source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../src/source/errors.ts";
import { MappedText } from "../../src/source/mapped-text.ts";
import { TRACECAT } from "../../src/stdlib/tracecat/language.ts";

const PAYLOAD = { n: 2, s: "1", rows: [{ id: 1, tags: ["a"] }, { id: "b" }], none: null };
const effects = new RealEffects(createHost());

/** What the checker says of an expression, and what running it does. `VARS` is set, but its type is not known. */
function judge(text: string) {
  const diagnostics = new Diagnostics();
  const expression = new TemplateReader(diagnostics).bare(MappedText.standalone(text, "expression"));
  expect(diagnostics.list(), text).toEqual([]);
  const inference = new Inference(
    TRACECAT,
    TRACECAT_TYPE_RULES,
    ({ root, path }) => (root === "payload" ? { type: typeOfValue(PAYLOAD), rest: path } : undefined),
    diagnostics,
  );
  const type = inference.typeOf(expression);
  const roots = new Map([
    ["payload", PAYLOAD],
    ["variables", PAYLOAD],
  ] as const);
  const value = tryOrFailure(() => evaluateAlone(expression, TRACECAT, roots, effects));
  return { type, value, isRefused: diagnostics.list().some(({ code }) => code === "type-error") };
}

/** A type error really fails, and a value that does come out has the type that was inferred. */
function expectSound(text: string): boolean {
  const { type, value, isRefused } = judge(text);
  if (value instanceof Failure) return isRefused;
  expect(isRefused, `${text} works, but is refused`).toBe(false);
  expect(hasType(value, type), `${text} is not ${describeType(type)}`).toBe(true);
  return false;
}

// oxfmt-ignore
const ONE_OF_EACH_KIND = [
  "None", "True", "1", "1.5", "'1'", "[1, 1]", "{'1': 1}",
  "FN.datetime(2030, 1, 2)", "FN.today()", "FN.parse_time('1:2')", "FN.hours(1)",
];
const OPERATORS = ["+", "-", "*", "/", "%", "<", "<=", ">", ">=", "==", "!=", "in", "not in", "is", "is not"];
const FUNCTIONS = [...TRACECAT.functions.keys()].flatMap((name) => {
  const { params = [], rest } = TRACECAT.functions.get(name) ?? {};
  const least = params.filter((each) => each.default === undefined).length;
  return { name, least, most: params.length + (rest ? 2 : 0) };
});

test("an operator is refused for exactly the kinds that it fails on", () => {
  const texts = ONE_OF_EACH_KIND.flatMap((a) => [
    ...["-", "+", "not ", "int", "float", "str", "bool"].map((operator) => `${operator}(${a})`),
    ...ONE_OF_EACH_KIND.flatMap((b) =>
      OPERATORS.map((operator) => `${operator === "%" && a === "'1'" ? "'%s'" : a} ${operator} ${b}`),
    ),
  ]);
  expect(texts.filter((text) => expectSound(text) !== judge(text).value instanceof Failure)).toEqual([]);
});

test("no function is refused for one or two arguments that it takes", () => {
  const values = [...ONE_OF_EACH_KIND, "['a']", "[{'a': 1}]", "'2030-01-02T03:04:05'", "'UTC'"];
  const lists = [[], ...values.map((a) => [a]), ...values.flatMap((a) => values.map((b) => [a, b]))];
  const calls = FUNCTIONS.flatMap(({ name, least, most }) =>
    lists.filter(({ length }) => length >= least && length <= most).map((args) => `FN.${name}(${args.join(", ")})`),
  );
  expect(calls.filter(expectSound).length).toBeGreaterThan(calls.length / 2);
});

const PATHS = [
  "n",
  "s",
  "none",
  "rows",
  "rows[0]",
  "rows[5].id",
  "rows[*].id",
  "rows[1].tags",
  "rows[?(@.tags)].tags[0]",
  "rows[:1]",
  "s[*]",
];
const leaf = fc.constantFrom(
  ...ONE_OF_EACH_KIND,
  "0",
  "'a'",
  "['a']",
  "VARS.n",
  "VARS.s",
  "VARS.rows",
  ...PATHS.map((path) => `TRIGGER.${path}`),
);

/** Every part of these is evaluated, so a fault anywhere in one fails it. */
const { eager } = fc.letrec<{ eager: string }>((tie) => {
  const part = tie("eager");
  const call = fc
    .constantFrom(...FUNCTIONS)
    .chain(({ name, least, most }) =>
      fc
        .tuple(fc.array(part, { minLength: least, maxLength: most }), fc.constantFrom("", "", ".map"))
        .map(([args, suffix]) => `FN.${name}${suffix}(${args.join(", ")})`),
    );
  return {
    eager: fc.oneof(
      { maxDepth: 3 },
      { arbitrary: leaf, weight: 3 },
      fc.tuple(part, fc.constantFrom(...OPERATORS), part).map(([a, operator, b]) => `(${a} ${operator} ${b})`),
      fc.tuple(fc.constantFrom("-", "int", "str"), part).map(([operator, a]) => `${operator}(${a})`),
      fc.tuple(part, part).map(([a, b]) => `(${a})[${b}]`),
      fc.tuple(part, part).map(([a, b]) => `[${a}, ${b}]`),
      fc
        .tuple(part, fc.constantFrom("||", "&&", "if VARS.n else"), leaf)
        .map(([a, operator, b]) => `(${a} ${operator} ${b})`),
      call,
    ),
  };
});

/** A list of the wrong items is refused even though, when it is empty, nothing fails. */
function mayHoldEmptyList(text: string): boolean {
  return /\* 0|0 \*|difference|intersection|range|extract_|compact|drop_nulls|zip|product|TRIGGER\.none|FN\.mul/.test(
    text,
  );
}

test("an expression that the checker calls a type error really fails", async () => {
  let refused = 0;
  const property = fc.property(
    eager.filter((text) => !mayHoldEmptyList(text)),
    (text) => void (refused += Number(expectSound(text))),
  );
  await fc.assert(property, { numRuns: 3000 });
  expect(refused).toBeGreaterThan(300);
});

test("an expression built to be well typed is accepted, works, and has its type", async () => {
  const typed = fc.letrec<Record<"int" | "str" | "bool" | "list[str]", string>>((tie) => {
    const either = (leaves: string[], ...forms: string[]) =>
      fc.oneof(
        { maxDepth: 3 },
        fc.constantFrom(...leaves),
        ...forms.map((form) => {
          const holes = form.split(/<(int|str|bool|list\[str\])>/);
          const parts = holes.map((piece, index) => (index % 2 ? tie(piece) : fc.constant(piece)));
          return fc.tuple(...parts).map((pieces) => `(${pieces.join("")})`);
        }),
      );
    return {
      int: either(
        ["1", "TRIGGER.n"],
        "<int> + <int>",
        "<int> - <bool>",
        "FN.length(<list[str]>)",
        "<int> if <bool> else <int>",
      ),
      str: either(["'a'", "TRIGGER.s"], "<str> + <str>", "str(<int>)", "FN.join(<list[str]>, <str>)", "<str> || <str>"),
      bool: either(["True"], "<int> < <int>", "<str> in <list[str]>", "not <str>", "FN.startswith(<str>, <str>)"),
      "list[str]": either(
        ["['a']"],
        "[<str>]",
        "<list[str]> + <list[str]>",
        "FN.uppercase.map(<list[str]>)",
        "FN.unique(<str>)",
      ),
    };
  });
  for (const [name, arbitrary] of Object.entries(typed)) {
    const property = fc.property(arbitrary, (text) => {
      const { type, value, isRefused } = judge(text);
      expect([isRefused, value instanceof Failure, describeType(type)]).toEqual([false, false, name]);
    });
    await fc.assert(property, { numRuns: 100 });
  }
});
