import { findCallee } from "../../loader/callees.ts";
import type { LoadOptions } from "../../loader/dialect.ts";
import { libraryFolders } from "../../loader/library.ts";
import { loadFile } from "../../loader/load.ts";
import type { WorkflowName } from "../../model/control.ts";
import type { Program } from "../../model/language.ts";
import { isError } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { diskFiles, type Files } from "../../source/files.ts";
import { Source, type Span } from "../../source/source.ts";
import { maxValueBytes } from "../../value/size.ts";
import { digestOf } from "../digest.ts";
import type { Bundle, Store } from "../store.ts";
import type { SecretReader } from "./known-secrets.ts";
import { type LeftOut, leftOutOf, withKeysBack } from "./left-out.ts";
import { listingWith, placeHere } from "./other-machine.ts";
import { pack, type Packed, type Secrecy, unpack } from "./packing.ts";

interface Manifest {
  /** The workflow's own file. Paths are as they were written, from `folder`. */
  readonly file: string;
  readonly folder: string;
  /** The key of each file's text. */
  readonly texts: readonly (readonly [file: string, key: string])[];
  readonly leftOut: readonly LeftOut[];
  readonly identities: readonly (readonly [file: string, identity: string])[];
  /** The file that each name of a subflow or error handler led to. */
  readonly callees: readonly (readonly [call: string, file: string])[];
  /** The library's folders, when its workflows are among the texts. */
  readonly library: readonly string[] | undefined;
  readonly overrides: readonly (readonly [name: string, value: Packed])[];
  readonly allowed: readonly string[];
  readonly options: Omit<LoadOptions, "files" | "scans" | "ownIntegrations" | "overrides" | "allowed">;
  readonly maxValueBytes: number;
}

/** Watches workflows being loaded, and so learns all that it takes to load them again as they were. */
export class Recording {
  /** Load with these. Each file is read once. */
  readonly options: LoadOptions;
  readonly #sources: Map<string, Source>;
  readonly #identities: Map<string, string>;
  readonly #callees: Map<string, string>;
  readonly #folder: string;
  #library: readonly string[] | undefined;

  /** What `earlier` holds stands in for the disk. */
  constructor(options: LoadOptions, earlier?: StoredFiles) {
    const { files } = options;
    this.#sources = earlier?.withKeysBack() ?? new Map();
    this.#identities = new Map(earlier?.manifest.identities);
    this.#callees = new Map(earlier?.manifest.callees);
    this.#folder = earlier?.manifest.folder ?? process.cwd();
    this.#library = earlier?.manifest.library;
    const identityOf = (file: string): string => this.#identities.getOrInsertComputed(file, () => files.identify(file));
    const recorded: Files = {
      ...files,
      ...(earlier && { kept: [...earlier.sources.keys()], sourcesIn: listingWith(earlier.sources) }),
      library: this.#library,
      read: (file) => this.#sources.getOrInsertComputed(file, () => files.read(file)),
      identify: earlier ? (file) => placeHere(identityOf(file), this.#folder) : identityOf,
    };
    // A scan made for others would hide the reading of its files.
    this.options = { ...options, files: recorded, scans: new Map() };
  }

  /** Each file that has been read, by its path. */
  get texts(): Map<string, string> {
    return new Map(Array.from(this.#sources, ([file, { text }]) => [file, text]));
  }

  /** Has its runs search the library of this machine, wherever they go. */
  keepLibrary(): void {
    this.#library = libraryFolders();
  }

  locate(name: WorkflowName, callerPath: string): string {
    const call = JSON.stringify([callerPath, name.by, name.text]);
    return this.#callees.getOrInsertComputed(call, () => findCallee(name, callerPath, this.options.files));
  }

  filesOf({ workflow }: Program, secrecy: Secrecy, { isCallee }: { isCallee: boolean }): StoredFiles {
    const { files: _files, scans: _scans, ownIntegrations: _own, overrides, allowed, ...options } = this.options;
    const texts = Array.from(this.#sources, ([file, { shown: text }]) => ({ file, text, key: digestOf(text) }));
    const manifest = JSON.stringify({
      file: workflow.source.path,
      folder: this.#folder,
      texts: texts.map(({ file, key }) => [file, key]),
      leftOut: [...this.#sources.values()].flatMap(leftOutOf),
      identities: [...this.#identities],
      callees: [...this.#callees],
      library: this.#library,
      overrides: [...overrides].map(([name, value]) => [name, pack(value, secrecy)]),
      allowed: [...allowed],
      options: isCallee ? { ...options, dialect: undefined } : options,
      maxValueBytes: maxValueBytes(),
    } satisfies Manifest);
    const byKey = new Map(texts.map(({ key, text }) => [key, text]));
    return new StoredFiles({ key: digestOf(manifest), manifest, texts: byKey });
  }
}

export type StoredSpan = readonly [file: string, start: number, end: number];

export const storedSpan = ({ source, start, end }: Span): StoredSpan => [source.path, start, end];

/** The files of a stored run, as they were when it was accepted. */
export class StoredFiles {
  readonly bundle: Bundle;
  readonly manifest: Manifest;
  readonly sources: ReadonlyMap<string, Source>;

  constructor(bundle: Bundle) {
    this.bundle = bundle;
    this.manifest = JSON.parse(bundle.manifest) as Manifest;
    const { texts } = this.manifest;
    this.sources = new Map(texts.map(([file, key]) => [file, new Source(file, bundle.texts.get(key) ?? "")]));
  }

  static async of(store: Store, key: string): Promise<StoredFiles> {
    const bundle = await store.bundle(key);
    if (!bundle) throw new Failure("the store no longer has the run's files");
    return new StoredFiles(bundle);
  }

  /** Throws a `Failure` when a key that was left out is no longer in its file. */
  withKeysBack(): Map<string, Source> {
    const { leftOut } = this.manifest;
    const folder = placeHere(this.manifest.folder, this.manifest.folder);
    return new Map([...this.sources].map(([file, source]) => [file, withKeysBack(source, leftOut, folder)]));
  }

  span([file, start, end]: StoredSpan): Span {
    return (this.sources.get(file) ?? new Source(file, "")).span(start, end);
  }

  /** For reading and not for running: with no variable set and no plugin imported. Undefined when it cannot be read. */
  outline(): Program | undefined {
    const { file, options } = this.manifest;
    const reading = {
      ...options,
      loadPlugins: false,
      files: diskFiles,
      overrides: new Map(),
      allowed: new Set<string>(),
    };
    return loadFile(file, new Recording(reading, this).options).program;
  }

  /** A workflow that is called by a computed name, and is not among the texts, is still sought on the disk. */
  load(readSecret: SecretReader, ownIntegrations?: string): { program: Program; recording: Recording } {
    const { file, options, allowed } = this.manifest;
    const overrides = new Map(
      this.manifest.overrides.map(([name, value]) => [name, String(unpack(value, readSecret))]),
    );
    const recording = new Recording(
      { ...options, ownIntegrations, loadPlugins: true, files: diskFiles, overrides, allowed: new Set(allowed) },
      this,
    );
    const { program, diagnostics } = loadFile(file, recording.options);
    const error = diagnostics.find(isError);
    if (program && !error) return { program, recording };
    throw new Failure(`the stored text of ${file} does not pass its check here: ${error?.message}`, {
      span: error?.span,
      hint: "it needs its plugins, where they were or under --integrations, and the version of wflow that started it",
    });
  }
}
