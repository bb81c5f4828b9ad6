import { Chalk } from "chalk";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { lineOf } from "../../source/source.ts";
import { printable } from "../../source/terminal-text.ts";
import type { CaseResult } from "../../testing/run-case.ts";
import { describeDiagnostic } from "../print/diagnostic.ts";
import { indented } from "../print/table.ts";
import { describeMiss } from "./report.ts";

export interface SuiteResult {
  readonly file: string;
  readonly results: readonly CaseResult[];
  /** Why its tests were not run. */
  readonly errors: readonly Diagnostic[];
}

type Attributes = Readonly<Record<string, string | number>>;

const PLAIN = new Chalk({ level: 0 });

/** XML cannot hold control characters at all, so they are spelt out. */
const escaped = (text: string, special: RegExp): string =>
  printable(text.toWellFormed().replaceAll(/[\ufffe\uffff]/g, "\ufffd")).replace(
    special,
    (each) => `&#${each.charCodeAt(0)};`,
  );

function opening(name: string, attributes: Attributes): string {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(String(value), /[<>&"\t\n]/g)}"`);
  return `<${name}${pairs.join("")}`;
}

const element = (name: string, attributes: Attributes, children: readonly string[]): string[] =>
  children.length === 0
    ? [`${opening(name, attributes)}/>`]
    : [`${opening(name, attributes)}>`, ...indented(children), `</${name}>`];

const problem = (name: string, message: string, lines: readonly string[]): string =>
  `${opening(name, { message })}>${escaped(lines.join("\n"), /[<>&]/g)}</${name}>`;

const secondsOf = (results: readonly CaseResult[]): string =>
  (results.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000).toFixed(3);

/** A file that could not be run counts as one test, with an error. */
function totalsOf(suites: readonly SuiteResult[]): Attributes {
  const results = suites.flatMap((suite) => suite.results);
  const errors = suites.filter((suite) => suite.errors.length > 0).length;
  const failures = results.filter(({ misses }) => misses.length > 0).length;
  return { tests: results.length + errors, failures, errors, time: secondsOf(results) };
}

function caseElement(result: CaseResult, file: string): string[] {
  const { test, misses } = result;
  const attributes = {
    name: test.name.text,
    classname: file,
    file,
    line: lineOf(test.name.span),
    time: secondsOf([result]),
  };
  const lines = misses.flatMap((miss) => describeMiss(miss, PLAIN));
  return element("testcase", attributes, misses[0] ? [problem("failure", misses[0].message, lines)] : []);
}

function suiteElement(suite: SuiteResult): string[] {
  const { file, results, errors } = suite;
  const lines = errors.map((each) => describeDiagnostic(each, PLAIN));
  const cases = errors[0]
    ? element("testcase", { name: file, classname: file, file }, [problem("error", errors[0].message, lines)])
    : results.flatMap((result) => caseElement(result, file));
  return element("testsuite", { name: file, ...totalsOf([suite]) }, cases);
}

export function junitReport(suites: readonly SuiteResult[]): string {
  const root = element("testsuites", { name: "wflow", ...totalsOf(suites) }, suites.flatMap(suiteElement));
  return ['<?xml version="1.0" encoding="UTF-8"?>', ...root].join("\n");
}
