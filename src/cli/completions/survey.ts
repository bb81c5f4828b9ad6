import type { Argument, Command, Option } from "commander";
import { CODES } from "../../source/codes.ts";
import { fullNameOf } from "../options.ts";

/** What can stand in one place. */
export interface Offer {
  readonly words?: readonly string[];
  /** Those of the library, asked for as one types. */
  readonly ids?: boolean;
  readonly paths?: "files" | "folders";
}

export interface OptionEntry {
  readonly flags: readonly string[];
  readonly help: string;
  /** Undefined when it takes none. */
  readonly value: Offer | undefined;
}

export interface CommandEntry {
  /** With those before it: `wflow runs list`. */
  readonly fullName: string;
  /** Its own name, then its aliases. */
  readonly names: readonly string[];
  readonly help: string;
  readonly options: readonly OptionEntry[];
  readonly operands: Offer;
  readonly subcommands: readonly CommandEntry[];
}

/** What an argument or an option's value is, by the name that the help gives it. */
const OFFERS: Readonly<Record<string, Offer>> = {
  target: { ids: true, paths: "files" },
  id: { ids: true },
  path: { paths: "files" },
  paths: { paths: "files" },
  file: { paths: "files" },
  dir: { paths: "folders" },
  code: { words: Object.keys(CODES) },
};

const offerFor = ({ argChoices }: Argument | Option, name = ""): Offer =>
  argChoices ? { words: argChoices } : (OFFERS[name] ?? {});

export function survey(command: Command): CommandEntry {
  const help = command.createHelp();
  const [first] = command.registeredArguments;
  const visible = help.visibleCommands(command);
  return {
    fullName: fullNameOf(command),
    names: [command.name(), ...command.aliases()],
    help: command.description(),
    options: help.visibleOptions(command).map((option) => ({
      flags: [option.long, option.short].filter((flag) => flag !== undefined),
      help: option.description,
      value: option.required ? offerFor(option, /<(\w+)/.exec(option.flags)?.[1]) : undefined,
    })),
    operands: first ? offerFor(first, first.name()) : {},
    subcommands: command.commands.filter((each) => visible.includes(each)).map(survey),
  };
}

export const entriesIn = (entry: CommandEntry): CommandEntry[] => [entry, ...entry.subcommands.flatMap(entriesIn)];
