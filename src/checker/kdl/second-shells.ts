import { HOLE } from "../../stdlib/kdl/shell-quoting.ts";
import { isPosixShell } from "../../stdlib/kdl/shell-script.ts";

const WORD_OR_SEPARATOR = /(?:'[^']*'|"(?:\\[^]|[^"\\])*"|\\[^]|[^\s;&|()`'"\\])+|[;&|()`\n]/g;
const SEPARATOR = /^[;&|()`\n]$/;
const BEFORE_PROGRAM = /^(?:\w+=.*|!|\{|if|then|else|elif|do|while|until)$/s;
/** Programs that run the rest of their line, after options of their own. */
const WRAPPER = /^(?:sudo|doas|env|exec|command|time|timeout|nice|nohup|setsid|sshpass|xargs)$/;
/** The start of a substitution inside double quotes, which the split into words does not enter. */
const OPEN_SUBSTITUTION = /"[^"]*(?:\$\(|`)\s*(eval|ssh)\s[^)`]*$/;

/** For each hole in a script, the program that would read it as code, if any. */
export function secondReadersIn(script: string): (string | undefined)[] {
  const readers: (string | undefined)[] = [];
  let before: string[] = [];
  let remote: string | undefined;
  for (const [word] of script.matchAll(WORD_OR_SEPARATOR)) {
    for (const text of word.split(HOLE).slice(0, -1))
      readers.push(remote ?? shellReading(before) ?? OPEN_SUBSTITUTION.exec(text)?.[1]);
    const name = word.replace(/^.*\//, "");
    if (SEPARATOR.test(word)) [before, remote] = [[], undefined];
    else if ((name === "eval" || name === "ssh") && leadsToProgram(before)) remote ??= name;
    else before.push(word);
  }
  return readers;
}

function leadsToProgram(words: readonly string[]): boolean {
  const first = words.find((word) => !BEFORE_PROGRAM.test(word));
  return first === undefined || WRAPPER.test(first.replace(/^.*\//, ""));
}

/** The shell whose `-c` is the last of these words. */
function shellReading(words: readonly string[]): string | undefined {
  const option = words.at(words.at(-1) === "--" ? -2 : -1) ?? "";
  const shell = /^-[a-z]*c$/.test(option) ? words.findLast(isPosixShell) : undefined;
  return shell && `${shell} -c`;
}
