import { type Command, InvalidArgumentError, Option } from "commander";
import { type AddressRange, parseAddressRange } from "../../model/address-range.ts";
import { MEBIBYTE } from "../../source/limits.ts";
import { USUAL_LEASE } from "../../store/open.ts";
import { type LoadFlags, positiveInteger, withLoadFlags } from "../options.ts";
import { LOG_FORMATS, type LogFormat } from "../print/server-log.ts";
import { ownIntegrationsOption, type QueueFlags, queueOption } from "../queue.ts";

export interface ServeFlags extends LoadFlags, QueueFlags {
  readonly host?: string;
  readonly port?: number;
  readonly portFile?: string;
  readonly base?: string;
  readonly trustProxy?: readonly AddressRange[];
  readonly maxBody: number;
  readonly maxValue?: number;
  readonly requestTimeout: number;
  readonly concurrency: number;
  readonly backlog: number;
  readonly drain: number;
  readonly logFormat: LogFormat;
  readonly metrics?: boolean;
}

export const [DEFAULT_HOST, DEFAULT_PORT] = ["127.0.0.1", 8000];

export function withServeFlags(command: Command): Command {
  command
    .option("--host <address>", `the address to listen on (default: ${DEFAULT_HOST})`, hostName)
    .option("--port <n>", `the port; 0 takes a free one (default: ${DEFAULT_PORT})`, upTo(65_535))
    .option("--port-file <file>", "write the port here once every trigger is armed")
    .option("--base <url>", "the public prefix of download links", baseUrl)
    .option("--trust-proxy <cidr>", "believe X-Forwarded-For from these addresses (repeatable)", addRange)
    .addOption(
      new Option("--max-body <bytes>", "the largest request body")
        .argParser(positiveInteger)
        .default(10 * MEBIBYTE, "10 MiB"),
    )
    .addOption(maxValueOption())
    .option("--request-timeout <seconds>", "the time in which a request must arrive", upTo(86_400, 1), 30)
    .addOption(concurrencyOption())
    .option("--backlog <n>", "the most runs that may wait their turn, past which requests get 429", upTo(1e9), 10_000)
    .addOption(drainOption(0))
    .addOption(queueOption("hand runs to `wflow worker`, and keep all state in this Redis"))
    .addOption(logFormatOption())
    .option("--metrics", "serve Prometheus metrics at /metrics");
  return withLoadFlags(command);
}

export interface WorkerFlags extends Pick<ServeFlags, "queue" | "concurrency" | "drain" | "maxValue" | "logFormat"> {
  readonly lease: number;
  readonly integrations?: string;
}

export const withWorkerFlags = (command: Command): Command =>
  command
    .addOption(queueOption("the Redis to take runs from"))
    .addOption(ownIntegrationsOption())
    .addOption(concurrencyOption())
    .addOption(drainOption(30))
    .option(
      "--lease <seconds>",
      "how long this worker may be silent before others take its runs",
      upTo(3600, 1),
      USUAL_LEASE,
    )
    .addOption(maxValueOption())
    .addOption(logFormatOption());

const maxValueOption = (): Option =>
  new Option("--max-value <bytes>", "the largest answer or built value (default: 64 MiB)").argParser(positiveInteger);

const concurrencyOption = (): Option =>
  new Option("--concurrency <n>", "the most runs at work at once").argParser(positiveInteger).default(64);

const drainOption = (seconds: number): Option =>
  new Option("--drain <seconds>", "on a signal, let runs go on this long before interrupting them")
    .argParser(upTo(86_400))
    .default(seconds);

const logFormatOption = (): Option =>
  new Option("--log-format <format>", "how to write the log").choices(LOG_FORMATS).default("text");

/** Less its closing slashes, so that a path can follow. */
export function baseUrl(text: string): string {
  if (/^https?:\/\/[^\s?#]+$/i.test(text) && URL.canParse(text)) return text.replace(/\/+$/, "");
  throw new InvalidArgumentError("Write an http or https URL with no query, such as https://hooks.example.");
}

/** Node would take an empty one, as an unset shell variable gives, for every address of the machine. */
function hostName(text: string): string {
  if (text.trim() === "") throw new InvalidArgumentError("Write an address, or 0.0.0.0 for all.");
  return text.replace(/^\[(.+)\]$/, "$1");
}

const upTo =
  (max: number, min = 0) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Write a whole number from ${min} to ${max}.`);
  };

function addRange(text: string, earlier: readonly AddressRange[] = []): AddressRange[] {
  const range = parseAddressRange(text);
  if (range) return [...earlier, range];
  throw new InvalidArgumentError("Write an IPv4 address or range, such as 10.0.0.0/8.");
}
