import { Command, Option } from "commander";
import { examples, withLoadFlags } from "../options.ts";
import type { TestFlags } from "../test/round.ts";

const FILE_HELP = `
A test is a dry run. A test file is named NAME.test.yaml:
  workflow: triage.yaml                  # from this file's folder
  tests:
    - name: a bad address is blocked
      input: {ip: 203.0.113.9}           # the payload
      vars: {fw.url: "https://fw.example"}
      secrets: {intel: {KEY: made-up}}   # real ones are never seen
      env: {REGION: eu}
      mocks: {lookup: {data: {score: 91}}, block: {}}   # results, by step ref
      fails: {notify: rate limited}      # errors, by step ref
      expect:
        status: succeeded                # the default; or failed, or skipped
        result: {blocked: true}          # compared whole; or error: TEXT
        steps:                           # each may have status, args, result and error
          block: {status: succeeded, args: {method: POST}}
\`wflow show\` lists a workflow's refs.`;

export const testCommand = (): Command =>
  withLoadFlags(new Command("test"))
    .description("run the tests in *.test.yaml files, performing nothing")
    .argument("[paths...]", "test files, folders, or workflows with a test file beside them", ["."])
    .addOption(new Option("--format <format>", "how to print").choices(["text", "junit"]).default("text"))
    .option("--filter <text>", "only the tests whose names hold this text")
    .option("--coverage", "list the steps and sides of conditions that no test reached")
    .option("--trace", "show each step as it is decided")
    .addOption(new Option("--watch", "run again whenever a file changes").conflicts("format"))
    .addHelpText("after", FILE_HELP)
    .addHelpText(
      "after",
      examples("wflow test", "wflow test triage.yaml --watch --coverage", "wflow test --format junit > report.xml"),
    )
    .action(async (paths: string[], flags: TestFlags) => (await import("../test/session.ts")).test(paths, flags));
