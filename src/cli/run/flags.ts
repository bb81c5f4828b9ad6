import { type Command, Option } from "commander";
import { type LoadFlags, positiveInteger, withLoadFlags } from "../options.ts";

export interface RunFlags extends LoadFlags {
  readonly input?: string;
  readonly inputFile?: string;
  /** Undefined when neither `--stdin` nor `--no-stdin` is given. */
  readonly stdin?: boolean;
  readonly concurrency?: number;
  readonly unordered?: boolean;
  readonly failFast?: boolean;
  readonly rejects?: string;
  readonly json?: boolean;
  readonly trace?: boolean;
  readonly traceFile?: string;
  readonly mock?: string;
  readonly maxValue?: number;
  readonly dryRun?: boolean;
  /** False with `--no-store`. */
  readonly store?: boolean;
}

/** The options that `run` and `dry-run` share. */
export function withRunFlags(command: Command): Command {
  command
    .argument("<target>", "a workflow's path, or its id in the library")
    .addOption(new Option("--input <json>", "the payload of one run").conflicts("inputFile"))
    .option("--input-file <file>", "the same, from a file")
    .option("--stdin", "start a run for each NDJSON line, even if the workflow reads no payload")
    .option("--no-stdin", "never read standard input")
    .option(
      "--concurrency <n>",
      "the most runs in flight (default: 16, or 1 with shell steps or a trace)",
      positiveInteger,
    )
    .option("--unordered", "print each result as soon as its run ends")
    .option("--fail-fast", "start no run after a line has failed")
    .option("--rejects <file>", "keep the lines that failed, byte for byte")
    .option("--json", "print a record of each run, with every step")
    .option("--trace", "show each step as it is decided")
    .option("--trace-file <file>", "write the run's events as NDJSON")
    .option("--mock <file>", "in a dry run: a JSON object of results by step ref")
    .option("--max-value <bytes>", "the largest payload, answer or built value (default: 64 MiB)", positiveInteger)
    .option("--no-store", "store no run, so that none can be resumed")
    .option("-y, --yes", "accepted, and does nothing: wflow never asks before a run");
  return withLoadFlags(command);
}
