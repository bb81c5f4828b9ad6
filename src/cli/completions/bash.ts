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
  // Ids and paths are only ever read and compared: `compgen -W` would expand them.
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
  [[ $ids$paths ]] && compopt -o filenames 2>/dev/null
  COMPREPLY=()
  while IFS= read -r word; do
    [[ $word == "$current"* ]] && COMPREPLY+=("$word")
  done < <(
    compgen -W "$words"
    [[ $ids ]] && command wflow list --ids 2>/dev/null
    [[ $paths ]] && compgen -A "$paths" -- "$current"
  )
  return 0
}
complete -F _wflow wflow`;
}
