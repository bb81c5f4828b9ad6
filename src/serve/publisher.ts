import fs from "node:fs";
import type { LoadOptions } from "../loader/dialect.ts";
import type { LoadedFile } from "../loader/load.ts";
import type { Program } from "../model/language.ts";
import { idOf } from "../parser/front-end.ts";
import { isError } from "../source/diagnostics.ts";
import { Failure } from "../source/errors.ts";
import type { Files } from "../source/files.ts";
import { listWords, plural } from "../source/wording.ts";
import { Complaints } from "./complaints.ts";
import type { FileWatch } from "./file-watch.ts";
import type { Log } from "./log.ts";
import type { Published } from "./published.ts";
import type { ServedFiles } from "./served-files.ts";

export interface Version extends Published {
  /** Equal for versions that were read from the same texts. */
  readonly key: string;
  /** The paths of the subflows and handlers that it names, as far as they pass `check`. */
  readonly callees: readonly string[];
}

export interface PublisherOptions {
  readonly files: ServedFiles;
  readonly load: LoadOptions;
  readonly watch: FileWatch;
  readonly log: Log;
  versionOf(path: string, options: LoadOptions, companions: readonly Program[]): Version | undefined;
}

interface Entry {
  readonly path: string;
  /** Stays the same object until the texts change, and so keeps its triggers armed. */
  readonly workflow: Published;
  /** Replaced at every load, which makes it forget the subflows that it found by computed names. */
  version: Version;
}

const passes = ({ program, diagnostics }: LoadedFile): boolean => program !== undefined && !diagnostics.some(isError);

/** Holds the last version of each workflow that passed `check`. */
export class Publisher {
  readonly #options: PublisherOptions;
  readonly #entries = new Map<string, Entry>();
  readonly #complaints: Complaints;
  readonly #load: LoadOptions;

  constructor(options: PublisherOptions) {
    const { load, watch, log } = options;
    const read: Files["read"] = (file) => {
      watch.add(file);
      return load.files.read(file);
    };
    this.#options = options;
    this.#complaints = new Complaints(log);
    this.#load = { ...load, files: { ...load.files, read } };
  }

  get workflows(): Published[] {
    return [...this.#entries.values()].map(({ workflow }) => workflow);
  }

  find(id: string): Published | undefined {
    return this.#entries.get(id)?.workflow;
  }

  /** Reads the files, and publishes what has changed. Two files with one id are a `Failure` only at the start. */
  load({ isStart }: { isStart: boolean }): void {
    this.#options.watch.reset();
    this.#complaints.nextRound();
    const identityOf = ({ path }: LoadedFile): string => `${idOf(path)}/${this.#load.files.identify(path)}`;
    const loaded = [...new Map(this.#options.files.load(this.#load).map((file) => [identityOf(file), file])).values()];
    this.#withdrawRemoved(loaded);
    for (const file of loaded) this.#report(file);
    const workflows = loaded.filter(({ program }) => program);
    const keyHolders = loaded.flatMap(({ program }) => (program?.workflow.keys?.length ? program : []));
    for (const [id, claimants] of Map.groupBy(workflows, ({ path }) => idOf(path))) {
      const file = this.#choose(id, claimants, isStart);
      if (file && passes(file)) this.#publish(id, file.path, keyHolders);
    }
  }

  /** A file that is there but empty is more likely to be half saved than meant so. */
  #withdrawRemoved(loaded: readonly LoadedFile[]): void {
    const judged = loaded.filter(({ program, diagnostics }) => program || diagnostics.some(isError));
    for (const [id, { path }] of this.#entries) {
      if (!fs.existsSync(path)) {
        this.#entries.delete(id);
        const message = `${id}: withdrawn, as ${path} is gone`;
        this.#options.log.write({ level: "info", event: "withdrawn", message, fields: { workflow: id } });
      } else if (!judged.some((file) => file.path === path)) {
        this.#complaints.about(id, `${path} is no longer a workflow, so its last good version is still served`);
      }
    }
  }

  #report({ path, diagnostics }: LoadedFile): void {
    for (const diagnostic of diagnostics) this.#complaints.diagnostic(diagnostic);
    const errors = diagnostics.filter(isError);
    if (errors.length === 0) return;
    const isServed = this.#entries.get(idOf(path))?.path === path;
    const effect = isServed ? "its last good version is still served" : "it is not published";
    this.#complaints.about(idOf(path), `${path} has ${plural(errors.length, "error")}, so ${effect}`, errors);
  }

  /** A newcomer never takes an id, and with it a webhook's URL, from the file that has it. */
  #choose(id: string, claimants: readonly LoadedFile[], isStart: boolean): LoadedFile | undefined {
    const holder = this.#entries.get(id)?.path;
    const paths = [...new Set([...(holder ? [holder] : []), ...claimants.map(({ path }) => path)])];
    if (paths.length === 1) return claimants[0];
    const clash = `${listWords(paths, "and")} share the id \`${id}\``;
    if (isStart) throw new Failure(clash, { hint: "an id is the file's name less its ending, so rename one" });
    this.#complaints.about(id, `${clash}, so ${holder ? `only ${holder}` : "none of them"} is served`);
    return claimants.find(({ path }) => path === holder);
  }

  #publish(id: string, path: string, companions: readonly Program[]): void {
    const { versionOf, log } = this.#options;
    const [version, before] = [versionOf(path, this.#load, companions), this.#entries.get(id)];
    if (!version) return;
    if (version.key === before?.version.key) return void (before.version = version);
    const lost = before?.version.callees.find((callee) => !version.callees.includes(callee) && this.#isBroken(callee));
    if (lost && before?.version.program.workflow.source.text === version.program.workflow.source.text) {
      return this.#complaints.about(
        id,
        `${path} calls ${lost}, which is broken, so their last good versions are served`,
      );
    }
    const workflow: Published = {
      program: version.program,
      start: (firings, alongside) => entry.version.start(firings, alongside),
      conceal: (text) => entry.version.conceal(text),
    };
    const entry: Entry = { path, version, workflow };
    this.#entries.set(id, entry);
    const message = `${id}: ${before ? "reloaded" : "published"} from ${path}`;
    log.write({ level: "info", event: "published", message, fields: { workflow: id, file: path } });
  }

  #isBroken(path: string): boolean {
    return fs.existsSync(path) && !this.#options.versionOf(path, this.#load, []);
  }
}
