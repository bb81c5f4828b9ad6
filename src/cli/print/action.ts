import type { ActionDefinition, ActionParameter, SecretNeed } from "../../model/action.ts";
import type { TypeWords } from "../../model/plain-words.ts";
import { describeType } from "../../model/type.ts";
import { printable, printableLine } from "../../source/terminal-text.ts";
import { shorten } from "../../source/wording.ts";
import type { PlainDict } from "../../value/value.ts";
import { showTypeAndDefault } from "./call.ts";
import type { Palette } from "./palette.ts";
import { section } from "./table.ts";

export interface ListedAction {
  readonly dialect: string;
  readonly typeWords: TypeWords;
  readonly action: ActionDefinition;
}

const LONGEST_SUMMARY = 100;

const summaryOf = (help: string): string => shorten(help.split(/(?<=\.)\s|\n/)[0] ?? "", LONGEST_SUMMARY);

/** A line for each action, under its dialect. */
export function listActions(listed: readonly ListedAction[], palette: Palette): string {
  const sections = [...Map.groupBy(listed, ({ dialect }) => dialect)].flatMap(([dialect, members]) => {
    const rows = members.map(({ action }) => [action.name, summaryOf(action.help)]);
    return section(dialect, rows, palette);
  });
  return sections.join("\n").trimStart();
}

export function describeAction({ dialect, typeWords, action }: ListedAction, palette: Palette): string {
  const { name, aliases = [], help, params, secrets = [], about = {} } = action;
  const parameters = Object.entries(params).flatMap(([key, parameter]) => describeParameter(key, parameter, typeWords));
  const steps = action.kind === "template" ? action.steps.map((step) => `${step.ref}: ${step.action.text}`) : [];
  const also = aliases.length > 0 ? { also: aliases.join(", ") } : {};
  const facts = Object.entries({ ...also, ...about }).map(([key, value]) => `${key}: ${value}`);
  return [
    `${palette.bold(printableLine(name))} ${palette.dim(`(${dialect}, ${natureOf(action)})`)}`,
    ...(help ? [printable(help)] : []),
    ...section("Arguments", parameters, palette),
    ...section("Secrets", secrets.map(describeSecret), palette),
    ...section("Steps", steps, palette),
    ...section("About", facts, palette),
  ].join("\n");
}

const natureOf = (action: ActionDefinition): string =>
  action.kind === "effect" ? `effect: ${action.effect}` : action.kind;

function describeParameter(name: string, parameter: ActionParameter, words: TypeWords): string[] {
  const help = parameter.help ? parameter.help.trim().split("\n") : [];
  return [`${name}: ${showTypeAndDefault(parameter, words)}`, ...help.map((line) => `    ${line}`)];
}

function describeSecret({ name, keys, optionalKeys = [], optional }: SecretNeed): string {
  const all = [...keys, ...optionalKeys.map((key) => `${key} (optional)`)];
  return `${name}${optional ? " (optional)" : ""}${all.length > 0 ? `: ${all.join(", ")}` : ""}`;
}

/** What `--json` prints for an action. Its types have one notation in all dialects. */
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
