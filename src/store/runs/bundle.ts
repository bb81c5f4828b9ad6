import type { LoadOptions } from "../../loader/dialect.ts";
import { loadFile } from "../../loader/load.ts";
import type { Program } from "../../model/language.ts";
import { isError } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import type { Files } from "../../source/files.ts";
import { Source, type Span } from "../../source/source.ts";
import { maxValueBytes } from "../../value/size.ts";
import { digestOf } from "../digest.ts";
import type { Bundle, Store } from "../store.ts";
import type { SecretReader } from "./known-secrets.ts";
import { pack, type Packed, type Secrecy, unpack } from "./packing.ts";

interface Manifest {
  /** The workflow's own file. Paths are as they were written, from `folder`. */
  readonly file: string;
  readonly folder: string;
  /** The key of each file's text. */
  readonly texts: readonly (readonly [file: string, key: string])[];
  readonly identities: readonly (readonly [file: string, identity: string])[];
  readonly overrides: readonly (readonly [name: string, value: Packed])[];
  readonly allowed: readonly string[];
  readonly options: Omit<LoadOptions, "files" | "overrides" | "allowed">;
  readonly maxValueBytes: number;
}

/** Watches a workflow being loaded, and so learns all that it takes to load it again as it was. */
export class Recording {
  /** Load with these. */
  readonly options: LoadOptions;
  readonly #texts = new Map<string, string>();
  readonly #identities = new Map<string, string>();

  constructor(options: LoadOptions) {
    const files: Files = {
      read: (file) => {
        const source = options.files.read(file);
        this.#texts.set(file, source.text);
        return source;
      },
      identify: (file) => this.#identities.getOrInsertComputed(file, () => options.files.identify(file)),
    };
    this.options = { ...options, files };
  }

  bundleOf({ workflow }: Program, secrecy: Secrecy): Bundle {
    const { files: _files, overrides, allowed, ...options } = this.options;
    const texts = [...this.#texts].map(([file, text]) => ({ file, text, key: digestOf(text) }));
    const manifest = JSON.stringify({
      file: workflow.source.path,
      folder: process.cwd(),
      texts: texts.map(({ file, key }) => [file, key]),
      identities: [...this.#identities],
      overrides: [...overrides].map(([name, value]) => [name, pack(value, secrecy)]),
      allowed: [...allowed],
      options,
      maxValueBytes: maxValueBytes(),
    } satisfies Manifest);
    return { key: digestOf(manifest), manifest, texts: new Map(texts.map(({ key, text }) => [key, text])) };
  }
}

export type StoredSpan = readonly [file: string, start: number, end: number];

export const storedSpan = ({ source, start, end }: Span): StoredSpan => [source.path, start, end];

/** The files of a stored run, as they were when it was accepted. */
export class StoredFiles implements Files {
  readonly bundle: Bundle;
  readonly manifest: Manifest;
  readonly #sources: ReadonlyMap<string, Source>;
  readonly #identities: ReadonlyMap<string, string>;

  constructor(bundle: Bundle) {
    this.bundle = bundle;
    this.manifest = JSON.parse(bundle.manifest) as Manifest;
    const { texts, identities } = this.manifest;
    this.#sources = new Map(texts.map(([file, key]) => [file, new Source(file, bundle.texts.get(key) ?? "")]));
    this.#identities = new Map(identities);
  }

  static async of(store: Store, key: string): Promise<StoredFiles> {
    const bundle = await store.bundle(key);
    if (!bundle) throw new Failure("the store no longer has the run's files");
    return new StoredFiles(bundle);
  }

  readonly read = (file: string): Source => {
    const source = this.#sources.get(file);
    if (!source) throw new Failure(`cannot read ${file}: it is not among the files of the stored run`);
    return source;
  };

  readonly identify = (file: string): string => this.#identities.get(file) ?? file;

  span([file, start, end]: StoredSpan): Span {
    return (this.#sources.get(file) ?? new Source(file, "")).span(start, end);
  }

  load(readSecret: SecretReader): Program {
    const { file, options, overrides, allowed } = this.manifest;
    const { program, diagnostics } = loadFile(file, {
      ...options,
      files: this,
      overrides: new Map(overrides.map(([name, value]) => [name, String(unpack(value, readSecret))])),
      allowed: new Set(allowed),
    });
    const error = diagnostics.find(isError);
    if (program && !error) return program;
    throw new Failure(`the stored text of ${file} no longer passes the check: ${error?.message}`, {
      span: error?.span,
      hint: "resume with the version of wflow that started the run",
    });
  }
}
