import path from "node:path";
import type { LoadOptions } from "../loader/dialect.ts";
import { dialectNamed } from "../loader/dialects.ts";
import { loadFile, type LoadedFile, withoutPerforming } from "../loader/load.ts";
import { isDeclarationAddress } from "../model/declared.ts";
import type { Program } from "../model/language.ts";
import { stepsIn } from "../model/step.ts";
import { parseTestFile, type WorkflowTest } from "../parser/test-file/tests.ts";
import { parseYaml, type YamlDocument } from "../parser/yaml/document.ts";
import { yaml12 } from "../parser/yaml/scalars.ts";
import { mockableRefsOf } from "../runtime/effects/mockable.ts";
import { type Diagnostic, Diagnostics, isError } from "../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../source/errors.ts";
import { isFile } from "../source/folders.ts";
import { type Name, Source } from "../source/source.ts";
import { suggest } from "../source/suggest.ts";
import { writeJson } from "../value/json-write.ts";
import { isAddressOf } from "./door.ts";

/** A test, and its workflow as loaded with the test's variables. */
export interface Case {
  readonly test: WorkflowTest;
  readonly program: Program;
  readonly options: LoadOptions;
}

/** One test file. With an error in it or in its workflow, it has no cases. */
export interface Suite {
  readonly path: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly cases: readonly Case[];
}

export function loadSuite(file: string, options: LoadOptions): Suite {
  const own = new Diagnostics();
  const loads = new Set<LoadedFile>();
  const document = readDocument(file, options, own);
  const cases = document ? readCases(document, options, own, loads) : [];
  const diagnostics = [...own.list(), ...[...loads].flatMap((each) => each.diagnostics.map(withoutPerforming))];
  return { path: file, diagnostics, cases: diagnostics.some(isError) ? [] : cases };
}

function readDocument(file: string, { files }: LoadOptions, diagnostics: Diagnostics): YamlDocument | undefined {
  const source = tryOrFailure(() => files.read(file));
  if (source instanceof Source) return parseYaml(source, diagnostics);
  diagnostics.report("unreadable-file", source.span ?? new Source(file, "").span(0), source.message, source);
  return undefined;
}

/** `loads` gathers each load of the workflow whose diagnostics count. */
function readCases(
  document: YamlDocument,
  base: LoadOptions,
  diagnostics: Diagnostics,
  loads: Set<LoadedFile>,
): Case[] {
  // What the file's values mean depends on the workflow that it names, so it is read twice.
  const { workflow: name } = parseTestFile(document.read(yaml12), new Diagnostics());
  const plain = name && loadWorkflow(name, base, diagnostics);
  const rules = dialectNamed(plain?.program?.language.name)?.scalarRules ?? yaml12;
  const { tests } = parseTestFile(document.read(rules), diagnostics);
  if (!plain) return [];
  if (!plain.program) {
    loads.add(plain);
    return [];
  }
  const byVariables = new Map([["[]", plain]]);
  return tests.flatMap((test) => {
    const options = withVariables(base, test);
    const loaded = byVariables.getOrInsertComputed(writeJson([...test.vars]), () => loadFile(plain.path, options));
    loads.add(loaded);
    if (!loaded.program) return [];
    checkRefs(test, loaded.program, diagnostics);
    return { test, program: loaded.program, options };
  });
}

function loadWorkflow({ text, span }: Name, options: LoadOptions, diagnostics: Diagnostics): LoadedFile | undefined {
  const file = path.isAbsolute(text) ? text : path.join(path.dirname(span.source.path), text);
  const source = tryOrFailure(() => options.files.read(file));
  if (source instanceof Failure && !isFile(file)) {
    diagnostics.report("unreadable-file", span, source.message, { hint: "the path is from this file's folder" });
    return undefined;
  }
  const loaded = loadFile(file, options);
  if (loaded.part) {
    const hint = "test a workflow that uses it";
    diagnostics.report("not-a-workflow", span, `${file} is ${loaded.part}, not a workflow`, { hint });
  }
  return loaded;
}

function withVariables(options: LoadOptions, { vars }: WorkflowTest): LoadOptions {
  const texts = Array.from(
    vars,
    ([name, value]) => [name, typeof value === "string" ? value : writeJson(value)] as const,
  );
  return {
    ...options,
    overrides: new Map([...options.overrides, ...texts]),
    typedOverrides: new Map([...options.overrides, ...vars]),
  };
}

function checkRefs({ mocks, fails, steps: expected }: WorkflowTest, program: Program, diagnostics: Diagnostics): void {
  const { workflow } = program;
  const report = ({ text, span }: Name, refs: ReadonlySet<string>): void =>
    diagnostics.report("unknown-ref", span, `no step of \`${workflow.id}\` is named \`${text}\``, suggest(text, refs));

  const mockable = mockableRefsOf(program);
  const steps = stepsIn(workflow.body, { withDisabled: true });
  for (const [text, { span }] of [...mocks, ...fails]) {
    const isAddress = isDeclarationAddress(text) || steps.some(({ ref }) => isAddressOf(text, ref));
    if (!mockable.has(text) && !isAddress) report({ text, span }, mockable);
  }
  for (const [ref, { span }] of fails) {
    if (mocks.has(ref)) diagnostics.report("conflict", span, `\`${ref}\` is under both \`mocks\` and \`fails\``);
  }
  const calls = steps.filter(({ kind }) => kind === "call");
  const called = new Set(calls.map(({ ref }) => ref));
  for (const { ref } of expected) if (!called.has(ref.text)) report(ref, called);
}
