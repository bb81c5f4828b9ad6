import { Command, Option } from "commander";
import { loadPaths } from "../../loader/discover.ts";
import { isTestFileName } from "../../parser/test-file/shapes.ts";
import { type Diagnostic, isError } from "../../source/diagnostics.ts";
import { loadSuite } from "../../testing/suite.ts";
import { EXIT, setExitStatus } from "../lifetime.ts";
import { examples, type LoadFlags, loadOptionsOf, withLoadFlags } from "../options.ts";
import { REPORT_FORMATS } from "../print/report-formats.ts";
import { print } from "../streams.ts";

interface CheckFlags extends LoadFlags {
  readonly format: keyof typeof REPORT_FORMATS;
  readonly strict?: boolean;
}

export const checkCommand = (): Command =>
  withLoadFlags(new Command("check"))
    .alias("validate")
    .description("report every problem in files and folders, and run nothing")
    .argument("[paths...]", "files and folders", ["."])
    .addOption(new Option("--format <format>", "how to print").choices(Object.keys(REPORT_FORMATS)).default("text"))
    .option("--strict", "fail on warnings too")
    .addHelpText("after", examples("wflow check", "wflow check workflows/ --strict --format github"))
    .action(check);

function check(paths: readonly string[], flags: CheckFlags): void {
  const options = loadOptionsOf(flags);
  const { workflows = [], tests = [] } = Object.groupBy(paths, (each) =>
    isTestFileName(each) ? "tests" : "workflows",
  );
  const files = [...loadPaths(workflows, options), ...tests.map((file) => loadSuite(file, options))];
  const diagnostics = withoutRepeats(files.flatMap((file) => file.diagnostics));
  print(REPORT_FORMATS[flags.format](diagnostics, files.length));
  const fails = flags.strict ? diagnostics.length > 0 : diagnostics.some(isError);
  setExitStatus(fails ? EXIT.nothingRan : EXIT.ok);
}

/** Each workflow that uses a fragment finds its faults again. */
function withoutRepeats(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const keyOf = ({ span, code, message }: Diagnostic): string =>
    [span.source.path, span.start, code, message].join("\0");
  return [...new Map(diagnostics.map((each) => [keyOf(each), each])).values()];
}
