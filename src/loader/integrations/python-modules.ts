import path from "node:path";
import type { PythonFunction } from "../../model/host/python.ts";
import { readRegistrations, type Registration } from "../../parser/python-module/registrations.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { startOfFile } from "../../source/source.ts";
import type { LoadContext } from "../dialect.ts";
import type { Scan } from "./scan.ts";

/** The registered functions of an integrations folder. Each file is parsed at most once, and never run. */
export class PythonModules {
  readonly #folder: string;
  readonly #filesByFunction: Scan["functions"];
  readonly #context: LoadContext;
  readonly #parsed = new Map<string, readonly Registration[] | Failure>();

  constructor(folder: string, { functions }: Scan, context: LoadContext) {
    this.#folder = folder;
    this.#filesByFunction = functions;
    this.#context = context;
  }

  /** Those that are named as the last part of an action's name. A file that may hold one must be readable. */
  namedLike(action: string): Registration[] {
    const last = action.slice(action.lastIndexOf(".") + 1);
    return (this.#filesByFunction.get(last) ?? []).flatMap((file) => {
      const found = this.#parse(file);
      if (!(found instanceof Failure)) return found.filter(({ functionName }) => functionName === last);
      this.#context.diagnostics.reportFailure("bad-integration", startOfFile(file), found);
      return [];
    });
  }

  all(): Registration[] {
    const parsed = Array.from(new Set([...this.#filesByFunction.values()].flat()), (file) => this.#parse(file));
    return parsed.flatMap((found) => (found instanceof Failure ? [] : found));
  }

  targetOf({ span: { source }, functionName }: Registration): PythonFunction {
    // A stored run keeps what a path stood for, and so finds its modules from any working folder.
    const folder = this.#context.ownIntegrations ?? this.#context.files.identify(this.#folder);
    const file = path.join(folder, path.relative(this.#folder, source.path));
    return { folder, file, module: this.#moduleOf(source.path), name: functionName };
  }

  #parse(file: string): readonly Registration[] | Failure {
    return this.#parsed.getOrInsertComputed(file, () =>
      tryOrFailure(() => readRegistrations(this.#context.files.read(file), this.#moduleOf(file))),
    );
  }

  #moduleOf(file: string): string {
    const dotted = path.relative(this.#folder, file).replaceAll(path.sep, ".");
    return dotted.replace(/(?:\.__init__)?\.py$/i, "");
  }
}
