import * as lsp from "vscode-languageserver/node";
import type { LoadOptions } from "../loader/dialect.ts";
import { loadFile, loadFoundFile } from "../loader/load.ts";
import { isTestFileName } from "../parser/test-file/shapes.ts";
import { type Diagnostic, isError } from "../source/diagnostics.ts";
import { textOf } from "../source/source.ts";
import { loadSuite } from "../testing/suite.ts";
import { type Buffers, withSource } from "./buffers.ts";
import { rangeOf } from "./positions.ts";
import { kindsByKeys } from "./yaml/kinds.ts";

interface Report {
  readonly diagnostics: readonly Diagnostic[];
  /** The URIs of all that was read to make it. */
  readonly read: ReadonlySet<string>;
}

/** What `check` says of each open file. A fault may lie in another file, such as a fragment, and is shown there. */
export class Reports {
  readonly #buffers: Buffers;
  readonly #options: LoadOptions;
  readonly #reports = new Map<string, Report>();

  constructor(buffers: Buffers, options: LoadOptions) {
    this.#buffers = buffers;
    this.#options = options;
  }

  /** The open files whose reports rest on a file. */
  readersOf(uri: string): string[] {
    return [...this.#reports].flatMap(([reader, { read }]) => (read.has(uri) ? reader : []));
  }

  /** Checks a file again, or forgets it if it is closed. Gives the URIs whose diagnostics may have changed. */
  refresh(uri: string): string[] {
    const before = this.#reports.get(uri)?.diagnostics ?? [];
    this.#reports.delete(uri);
    const source = this.#buffers.sourceOf(uri);
    if (source) {
      const read = new Set<string>();
      const files = {
        ...withSource(this.#buffers, source),
        read: (file: string) => {
          read.add(this.#buffers.uriOf(file));
          return this.#buffers.read(file);
        },
      };
      this.#reports.set(uri, { diagnostics: diagnose(source.path, source.text, { ...this.#options, files }), read });
    }
    const after = this.#reports.get(uri)?.diagnostics ?? [];
    const files = new Set([...before, ...after].map(({ span }) => span.source.path));
    return [uri, ...files.values().map((file) => this.#buffers.uriOf(file))];
  }

  /** Each once, though several workflows may have found it. */
  about(uri: string): Diagnostic[] {
    const all = [...this.#reports.values()].flatMap(({ diagnostics }) => diagnostics);
    const byFile = Map.groupBy(all, ({ span }) => span.source.path);
    const here = [...byFile].flatMap(([file, found]) => (this.#buffers.uriOf(file) === uri ? found : []));
    return [...new Map(here.map((each) => [`${each.span.start} ${each.code} ${each.message}`, each])).values()];
  }
}

/** An editor sends every YAML file, so one that is no workflow is passed over, as it is in a check of a folder. */
function diagnose(file: string, text: string, options: LoadOptions): readonly Diagnostic[] {
  if (isTestFileName(file)) return loadSuite(file, options).diagnostics;
  const found = loadFoundFile(file, options);
  if (found) return found.diagnostics;
  const mayBecomeOne = /^\uFEFF?\w+:/m.test(text) && kindsByKeys(text).length > 0;
  return mayBecomeOne ? loadFile(file, options).diagnostics.filter(({ code }) => code !== "not-a-workflow") : [];
}

export const toProtocol = (found: Diagnostic): lsp.Diagnostic => ({
  range: rangeOf(found.span),
  severity: isError(found) ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning,
  code: found.code,
  source: "wflow",
  message: found.hint ? `${found.message}\n${found.hint}` : found.message,
});

/** The fixes on some lines, as a cursor is seldom on the very word. */
export function quickFixes(uri: string, found: readonly Diagnostic[], { start, end }: lsp.Range): lsp.CodeAction[] {
  return found.flatMap((diagnostic) => {
    const { span, replacement } = diagnostic;
    const range = rangeOf(span);
    if (replacement === undefined || range.end.line < start.line || range.start.line > end.line) return [];
    // JSON and KDL may need the quotes that were there.
    const [, quote = ""] = /^(["']).*\1$/.exec(textOf(span)) ?? [];
    return {
      title: `Change to \`${replacement}\``,
      kind: lsp.CodeActionKind.QuickFix,
      isPreferred: true,
      diagnostics: [toProtocol(diagnostic)],
      edit: { changes: { [uri]: [{ range, newText: quote + replacement + quote }] } },
    };
  });
}
