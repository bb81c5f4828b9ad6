import { fishWord } from "./quoting.ts";
import type { CommandEntry, Offer } from "./survey.ts";

function switchesFor({ words = [], ids, paths }: Offer): string[] {
  const offered = [
    ...words,
    ids && "(command wflow list --ids 2>/dev/null)",
    paths === "folders" && "(__fish_complete_directories)",
  ];
  const list = offered.filter(Boolean).join(" ");
  return [paths === "files" ? "-F" : "-f", ...(list ? ["-a", fishWord(list)] : [])];
}

function linesFor({ fullName, options, operands, subcommands }: CommandEntry): string[] {
  const line = (...switches: string[]): string =>
    `complete -c wflow -n "__wflow_is '${fullName}'" ${switches.join(" ")}`;
  return [
    line(...switchesFor(operands)),
    ...subcommands.map(({ names, help }) => line("-a", fishWord(names.join(" ")), "-d", fishWord(help))),
    ...options.map(({ flags, help, value }) =>
      line(
        ...flags.map((flag) => flag.replace(/^--/, "-l ").replace(/^-(?=.$)/, "-s ")),
        ...(value ? ["-r", ...switchesFor(value)] : []),
        "-d",
        fishWord(help),
      ),
    ),
  ];
}

export function fishScript(entries: readonly CommandEntry[]): string {
  const descents = entries.flatMap(({ fullName, subcommands }) =>
    subcommands.map((inner) => {
      const patterns = inner.names.map((name) => fishWord(`${fullName} ${name}`));
      return `case ${patterns.join(" ")}; set found ${fishWord(inner.fullName)}`;
    }),
  );
  return `function __wflow_is
    set -l found wflow
    for word in (commandline -opc)[2..]
        switch "$found $word"
            ${descents.join("\n            ")}
        end
    end
    test "$found" = "$argv[1]"
end

complete -c wflow -e
${entries.flatMap(linesFor).join("\n")}`;
}
