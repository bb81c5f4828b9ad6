import path from "node:path";
import url from "node:url";
import { diskFiles, type Files, fileTooLarge, sourcesIn } from "../source/files.ts";
import { MAX_FILE_BYTES } from "../source/limits.ts";
import { type Source, sourceOf } from "../source/source.ts";

interface OpenFile {
  readonly uri: string;
  readonly source: Source;
}

/** The files as the editor has them: what is open stands in for the disk. */
export class Buffers implements Files {
  readonly identify = diskFiles.identify;
  readonly #open = new Map<string, OpenFile>();

  get kept(): string[] {
    return Array.from(this.#open.values(), ({ source }) => source.path);
  }

  /** A byte-order mark stays, as an editor that sends one counts it in its columns. */
  set(uri: string, text: string, languageId: string): void {
    this.#open.set(uri, { uri, source: sourceOf(pathOf(uri, languageId), text) });
  }

  close(uri: string): void {
    this.#open.delete(uri);
  }

  sourceOf(uri: string): Source | undefined {
    return this.#open.get(uri)?.source;
  }

  /** For an open file, in the editor's own spelling. */
  uriOf(file: string): string {
    return this.#find(file)?.uri ?? url.pathToFileURL(file).href;
  }

  readonly read = (file: string): Source => {
    const source = this.#find(file)?.source ?? diskFiles.read(file);
    if (source.text.length <= MAX_FILE_BYTES) return source;
    throw fileTooLarge(file, MAX_FILE_BYTES);
  };

  readonly sourcesIn = (folder: string, wanted: (name: string) => boolean): Source[] => {
    const open = Array.from(this.#open.values(), ({ source }) => source).filter(
      (source) => path.dirname(source.path) === folder && wanted(path.basename(source.path)),
    );
    const byPath = new Map([...sourcesIn(folder, wanted), ...open].map((source) => [source.path, source]));
    return [...byPath.values()];
  };

  #find(file: string): OpenFile | undefined {
    const buffers = [...this.#open.values()];
    const exact = buffers.find(({ source }) => source.path === file);
    if (exact) return exact;
    const identity = this.identify(file);
    return buffers.find(({ source }) => this.identify(source.path) === identity);
  }
}

/** A buffer that is no file, such as `untitled:1`, gets a name that tells its format. */
function pathOf(uri: string, languageId: string): string {
  if (uri.startsWith("file:///")) return url.fileURLToPath(uri);
  const name = encodeURIComponent(uri);
  return path.resolve(/\.(?:kdl|ya?ml|json)$/i.test(name) ? name : `${name}.${languageId === "kdl" ? "kdl" : "yaml"}`);
}

/** The same files, with other text for one of them. */
export const withSource = (files: Files, source: Source): Files => ({
  ...files,
  kept: files.kept,
  read: (file) => (file === source.path ? source : files.read(file)),
});
