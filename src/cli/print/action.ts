import type { ActionDefinition, ActionParameter, SecretNeed } from "../../model/action.ts";
import { describeType } from "../../model/type.ts";
import { printable, printableLine } from "../../source/terminal-text.ts";
import { shorten } from "../../source/wording.ts";
import type { PlainDict } from "../../value/value.ts";
import { showValue } from "./call.ts";
import { paletteFor } from "./palette.ts";

export interface ListedAction {
  readonly dialect: string;
  readonly action: ActionDefinition;
}

const WIDEST_NAME = 44;
const LONGEST_SUMMARY = 100;

/** A line for each action, under its dialect. */
export function listActions(listed: readonly ListedAction[]): string {
  const palette = paletteFor("stdout");
  const sections = Array.from(
    Map.groupBy(listed, ({ dialect }) => dialect),
    ([dialect, members]) => {
      const width = Math.min(Math.max(...members.map(({ action }) => action.name.length)), WIDEST_NAME);
      const lines = members.map(({ action: { name, help } }) => {
        const summary = shorten(help.split(/(?<=\.)\s|\n/)[0] ?? "", LONGEST_SUMMARY);
        return printableLine(`  ${name.padEnd(width)}  ${summary}`).trimEnd();
      });
      return [palette.bold(dialect), ...lines].join("\n");
    },
  );
  return sections.join("\n\n");
}

export function describeAction({ dialect, action }: ListedAction): string {
  const palette = paletteFor("stdout");
  const { name, aliases = [], help, params, secrets = [], about = {} } = action;
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length === 0 ? [] : ["", palette.bold(title), ...lines.map((line) => `  ${printableLine(line)}`)];
  const facts = { ...(aliases.length > 0 && { also: aliases.join(", ") }), ...about };
  return [
    `${palette.bold(printableLine(name))} ${palette.dim(`(${dialect}, ${natureOf(action)})`)}`,
    ...(help ? [printable(help)] : []),
    ...section(
      "Arguments",
      Object.entries(params).flatMap(([key, parameter]) => describeParameter(key, parameter)),
    ),
    ...section("Secrets", secrets.map(describeSecret)),
    ...section(
      "Steps",
      action.kind === "template" ? action.steps.map((step) => `${step.ref}: ${step.action.text}`) : [],
    ),
    ...section(
      "About",
      Object.entries(facts).map(([key, value]) => `${key}: ${value}`),
    ),
  ].join("\n");
}

const natureOf = (action: ActionDefinition): string =>
  action.kind === "effect" ? `effect: ${action.effect}` : action.kind;

function describeParameter(name: string, { type, default: fallback, help }: ActionParameter): string[] {
  const need = fallback === undefined ? ", required" : ` = ${showValue(fallback)}`;
  return [
    `${name}: ${describeType(type)}${need}`,
    ...(help ? help.trim().split("\n") : []).map((line) => `    ${line}`),
  ];
}

function describeSecret({ name, keys, optionalKeys = [], optional }: SecretNeed): string {
  const all = [...keys, ...optionalKeys.map((key) => `${key} (optional)`)];
  return `${name}${optional ? " (optional)" : ""}${all.length > 0 ? `: ${all.join(", ")}` : ""}`;
}

/** What `--json` prints for an action. */
export function actionRecord({ dialect, action }: ListedAction): PlainDict {
  return {
    name: action.name,
    aliases: action.aliases ?? [],
    dialect,
    kind: action.kind,
    effect: action.kind === "effect" ? action.effect : null,
    description: action.help,
    params: Object.entries(action.params).map(([name, { type, default: fallback, help }]) => ({
      name,
      type: describeType(type),
      required: fallback === undefined,
      default: fallback ?? null,
      description: help,
    })),
    secrets: (action.secrets ?? []).map(({ name, keys, optionalKeys = [], optional = false }) => ({
      name,
      keys,
      optional_keys: optionalKeys,
      optional,
    })),
    about: action.about ?? {},
  };
}
