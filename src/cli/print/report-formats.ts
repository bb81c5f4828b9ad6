import path from "node:path";
import { pathToFileURL } from "node:url";
import manifest from "../../../package.json" with { type: "json" };
import { CODES } from "../../source/codes.ts";
import { type Diagnostic, isError } from "../../source/diagnostics.ts";
import type { Position } from "../../source/source.ts";
import { printable } from "../../source/terminal-text.ts";
import { plural } from "../../source/wording.ts";
import { describeDiagnostic } from "./diagnostic.ts";
import { paletteFor } from "./palette.ts";

/** The ways in which `wflow check` prints one list of diagnostics. */
type Format = (diagnostics: readonly Diagnostic[], fileCount: number) => string;

const boundsOf = ({ span }: Diagnostic): [Position, Position] => [
  span.source.positionAt(span.start),
  span.source.positionAt(span.end),
];

const withHint = ({ message, hint }: Diagnostic): string => (hint ? `${message}; ${hint}` : message);

function summary(diagnostics: readonly Diagnostic[], fileCount: number): string {
  if (diagnostics.length === 0)
    return fileCount === 0 ? "no workflow files found" : `no problems in ${plural(fileCount, "file")}`;
  const errors = diagnostics.filter(isError).length;
  const warnings = diagnostics.length - errors;
  const counts = [errors > 0 && plural(errors, "error"), warnings > 0 && plural(warnings, "warning")].filter(Boolean);
  return `${counts.join(" and ")} in ${plural(new Set(diagnostics.map(({ span }) => span.source.path)).size, "file")}`;
}

const text: Format = (diagnostics, fileCount) =>
  [...diagnostics.map((each) => describeDiagnostic(each, paletteFor("stdout"))), summary(diagnostics, fileCount)].join(
    "\n",
  );

const json: Format = (diagnostics) =>
  JSON.stringify(
    diagnostics.map((diagnostic) => {
      const [{ line, column }, end] = boundsOf(diagnostic);
      const { span, severity, code } = diagnostic;
      return {
        file: span.source.path,
        line,
        column,
        end_line: end.line,
        end_column: end.column,
        severity,
        code,
        message: withHint(diagnostic),
      };
    }),
  );

const percentEncoded = (value: string, unsafe: RegExp): string => printable(value.replace(unsafe, encodeURIComponent));

const github: Format = (diagnostics, fileCount) => {
  const commands = diagnostics.map((diagnostic) => {
    const [start, end] = boundsOf(diagnostic);
    const file = percentEncoded(diagnostic.span.source.path, /[%\r\n:,]/g);
    const range = `line=${start.line},col=${start.column}${end.line === start.line ? `,endColumn=${end.column}` : ""}`;
    return `::${diagnostic.severity} file=${file},${range},title=${diagnostic.code}::${percentEncoded(withHint(diagnostic), /[%\r\n]/g)}`;
  });
  return [...commands, summary(diagnostics, fileCount)].join("\n");
};

const uriOf = (file: string): string =>
  path.isAbsolute(file)
    ? pathToFileURL(file).href
    : path.normalize(file).split(path.sep).map(encodeURIComponent).join("/");

const sarif: Format = (diagnostics) => {
  const codes = [...new Set(diagnostics.map(({ code }) => code))];
  const rules = codes.map((id) => ({
    id,
    shortDescription: { text: CODES[id].summary },
    defaultConfiguration: { level: CODES[id].severity },
  }));
  const results = diagnostics.map((diagnostic) => {
    const [start, end] = boundsOf(diagnostic);
    const region = { startLine: start.line, startColumn: start.column, endLine: end.line, endColumn: end.column };
    return {
      ruleId: diagnostic.code,
      ruleIndex: codes.indexOf(diagnostic.code),
      level: diagnostic.severity,
      message: { text: withHint(diagnostic) },
      locations: [{ physicalLocation: { artifactLocation: { uri: uriOf(diagnostic.span.source.path) }, region } }],
    };
  });
  const run = {
    tool: { driver: { name: "wflow", version: manifest.version, rules } },
    columnKind: "unicodeCodePoints",
    results,
  };
  return JSON.stringify(
    { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] },
    null,
    2,
  );
};

export const REPORT_FORMATS = { text, json, sarif, github };
