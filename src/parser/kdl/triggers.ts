import { DEFAULT_WEBHOOK, type Trigger, type WindowGate } from "../../model/trigger.ts";
import { t } from "../../model/type.ts";
import type { Diagnostics } from "../../source/diagnostics.ts";
import { lineOf, type Name } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import { listNames } from "../../source/wording.ts";
import { readSchedule } from "../schedule.ts";
import { chordText, lintChord, parseChord } from "./chord.ts";
import { bindNode, boundName, oneText, type Signature } from "./signature.ts";
import type { KdlNode } from "./tree.ts";

export const TRIGGERS: ReadonlyMap<string, Signature> = new Map([
  ["chord", oneText("chord", "A global hotkey, such as `super+alt+f`.")],
  ["hotstring", oneText("text", "Text that starts the workflow when it is typed.")],
  ["webhook", { params: {} }],
  ["schedule", oneText("text", "A cron expression.")],
]);

export const GATE: Signature = {
  params: {
    "window-class": { type: t.str, default: null, help: "Part of the focused window's class." },
    "window-title": { type: t.str, default: null, help: "Part of the focused window's title." },
  },
};

export function readTriggers(blocks: readonly KdlNode[], diagnostics: Diagnostics): Trigger[] {
  const triggers = blocks.flatMap((block) => readBlock(block, diagnostics) ?? []);
  for (const kind of ["chord", "webhook"]) {
    const [first, ...others] = triggers.filter((trigger) => trigger.kind === kind);
    for (const { span } of others) {
      const hint = first && `the first is on line ${lineOf(first.span)}`;
      diagnostics.report("duplicate-key", span, `a workflow has at most one \`${kind}\``, { hint });
    }
  }
  return triggers;
}

function readBlock(block: KdlNode, diagnostics: Diagnostics): Trigger | undefined {
  bindNode(block, { params: {}, block: true }, diagnostics);
  const children = block.children ?? [];
  const gates = children.filter(({ name }) => name.text === "when");
  const [node, ...surplus] = children.filter(({ name }) => TRIGGERS.has(name.text));
  const unknown = children.filter(({ name }) => name.text !== "when" && !TRIGGERS.has(name.text));
  const wanted = `exactly one of ${listNames(TRIGGERS.keys(), "or")}`;
  for (const { name } of unknown) {
    const advice = suggest(name.text, [...TRIGGERS.keys(), "when"]);
    diagnostics.report("unknown-trigger", name.span, `no trigger is named \`${name.text}\``, advice);
  }
  for (const { name } of surplus) {
    diagnostics.report("conflict", name.span, `a \`trigger\` block holds ${wanted}`, {
      hint: "give each its own block",
    });
  }
  if (node) return readTrigger(node, gates, diagnostics);
  if (block.children && unknown.length === 0)
    diagnostics.report("missing-key", block.name.span, `\`trigger\` needs ${wanted}`);
  return undefined;
}

function readTrigger(node: KdlNode, gates: readonly KdlNode[], diagnostics: Diagnostics): Trigger | undefined {
  const { text: kind, span } = node.name;
  const bound = bindNode(node, TRIGGERS.get(kind) ?? { params: {} }, diagnostics);
  const text = boundName(bound, "text") ?? boundName(bound, "chord");
  if (kind === "webhook" || kind === "schedule") {
    for (const { name } of gates)
      diagnostics.report("misplaced-node", name.span, "only a chord or a hotstring takes a `when` gate");
    return kind === "webhook" ? { kind, span, ...DEFAULT_WEBHOOK } : text && readSchedule(text, diagnostics);
  }
  const gate = readGate(gates, diagnostics);
  if (!text) return undefined;
  if (kind === "chord") return { kind, chord: readChord(text, diagnostics), gate, span };
  if (text.text === "") diagnostics.report("bad-value", text.span, "a hotstring cannot be empty");
  return { kind: "hotstring", text: text.text, gate, span };
}

function readChord({ text, span }: Name, diagnostics: Diagnostics): string {
  const chord = diagnostics.attempt("bad-value", span, () => chordText(parseChord(text)));
  if (chord === undefined) return text;
  const warning = lintChord(chord);
  if (warning) diagnostics.report(warning.code, span, warning.message, warning);
  return chord;
}

function readGate([gate, ...surplus]: readonly KdlNode[], diagnostics: Diagnostics): WindowGate | undefined {
  for (const { name } of surplus)
    diagnostics.report("duplicate-key", name.span, "a trigger has at most one `when` gate");
  if (!gate) return undefined;
  const bound = bindNode(gate, GATE, diagnostics);
  const [byClass, byTitle] = [boundName(bound, "window-class"), boundName(bound, "window-title")];
  const message = "a gate takes exactly one of `window-class` or `window-title`";
  if (bound.size === 0) diagnostics.report("missing-argument", gate.name.span, message);
  if (byClass && byTitle) diagnostics.report("conflict", byTitle.span, message);
  return byClass ? { field: "class", text: byClass.text } : byTitle && { field: "title", text: byTitle.text };
}
