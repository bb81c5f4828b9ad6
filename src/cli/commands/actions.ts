import { Command, Option } from "commander";
import { DIALECT_NAMES, DIALECTS } from "../../loader/dialects.ts";
import { Integrations } from "../../loader/integrations/catalog.ts";
import type { ActionDefinition } from "../../model/action.ts";
import type { Catalog } from "../../model/catalog.ts";
import { Diagnostics } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { suggest } from "../../source/suggest.ts";
import { writeJson } from "../../value/json-write.ts";
import { examples, type LoadFlags, loadOptionsOf, withIntegrationFlags } from "../options.ts";
import { actionRecord, describeAction, type ListedAction, listActions } from "../print/action.ts";
import { describeDiagnostic } from "../print/diagnostic.ts";
import { paletteFor } from "../print/palette.ts";
import { tellWarning } from "../print/warning.ts";
import { print, tell } from "../streams.ts";

interface ActionsFlags extends LoadFlags {
  readonly json?: boolean;
}

/** What one dialect can call from the working folder. */
interface Shelf extends Omit<ListedAction, "action"> {
  readonly actions: Catalog<ActionDefinition>;
  names(): string[];
}

export const actionsCommand = (): Command =>
  withIntegrationFlags(new Command("actions"))
    .description("list what a workflow can call, or describe one action")
    .argument("[name]", "an action, or a namespace such as tools.depot")
    .addOption(new Option("--dialect <name>", "only this dialect's").choices(DIALECT_NAMES))
    .option("--json", "print one record a line")
    .addHelpText(
      "after",
      examples("wflow actions", "wflow actions core.http_request", "wflow actions tools --integrations ~/templates"),
    )
    .action(actions);

function actions(name: string | undefined, flags: ActionsFlags): void {
  const diagnostics = new Diagnostics();
  const shelves = shelvesFor(new Integrations(".", { ...loadOptionsOf(flags), diagnostics })).filter(
    ({ dialect }) => flags.dialect === undefined || dialect === flags.dialect,
  );
  const [exact] = name === undefined ? [] : shelves.flatMap((shelf) => take(shelf, [name]));
  const isWanted = (each: string): boolean => name === undefined || each.startsWith(`${name.replace(/\.$/, "")}.`);
  const found = exact ? [exact] : shelves.flatMap((shelf) => take(shelf, shelf.names().filter(isWanted)));
  for (const each of diagnostics.list()) tell(describeDiagnostic(each, paletteFor("stderr")));
  if (name !== undefined && found.length === 0) throw notFound(name, shelves);

  // One whose parameters could not be learnt has only its reason to show.
  const [known, unknown] = [found.filter(isKnown), found.filter((each) => !isKnown(each))];
  for (const { action } of unknown) {
    if (exact) throw new Failure(action.help, { hint: action.remark?.hint });
    tellWarning(action.help);
  }
  const palette = paletteFor("stdout");
  if (flags.json) for (const each of known) print(writeJson(actionRecord(each)));
  else if (known.length > 0) print(exact ? describeAction(exact, palette) : listActions(known, palette));
}

const isKnown = ({ action }: ListedAction): boolean => !action.open || action.about !== undefined;

function shelvesFor(integrations: Integrations): Shelf[] {
  return Array.from(
    new Set(DIALECTS.map(({ language }) => language)),
    ({ name: dialect, typeWords, actions: builtIn }) => {
      const own = (): string[] => [...builtIn.keys()].filter((name) => builtIn.get(name)?.name === name);
      if (dialect !== integrations.language.name) return { dialect, typeWords, actions: builtIn, names: own };
      const names = (): string[] => [...own(), ...integrations.definedNames(), ...integrations.plugins.names()];
      return { dialect, typeWords, actions: integrations, names };
    },
  );
}

function take({ dialect, typeWords, actions: catalog }: Shelf, names: readonly string[]): ListedAction[] {
  return [...new Set(names)].sort().flatMap((name) => {
    const action = catalog.get(name);
    return action && !action.unavailable ? { dialect, typeWords, action } : [];
  });
}

function notFound(name: string, shelves: readonly Shelf[]): Failure {
  const names = shelves.flatMap((shelf) => shelf.names());
  // Any name under `tools.` is unavailable, but only a hosted action is also listed.
  const unavailable = shelves.map((shelf) => shelf.actions.get(name)?.unavailable).find(Boolean);
  if (unavailable && names.includes(name)) return new Failure(unavailable.message);
  const { hint = "`wflow actions` lists them all" } = suggest(name, names);
  return new Failure(`no action is named \`${name}\``, { hint });
}
