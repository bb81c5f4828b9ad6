import { shellWord } from "./quoting.ts";
import type { CommandEntry, Offer, OptionEntry } from "./survey.ts";

const functionOf = ({ fullName }: CommandEntry): string => `_${fullName.replaceAll(" ", "__")}`;

/** As `_arguments` spells it. */
function actionFor({ words, ids, paths }: Offer): string {
  if (words) return `(${words.join(" ")})`;
  if (ids) return paths ? "_wflow_targets" : "_wflow_ids";
  if (paths) return paths === "files" ? "_files" : "_files -/";
  return " ";
}

function optionSpecs({ flags, help, value }: OptionEntry): string[] {
  const told = `[${help.replaceAll(/[\\\]:]/g, String.raw`\$&`)}]`;
  return flags.map((flag) => (value ? `*${flag}=${told}:value:${actionFor(value)}` : flag + told));
}

function functionFor(entry: CommandEntry): string {
  const { options, operands, subcommands } = entry;
  const call = (rest: readonly string[]): string =>
    [...options.flatMap(optionSpecs), ...rest].map((spec) => ` \\\n    ${shellWord(spec)}`).join("");
  if (subcommands.length === 0)
    return `${functionOf(entry)}() {\n  _arguments${call([`*:argument:${actionFor(operands)}`])}\n}`;
  const described = subcommands.flatMap(({ names, help }) => names.map((name) => shellWord(`${name}:${help}`)));
  return `${functionOf(entry)}() {
  local curcontext=$curcontext state state_descr line
  local -A opt_args
  local -a subcommands=(
    ${described.join("\n    ")}
  )
  _arguments -C${call(["1:command:->command", "*::argument:->inner"])} && return
  case $state:$line[1] in
    command:*) _describe command subcommands ;;
    ${subcommands.map((inner) => `inner:(${inner.names.join("|")})) ${functionOf(inner)} ;;`).join("\n    ")}
  esac
}`;
}

export const zshScript = (entries: readonly CommandEntry[]): string => `#compdef wflow

_wflow_ids() {
  local -a expl ids=(\${(f)"$(command wflow list --ids 2>/dev/null)"})
  _wanted workflows expl workflow compadd -a ids
}

_wflow_targets() {
  _alternative 'workflows:workflow:_wflow_ids' 'files:file:_files'
}

${entries.map(functionFor).join("\n\n")}

# It works both as a file in $fpath and sourced.
if [[ $funcstack[1] == _wflow ]]; then _wflow "$@"; else compdef _wflow wflow; fi`;
