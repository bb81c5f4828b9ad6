import { setImmediate as breathe } from "node:timers/promises";
import { createHost } from "../../host/host.ts";
import type { LoadOptions } from "../../loader/dialect.ts";
import type { Program } from "../../model/language.ts";
import type { Cancellation } from "../../runtime/cancellation.ts";
import { combineListeners } from "../../runtime/events.ts";
import type { Caller } from "../../runtime/run.ts";
import { isError } from "../../source/diagnostics.ts";
import { Failure } from "../../source/errors.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { Coverage, type Probes } from "../../testing/coverage.ts";
import { type CaseResult, runCase } from "../../testing/run-case.ts";
import { loadSuite } from "../../testing/suite.ts";
import { EXIT } from "../lifetime.ts";
import type { LoadFlags } from "../options.ts";
import { describeDiagnostic } from "../print/diagnostic.ts";
import { describeFailure } from "../print/failure.ts";
import { paletteFor } from "../print/palette.ts";
import { Trace } from "../print/trace.ts";
import { print, tell } from "../streams.ts";
import { junitReport, type SuiteResult } from "./junit.ts";
import { describeCase, describeCoverage, describeTally } from "./report.ts";

export interface TestFlags extends LoadFlags {
  readonly format: "text" | "junit";
  readonly filter?: string;
  readonly coverage?: boolean;
  readonly trace?: boolean;
  readonly watch?: boolean;
}

/** One run of some test files, and its report. */
export class Round {
  readonly #flags: TestFlags;
  readonly #load: LoadOptions;
  readonly #cancellation: Cancellation;
  readonly #host = createHost();
  readonly #coverage = new Coverage();
  /** Test files that share a workflow would each repeat its diagnostics. */
  readonly #told = new Set<string>();

  constructor(flags: TestFlags, load: LoadOptions, cancellation: Cancellation) {
    this.#flags = flags;
    this.#load = { ...load, scans: new Map() };
    this.#cancellation = cancellation;
  }

  /** Gives the exit status. */
  async run(files: readonly string[]): Promise<number> {
    const suites: SuiteResult[] = [];
    for (const file of files) {
      suites.push(await this.#runFile(file));
      if (this.#cancellation.reason) return EXIT.runFailed;
    }
    return this.#conclude(suites);
  }

  async #runFile(file: string): Promise<SuiteResult> {
    const { format, filter = "" } = this.#flags;
    const { cases, diagnostics } = loadSuite(file, this.#load);
    for (const text of diagnostics.map((each) => describeDiagnostic(each, paletteFor("stderr")))) {
      if (!this.#told.has(text)) tell(text);
      this.#told.add(text);
    }
    const wanted = cases.filter(({ test }) => test.name.text.includes(filter));
    if (format === "text" && wanted.length > 0) print(paletteFor("stdout").bold(printableLine(file)));
    const bench = { host: this.#host, cancellation: this.#cancellation, probesFor: this.#probesFor.bind(this) };
    const results: CaseResult[] = [];
    for (const each of wanted) {
      const result = await runCase(each, bench);
      // Tests that never wait would otherwise keep signals out.
      await breathe();
      if (this.#cancellation.reason) break;
      if (format === "text") print(describeCase(result, paletteFor("stdout")));
      results.push(result);
    }
    return { file, results, errors: diagnostics.filter(isError) };
  }

  #probesFor({ workflow, language }: Program, caller?: Caller): Probes {
    const probes = this.#flags.coverage ? this.#coverage.probesFor(workflow) : {};
    if (!this.#flags.trace) return probes;
    const printsResult = language.prints === "result";
    const trace = new Trace({
      isDry: true,
      showsAll: true,
      printsResult,
      palette: paletteFor("stderr"),
      write: tell,
      caller,
    });
    return { ...probes, listener: combineListeners(probes.listener, (event) => trace.hear(event)) };
  }

  #conclude(suites: readonly SuiteResult[]): number {
    const results = suites.flatMap((suite) => suite.results);
    const failed = results.filter(({ misses }) => misses.length > 0).length;
    const invalid = suites.filter(({ errors }) => errors.length > 0);
    for (const { file } of invalid) tell(describeFailure({ message: `the tests in ${file} were not run` }));
    if (results.length === 0 && invalid.length === 0) tell(describeFailure(noTest(this.#flags)));

    // With JUnit, standard output holds the XML alone.
    const isJunit = this.#flags.format === "junit";
    const [say, palette] = isJunit ? [tell, paletteFor("stderr")] : [print, paletteFor("stdout")];
    if (isJunit) print(junitReport(suites));
    for (const each of this.#coverage.files) say(describeCoverage(each, palette));
    say(describeTally(results.length - failed, failed, palette));
    if (failed > 0) return EXIT.runFailed;
    return invalid.length > 0 || results.length === 0 ? EXIT.nothingRan : EXIT.ok;
  }
}

function noTest({ filter }: TestFlags): Failure {
  if (filter !== undefined) return new Failure(`no test has \`${filter}\` in its name`);
  return new Failure("no test was found", {
    hint: "tests are in files named NAME.test.yaml; `wflow test --help` shows one",
  });
}
