import { setImmediate as breathe } from "node:timers/promises";
import { createHost } from "../../host/host.ts";
import type { LoadOptions } from "../../loader/dialect.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import { combineListeners, type Listener } from "../../runtime/events.ts";
import { FileWatch } from "../../serve/file-watch.ts";
import { isError } from "../../source/diagnostics.ts";
import { Failure, tryOrFailure } from "../../source/errors.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { Coverage } from "../../testing/coverage.ts";
import { findTestFiles } from "../../testing/discover.ts";
import { type CaseResult, runCase } from "../../testing/run-case.ts";
import { type Case, loadSuite } from "../../testing/suite.ts";
import { EXIT, setExitStatus, watchForInterruption } from "../lifetime.ts";
import { type LoadFlags, loadOptionsOf } from "../options.ts";
import { describeDiagnostic } from "../print/diagnostic.ts";
import { describeFailure } from "../print/failure.ts";
import { isTerminal, paletteFor } from "../print/palette.ts";
import { Trace } from "../print/trace.ts";
import { print, standardOutput, tell } from "../streams.ts";
import { junitReport, type SuiteResult } from "./junit.ts";
import { describeCase, describeCoverage, describeTally } from "./report.ts";

export interface TestFlags extends LoadFlags {
  readonly format: "text" | "junit";
  readonly filter?: string;
  readonly coverage?: boolean;
  readonly trace?: boolean;
  readonly watch?: boolean;
}

const CLEAR_SCREEN = "\x1b[2J\x1b[H";

export async function test(paths: readonly string[], flags: TestFlags): Promise<void> {
  const cancellation = watchForInterruption();
  const files = findTestFiles(paths);
  if (flags.watch) return watch(paths, flags, cancellation);
  setExitStatus(await runAll(files, flags, loadOptionsOf(flags), cancellation));
}

async function watch(paths: readonly string[], flags: TestFlags, cancellation: Cancellation): Promise<void> {
  const find = (): string[] | Failure => tryOrFailure(() => findTestFiles(paths));
  const changes = new FileWatch(() => [find()].flatMap((found) => (found instanceof Failure ? [] : found)));
  const options = loadOptionsOf(flags);
  const read: LoadOptions["files"]["read"] = (file) => {
    changes.add(file);
    return options.files.read(file);
  };
  while (!cancellation.reason) {
    if (isTerminal("stdout")) standardOutput().write(CLEAR_SCREEN);
    changes.reset();
    const files = find();
    if (files instanceof Failure) tell(describeFailure(files));
    else await runAll(files, flags, { ...options, files: { ...options.files, read } }, cancellation);
    tell(paletteFor("stderr").dim("waiting for a change; Ctrl-C ends"));
    await changes.changed(cancellation.signal).catch((error: unknown) => {
      if (!cancellation.reason) throw error;
    });
  }
}

/** Gives the exit status. */
async function runAll(
  files: readonly string[],
  flags: TestFlags,
  load: LoadOptions,
  cancellation: Cancellation,
): Promise<number> {
  const isText = flags.format === "text";
  // With JUnit, standard output holds the XML alone.
  const [say, palette] = isText ? [print, paletteFor("stdout")] : [tell, paletteFor("stderr")];
  const [host, coverage, told] = [createHost(), new Coverage(), new Set<string>()];
  const options = { ...load, scans: new Map() };
  const suites: SuiteResult[] = [];

  for (const file of files) {
    const { cases, diagnostics } = loadSuite(file, options);
    for (const text of diagnostics.map((each) => describeDiagnostic(each, paletteFor("stderr")))) {
      if (!told.has(text)) tell(text);
      told.add(text);
    }
    const results: CaseResult[] = [];
    for (const each of cases.filter(({ test: { name } }) => name.text.includes(flags.filter ?? ""))) {
      if (isText && results.length === 0) say(palette.bold(printableLine(file)));
      const probes = coverage.probesFor(each.program.workflow);
      const listener = combineListeners(probes.listener, flags.trace ? traceOf(each) : undefined);
      const result = await runCase(each, { ...probes, listener, host, cancellation });
      // Tests that never wait would otherwise keep signals out.
      await breathe();
      if (cancellation.reason) return EXIT.runFailed;
      if (isText) say(describeCase(result, palette));
      results.push(result);
    }
    suites.push({ file, results, errors: diagnostics.filter(isError) });
  }

  const results = suites.flatMap((suite) => suite.results);
  const failed = results.filter(({ misses }) => misses.length > 0).length;
  const invalid = suites.filter(({ errors }) => errors.length > 0);
  for (const { file } of invalid) tell(describeFailure({ message: `the tests in ${file} were not run` }));
  if (results.length === 0 && invalid.length === 0) tell(describeFailure(noTest(flags)));
  if (!isText) print(junitReport(suites));
  if (flags.coverage) for (const each of coverage.workflows) say(describeCoverage(each, palette));
  say(describeTally(results.length - failed, failed, palette));
  if (failed > 0) return EXIT.runFailed;
  return invalid.length > 0 || results.length === 0 ? EXIT.nothingRan : EXIT.ok;
}

function noTest({ filter }: TestFlags): Failure {
  if (filter !== undefined) return new Failure(`no test has \`${filter}\` in its name`);
  return new Failure("no test was found", {
    hint: "tests are in files named NAME.test.yaml; `wflow test --help` shows one",
  });
}

function traceOf({ program }: Case): Listener {
  const printsResult = program.language.prints === "result";
  const trace = new Trace({ isDry: true, showsAll: true, printsResult, palette: paletteFor("stderr"), write: tell });
  return trace.hear.bind(trace);
}
