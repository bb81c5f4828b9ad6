import { type Expression, literal, operation } from "../../model/expression.ts";
import type { Guard, GuardTest } from "../../model/step.ts";
import { t } from "../../model/type.ts";
import type { Span } from "../../source/source.ts";
import { Keys } from "../yaml/keys.ts";
import type { YamlMap, YamlNode } from "../yaml/tree.ts";
import { type Reader, readSetting } from "./reader.ts";
import { COMPARISON, CONDITION, MISSPELT_CONDITIONS } from "./shapes.ts";
import { combine, OPERATORS, ORDERING_LEVEL } from "./terms.ts";

const WHEN = t.enum("success", "failure", "always");
const OPERATOR = t.enum(
  ...[...OPERATORS].flatMap(([spelling, { level }]) => (level <= ORDERING_LEVEL ? spelling : [])),
);

/** The guard among the keys of a trigger, block, path or step; undefined when it has none. */
export function readGuard(holder: YamlNode | undefined, reader: Reader): Guard | undefined {
  if (holder?.kind !== "map") return undefined;
  // An `if` that is left empty is a fault, and must not read as one that is absent.
  const inline = holder.entries.get("if")?.value;
  const tests: GuardTest[] = [
    ...(inline ? [reader.templates.condition(inline, "if")] : []),
    ...entriesOf(holder, reader).map((entry) => readEntry(entry, reader)),
  ];
  return tests.length > 0 ? tests : undefined;
}

function entriesOf({ entries }: YamlMap, { diagnostics }: Reader): readonly YamlNode[] {
  const [right, wrong] = [entries.get("conditions"), entries.get(MISSPELT_CONDITIONS)];
  if (wrong && right) {
    const later = wrong.key.span.start > right.key.span.start ? wrong : right;
    diagnostics.report(
      "duplicate-key",
      later.key.span,
      `\`${MISSPELT_CONDITIONS}\` is \`conditions\`, which is given twice`,
    );
  } else if (wrong) {
    const message = `\`${MISSPELT_CONDITIONS}\` is read as \`conditions\``;
    diagnostics.report("misspelt-key", wrong.key.span, message, { replacement: "conditions" });
    if (wrong.value.kind !== "list") diagnostics.report("bad-value", wrong.value.span, "`conditions` must be a list");
  }
  const list = (right ?? wrong)?.value;
  return list?.kind === "list" ? list.items : [];
}

function readEntry(node: YamlNode, reader: Reader): GuardTest {
  const { diagnostics, templates } = reader;
  const { span } = node;
  const keys = new Keys(node, CONDITION, diagnostics);
  const when = readSetting("when", keys.node("when"), WHEN, reader);
  const written = node.kind === "map" ? node.entries.get("if") : undefined;
  if (!written) {
    const isReported = node.kind !== "map" || keys.node("when") || node.entries.keys().some((key) => key !== "when");
    if (!isReported) diagnostics.report("missing-key", span, `${CONDITION.noun} needs \`if\`, \`when\` or both`);
    return when ?? { kind: "invalid", span };
  }
  const { key, value } = written;
  const test = value.kind === "map" ? readComparison(value, key.span, reader) : templates.condition(value, "if");
  // It stays in the tree to be checked, though it is never evaluated.
  if (when === "always") return { kind: "or", left: literal(true, span), right: test, span };
  return when === "failure" ? operation("!", [test], span) : test;
}

function readComparison(node: YamlMap, holder: Span, reader: Reader): Expression {
  const { diagnostics, templates } = reader;
  const keys = new Keys(node, COMPARISON, diagnostics, holder);
  const invalid: Expression = { kind: "invalid", span: node.span };
  const [expression, value] = [keys.node("expression"), node.entries.get("value")?.value];
  const left = expression ? templates.condition(expression, "expression") : invalid;
  if (node.entries.has("operator") !== (value !== undefined)) {
    const message = value ? "`value` needs `operator`" : "`operator` needs `value`";
    diagnostics.report("missing-key", holder, message);
  } else if (value && !keys.node("operator")) {
    diagnostics.report(
      "bad-value",
      node.entries.get("operator")?.key.span ?? node.span,
      "`operator` names no operator",
    );
  }
  const operator = readSetting("operator", keys.node("operator"), OPERATOR, reader);
  if (!value) return left;
  return combine(operator ?? "&&", operator ? left : invalid, templates.value(value), node.span);
}
