import { type Code, CODES } from "../../source/codes.ts";
import type { Palette } from "../print/palette.ts";
import type { Example } from "./explanation.ts";
import { EXPLANATIONS } from "./explanations.ts";

const LINE_OF_PROSE = /\S.{0,99}(?=\s|$)/g;

export const silencingOf = (code: Code): string =>
  CODES[code].allowable
    ? `\`--allow ${code}\` silences it, as does the comment \`wflow: allow ${code}\`.`
    : "It cannot be silenced.";

/** Of the passing example only the files that differ are worth showing. */
export const filesOf = ({ files }: Example, earlier?: Example): [name: string, text: string][] =>
  Object.entries(files).filter(([name, text]) => earlier?.files[name] !== text);

export function describeCode(code: Code, palette: Palette): string {
  const { severity, summary } = CODES[code];
  const head = `${palette.bold(`${severity}[${code}]:`)} ${summary}`;
  const explanation = EXPLANATIONS[code];
  if (!explanation) return `${head}\n\n${silencingOf(code)}`;
  const { reason, failing, passing } = explanation;
  const show = (title: string, example: Example, earlier?: Example): string =>
    [
      `${title} wflow check ${example.args.join(" ")}`,
      ...filesOf(example, earlier).flatMap(([name, text]) => [
        palette.dim(`  ${name}`),
        text.replaceAll(/^(?=.)/gm, "    "),
      ]),
    ].join("\n");
  return [
    head,
    `${reason} ${silencingOf(code)}`.match(LINE_OF_PROSE)?.join("\n"),
    show(palette.red.bold("Failing:"), failing),
    show(palette.green.bold("Passing:"), passing, failing),
  ].join("\n\n");
}
