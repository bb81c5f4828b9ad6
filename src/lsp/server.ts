import { TextDocument } from "vscode-languageserver-textdocument";
import * as lsp from "vscode-languageserver/node";
import type { LoadOptions } from "../loader/dialect.ts";
import { messageOf } from "../source/errors.ts";
import { Buffers } from "./buffers.ts";
import { completionsOf, definitionOf, hoverOf, sightAt } from "./features.ts";
import { offsetAt } from "./positions.ts";
import { quickFixes, Reports, toProtocol } from "./reports.ts";
import type { WordedSight } from "./terms.ts";

/** Milliseconds of quiet before a changed file is checked. */
const PAUSE = 80;

const CAPABILITIES: lsp.ServerCapabilities = {
  textDocumentSync: { openClose: true, change: lsp.TextDocumentSyncKind.Incremental, save: true },
  completionProvider: { triggerCharacters: [".", "$", "{"] },
  hoverProvider: true,
  definitionProvider: true,
  codeActionProvider: { codeActionKinds: ["quickfix"] },
};

/** Never settles: the protocol's library ends the process, on `exit` or when the editor has gone. */
export function serveEditor(
  input: NodeJS.ReadableStream,
  output: NodeJS.WritableStream,
  given: LoadOptions,
  version: string,
): Promise<never> {
  const connection = lsp.createConnection(input, output);
  const documents = new lsp.TextDocuments(TextDocument);
  const buffers = new Buffers();
  const options = { ...given, files: buffers, loadPlugins: false };
  const reports = new Reports(buffers, options);
  const stale = new Set<string>();
  let timer: NodeJS.Timeout | undefined;

  function refresh(uri: string): string[] {
    try {
      return reports.refresh(uri);
    } catch (error) {
      connection.console.error(`wflow: internal error in checking ${uri}: ${messageOf(error)}`);
      return [uri];
    }
  }

  function publish(): void {
    const changed = new Set([...stale].flatMap(refresh));
    stale.clear();
    for (const uri of changed) {
      const [document, diagnostics] = [documents.get(uri), reports.about(uri).map(toProtocol)];
      void connection.sendDiagnostics({ uri, diagnostics, ...(document && { version: document.version }) });
    }
  }

  function checkSoon(uris: readonly string[]): void {
    for (const uri of uris) stale.add(uri);
    clearTimeout(timer);
    timer = setTimeout(publish, PAUSE);
  }

  function see({ textDocument, position }: lsp.TextDocumentPositionParams): WordedSight | undefined {
    const source = buffers.sourceOf(textDocument.uri);
    return source && sightAt(source, offsetAt(source, position), options);
  }

  documents.onDidChangeContent(({ document }) => {
    buffers.set(document.uri, document.getText(), document.languageId);
    checkSoon([document.uri, ...reports.readersOf(document.uri)]);
  });
  documents.onDidClose(({ document }) => {
    buffers.close(document.uri);
    checkSoon([document.uri, ...reports.readersOf(document.uri)]);
  });
  // A file that was missing may be there now.
  documents.onDidSave(() => checkSoon(documents.keys()));
  connection.onDidChangeWatchedFiles(() => checkSoon(documents.keys()));

  connection.onInitialize(({ capabilities }) => {
    if (capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration)
      connection.onInitialized(() => watchFiles(connection));
    return { capabilities: CAPABILITIES, serverInfo: { name: "wflow", version } };
  });
  connection.onCompletion((params) => {
    const sight = see(params);
    // One brace opens a block, where a list that popped up would take the Enter that follows.
    const isUnasked =
      params.context?.triggerCharacter === "{" && !sight?.word.source.text.endsWith("{{", sight.word.start);
    return isUnasked ? [] : completionsOf(sight);
  });
  connection.onHover((params) => hoverOf(see(params)));
  connection.onDefinition((params) => definitionOf(see(params), buffers));
  connection.onCodeAction(({ textDocument: { uri }, range }) => {
    // An edit that is made from an older text would land in the wrong place.
    publish();
    return quickFixes(uri, reports.about(uri), range);
  });

  documents.listen(connection);
  connection.listen();
  return new Promise(() => {});
}

function watchFiles(connection: lsp.Connection): void {
  const watchers = [{ globPattern: "**/*.{kdl,yaml,yml,json,py}" }];
  connection.client
    .register(lsp.DidChangeWatchedFilesNotification.type, { watchers })
    .catch((error) => connection.console.warn(`wflow: files are not watched: ${messageOf(error)}`));
}
