import path from "node:path";
import type { Step } from "../../model/step.ts";
import { expandHome } from "../../source/files.ts";
import { MAX_DEPTH, TOO_DEEP } from "../../source/limits.ts";
import type { Name, Source } from "../../source/source.ts";
import { suggest } from "../../source/suggest.ts";
import type { ParseContext } from "../front-end.ts";
import { parseKdlNodes } from "./syntax.ts";
import type { KdlNode } from "./tree.ts";

export interface Import {
  readonly name: Name;
  /** Undefined when the entry is faulty. */
  readonly path: string | undefined;
}

export function importedFile(workflow: string, written: string): string {
  const file = expandHome(written);
  return path.isAbsolute(file) ? file : path.join(path.dirname(workflow), file);
}

type StepsReader = (nodes: readonly KdlNode[]) => Step[];

/** Finds the steps behind each `use`. A fragment is read once, and its steps are shared by all its uses. */
export class Fragments {
  /** Whether a fragment could not be read, so that what it would have captured is not known. */
  incomplete = false;
  readonly #workflow: Source;
  readonly #imports: ReadonlyMap<string, Import>;
  readonly #context: ParseContext;
  readonly #used = new Set<string>();
  readonly #read = new Map<string, readonly Step[]>();
  readonly #open: { identity: string; name: string }[];

  constructor(workflow: Source, imports: ReadonlyMap<string, Import>, context: ParseContext) {
    this.#workflow = workflow;
    this.#imports = imports;
    this.#context = context;
    this.#open = [{ identity: context.files.identify(workflow.path), name: path.basename(workflow.path) }];
  }

  use(name: Name, readSteps: StepsReader): readonly Step[] {
    const steps = this.#find(name, readSteps);
    this.incomplete ||= !steps;
    return steps ?? [];
  }

  warnOfUnused(): void {
    for (const { name } of this.#imports.values()) {
      if (this.#used.has(name.text)) continue;
      const hint = `add \`use ${name.text}\`, or drop the import`;
      this.#context.diagnostics.report("unused-import", name.span, `the import \`${name.text}\` is never used`, {
        hint,
      });
    }
  }

  #find({ text, span }: Name, readSteps: StepsReader): readonly Step[] | undefined {
    const { diagnostics, files } = this.#context;
    const entry = this.#imports.get(text);
    if (!entry) {
      const advice = this.#imports.size > 0 ? suggest(text, this.#imports.keys()) : { hint: "declare it in `imports`" };
      return void diagnostics.report("unknown-import", span, `no import is named \`${text}\``, advice);
    }
    this.#used.add(text);
    if (entry.path === undefined) return undefined;
    const file = importedFile(this.#workflow.path, entry.path);
    const identity = files.identify(file);
    const first = this.#open.findIndex((each) => each.identity === identity);
    if (first >= 0) {
      const circle = [...this.#open.slice(first).map((each) => each.name), text].join(" -> ");
      return void diagnostics.report("cycle", span, `these imports form a cycle: ${circle}`);
    }
    if (this.#open.length > MAX_DEPTH) return void diagnostics.report("limit", span, `imports are ${TOO_DEEP}`);
    const known = this.#read.get(identity);
    if (known) return known;

    const source = diagnostics.attempt("unreadable-import", span, () => files.read(file));
    const nodes = source && parseKdlNodes(source, diagnostics);
    if (!nodes) return undefined;
    this.#open.push({ identity, name: text });
    const steps = readSteps(nodes);
    this.#open.pop();
    this.#read.set(identity, steps);
    return steps;
  }
}
