import url from "node:url";
import { onTestFinished } from "vitest";
import type * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { createMessageConnection, type MessageConnection } from "vscode-languageserver/node";
import { eventually, Sandbox, type Started, WFLOW } from "../support/sandbox.ts";

/** Stands for the cursor in a text. */
const CURSOR = "‸";

/** An editor's side of the protocol, with `wflow lsp` on the other. */
export class Editor {
  readonly sandbox: Sandbox;
  readonly server: Started;
  readonly connection: MessageConnection;
  readonly #documents = new Map<string, TextDocument>();
  readonly #published = new Map<string, lsp.PublishDiagnosticsParams>();

  private constructor(files: Record<string, string>, flags: string[]) {
    this.sandbox = new Sandbox(files);
    this.server = this.sandbox.start(WFLOW, ["lsp", ...flags], { stdin: "open" });
    const { stdin, stdout } = this.server.child;
    if (!stdin || !stdout) throw new Error("the server has no pipes");
    this.connection = createMessageConnection(stdout, stdin);
    this.connection.onNotification("textDocument/publishDiagnostics", (params: lsp.PublishDiagnosticsParams) => {
      this.#published.set(params.uri, params);
    });
    this.connection.listen();
    onTestFinished(() => this.connection.dispose());
  }

  static async start(files: Record<string, string> = {}, flags = ["--stdio"]): Promise<Editor> {
    const editor = new Editor(files, flags);
    await editor.connection.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} });
    await editor.connection.sendNotification("initialized", {});
    return editor;
  }

  uri(file: string): string {
    return url.pathToFileURL(this.sandbox.path(file)).href;
  }

  /** Opens a buffer, or replaces its text. Nothing is saved. */
  async type(file: string, marked: string): Promise<lsp.TextDocumentPositionParams> {
    const [uri, text] = [this.uri(file), marked.replace(CURSOR, "")];
    const version = (this.#documents.get(uri)?.version ?? 0) + 1;
    const document = TextDocument.create(uri, "", version, text);
    this.#documents.set(uri, document);
    await (version === 1
      ? this.connection.sendNotification("textDocument/didOpen", {
          textDocument: { uri, languageId: "", version, text },
        })
      : this.connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        }));
    return { textDocument: { uri }, position: document.positionAt(Math.max(marked.indexOf(CURSOR), 0)) };
  }

  async close(file: string): Promise<void> {
    this.#documents.delete(this.uri(file));
    await this.connection.sendNotification("textDocument/didClose", { textDocument: { uri: this.uri(file) } });
  }

  shown(file: string): lsp.Diagnostic[] | undefined {
    return this.#published.get(this.uri(file))?.diagnostics;
  }

  async diagnose(file: string, text: string): Promise<lsp.Diagnostic[]> {
    const { uri } = (await this.type(file, text)).textDocument;
    const isCurrent = () => this.#published.get(uri)?.version === this.#documents.get(uri)?.version;
    return eventually(() => (isCurrent() ? this.shown(file) : undefined));
  }

  async complete(file: string, marked: string): Promise<lsp.CompletionItem[]> {
    return this.connection.sendRequest("textDocument/completion", await this.type(file, marked));
  }

  async labels(file: string, marked: string): Promise<string[]> {
    return (await this.complete(file, marked)).map(({ label }) => label);
  }

  /** The text after taking one completion. */
  async accept(file: string, marked: string, label: string): Promise<string> {
    const item = (await this.complete(file, marked)).find((each) => each.label === label);
    return this.edited(file, item?.textEdit && "range" in item.textEdit ? [item.textEdit] : []);
  }

  async hover(file: string, marked: string): Promise<string | undefined> {
    const at = await this.type(file, marked);
    const hover = await this.connection.sendRequest<{ contents: lsp.MarkupContent } | null>("textDocument/hover", at);
    return hover?.contents.value;
  }

  /** As `file:line:column`, from 1. */
  async definition(file: string, marked: string): Promise<string | undefined> {
    const at = await this.type(file, marked);
    const found = await this.connection.sendRequest<lsp.Location | null>("textDocument/definition", at);
    if (!found) return undefined;
    const { line, character } = found.range.start;
    return `${found.uri.slice(this.uri(".").length + 1)}:${line + 1}:${character + 1}`;
  }

  /** The text after the first quick fix at the cursor. */
  async fix(file: string, marked: string): Promise<string> {
    const { textDocument, position } = await this.type(file, marked);
    const params = { textDocument, range: { start: position, end: position }, context: { diagnostics: [] } };
    const [first] = await this.connection.sendRequest<lsp.CodeAction[]>("textDocument/codeAction", params);
    return this.edited(file, first?.edit?.changes?.[textDocument.uri] ?? []);
  }

  edited(file: string, edits: lsp.TextEdit[]): string {
    const document = this.#documents.get(this.uri(file));
    return document ? TextDocument.applyEdits(document, edits) : "";
  }
}
