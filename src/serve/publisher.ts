import fs from "node:fs";
import type { LoadOptions } from "../loader/dialect.ts";
import { loadPaths } from "../loader/discover.ts";
import type { LoadedFile } from "../loader/load.ts";
import { idOf } from "../parser/front-end.ts";
import { type Diagnostic, isError } from "../source/diagnostics.ts";
import { Failure } from "../source/errors.ts";
import type { Files } from "../source/files.ts";
import { placeOf } from "../source/source.ts";
import { listWords, plural } from "../source/wording.ts";
import type { FileWatch } from "./file-watch.ts";
import type { Log, LogEntry } from "./log.ts";
import type { Published } from "./published.ts";

export interface Version {
  /** Equal for versions that were read from the same texts. */
  readonly key: string;
  readonly workflow: Published;
}

export interface PublisherOptions {
  readonly paths: () => readonly string[];
  readonly load: LoadOptions;
  readonly watch: FileWatch;
  readonly log: Log;
  versionOf(path: string, options: LoadOptions): Version | undefined;
}

const passes = ({ program, diagnostics }: LoadedFile): boolean => program !== undefined && !diagnostics.some(isError);

/** Holds the last version of each workflow that passed `check`. */
export class Publisher {
  readonly #options: PublisherOptions;
  #versions = new Map<string, Version & { readonly path: string }>();
  /** What the last load had to say, so that an edit to one file does not bring up the faults of the others again. */
  #said = new Set<string>();
  #saying = new Set<string>();

  constructor(options: PublisherOptions) {
    this.#options = options;
  }

  get workflows(): Published[] {
    return [...this.#versions.values()].map(({ workflow }) => workflow);
  }

  find(id: string): Published | undefined {
    return this.#versions.get(id)?.workflow;
  }

  /** Reads the files, and publishes what has changed. Two files with one id are a `Failure` only at the start. */
  load({ isStart }: { isStart: boolean }): void {
    const { paths, load, watch, versionOf, log } = this.#options;
    const files: Files = {
      ...load.files,
      read(file) {
        watch.add(file);
        return load.files.read(file);
      },
    };
    watch.reset();
    [this.#said, this.#saying] = [this.#saying, new Set()];
    const loaded = loadPaths(paths(), { ...load, files });
    const distinct = [...new Map(loaded.map((file) => [files.identify(file.path) + idOf(file.path), file])).values()];
    for (const file of distinct) this.#report(file);

    const workflows = distinct.filter(({ program }) => program);
    for (const [id, { path }] of this.#versions) {
      if (fs.existsSync(path)) {
        if (!distinct.some((file) => file.path === path && (file.program || file.diagnostics.some(isError))))
          this.#say("not-published", id, `${path} is no longer a workflow, so its last good version is still served`);
        continue;
      }
      this.#versions.delete(id);
      log.write({ level: "info", event: "withdrawn", message: `${id}: ${path} is gone`, fields: { workflow: id } });
    }
    for (const [id, claimants] of Map.groupBy(workflows, ({ path }) => idOf(path))) {
      const file = this.#choose(id, claimants, isStart);
      if (!file || !passes(file)) continue;
      const [version, before] = [versionOf(file.path, { ...load, files }), this.#versions.get(id)];
      if (!version || version.key === before?.key) continue;
      this.#versions.set(id, { ...version, path: file.path });
      const message = `${id}: ${before ? "reloaded" : "published"} from ${file.path}`;
      log.write({ level: "info", event: "published", message, fields: { workflow: id, file: file.path } });
    }
  }

  /** A newcomer never takes an id, and with it a webhook's URL, from the file that has it. */
  #choose(id: string, claimants: readonly LoadedFile[], isStart: boolean): LoadedFile | undefined {
    const holder = this.#versions.get(id)?.path;
    const paths = [...new Set([...(holder ? [holder] : []), ...claimants.map(({ path }) => path)])];
    if (paths.length === 1) return claimants[0];
    const clash = `${listWords(paths, "and")} share the id \`${id}\``;
    if (isStart) throw new Failure(clash, { hint: "an id is the file's name less its ending, so rename one" });
    this.#say("not-published", id, `${clash}, so ${holder ? `only ${holder}` : "none of them"} is served`);
    return claimants.find(({ path }) => path === holder);
  }

  #report({ path, diagnostics }: LoadedFile): void {
    const keyOf = ({ span, message }: Diagnostic): string => `${placeOf(span)} ${message}`;
    for (const diagnostic of diagnostics) if (this.#isNews(keyOf(diagnostic))) this.#options.log.diagnostic(diagnostic);
    const errors = diagnostics.filter(isError);
    if (errors.length === 0) return;
    const isServed = this.#versions.get(idOf(path))?.path === path && fs.existsSync(path);
    const effect = isServed ? "its last good version is still served" : "it is not published";
    const message = `${path} has ${plural(errors.length, "error")}, so ${effect}`;
    this.#say("not-published", idOf(path), message, errors.map(keyOf).join());
  }

  #say(event: LogEntry["event"], id: string, message: string, cause = ""): void {
    if (this.#isNews(message + cause))
      this.#options.log.write({ level: "error", event, message, fields: { workflow: id } });
  }

  #isNews(text: string): boolean {
    const isNews = !this.#said.has(text) && !this.#saying.has(text);
    this.#saying.add(text);
    return isNews;
  }
}
