import { shellWord } from "./quoting.ts";
import type { CommandEntry, Offer } from "./survey.ts";

const arm = (patterns: readonly string[], body: string): string => `${patterns.map(shellWord).join("|")}) ${body} ;;`;

const settingsFor = ({ words = [], ids, paths }: Offer): string =>
  [`words=${shellWord(words.join(" "))}`, ids && "ids=1", paths && `paths=${paths === "files" ? "file" : "directory"}`]
    .filter(Boolean)
    .join(" ");

export function bashScript(entries: readonly CommandEntry[]): string {
  const descents = entries.flatMap(({ fullName, subcommands }) =>
    subcommands.map((inner) =>
      arm(
        inner.names.map((name) => `${fullName} ${name}`),
        `command=${shellWord(inner.fullName)}`,
      ),
    ),
  );
  const values = entries.flatMap(({ fullName, options }) =>
    options.flatMap(({ flags, value }) =>
      value
        ? arm(
            flags.map((flag) => `${fullName} ${flag}`),
            settingsFor(value),
          )
        : [],
    ),
  );
  const flags = entries.map(({ fullName, options }) =>
    arm([fullName], settingsFor({ words: options.flatMap((each) => each.flags) })),
  );
  const operands = entries.map(({ fullName, subcommands, operands: offer }) =>
    arm([fullName], settingsFor(subcommands.length > 0 ? { words: subcommands.flatMap(({ names }) => names) } : offer)),
  );
  // Ids are quoted by hand: `compgen -W` would expand them, and bash quotes `$` only in the name of a real file.
  return `_wflow() {
  local current=$2 previous=$3 command=wflow word words= ids= paths=
  [[ $previous == = ]] && previous=\${COMP_WORDS[COMP_CWORD - 2]}
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case "$command $word" in
      ${descents.join("\n      ")}
    esac
  done
  case "$command $previous" in
    ${values.join("\n    ")}
    *)
      if [[ $current == -* ]]; then
        case $command in
          ${flags.join("\n          ")}
        esac
      else
        case $command in
          ${operands.join("\n          ")}
        esac
      fi ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
  [[ $ids ]] && while IFS= read -r word; do
    printf -v word %q "$word"
    [[ $word == "$current"* ]] && COMPREPLY+=("$word")
  done < <(command wflow list --ids 2>/dev/null)
  local by_hand=\${COMPREPLY[0]}
  [[ $paths ]] && while IFS= read -r word; do
    if [[ $by_hand ]]; then printf -v word %q "$word"; else compopt -o filenames 2>/dev/null; fi
    COMPREPLY+=("$word")
  done < <(compgen -A "$paths" -- "$current")
  return 0
}
complete -F _wflow wflow`;
}
