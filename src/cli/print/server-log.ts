import type { StepError } from "../../model/outcome.ts";
import type { Log, LogEntry } from "../../serve/log.ts";
import type { Diagnostic } from "../../source/diagnostics.ts";
import { placeOf } from "../../source/source.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { formatDuration } from "../../source/wording.ts";
import type { RunEnd } from "../../store/engine/execution.ts";
import { tell } from "../streams.ts";
import { describeDiagnostic } from "./diagnostic.ts";
import { placedErrorText } from "./failure.ts";
import { paletteFor } from "./palette.ts";

export const LOG_FORMATS = ["text", "json"] as const;
export type LogFormat = (typeof LOG_FORMATS)[number];

const QUIET_TIME = 10_000;

/** One line an event on standard error. The lines of one turn of the event loop share one write. */
export class ServerLog implements Log {
  readonly #format: LogFormat;
  readonly #palette = paletteFor("stderr");
  readonly #quiet = new Set<string>();
  #lines: string[] = [];
  #time = "";

  constructor(format: LogFormat) {
    this.#format = format;
  }

  write(entry: LogEntry): void {
    if (entry.recurs) {
      if (this.#quiet.has(entry.message)) return;
      this.#quiet.add(entry.message);
      setTimeout(() => this.#quiet.delete(entry.message), QUIET_TIME).unref();
    }
    this.#add(() => (this.#format === "json" ? this.#json(entry) : this.#text(entry)));
  }

  runEnded({ id, workflow, trigger, status, outcome: { errors }, milliseconds }: RunEnd): void {
    const error = errors.map(placedErrorText).join("; ");
    const fields = { workflow, run_id: id, trigger, status, duration_ms: Math.round(milliseconds) };
    this.write({
      level: status === "failed" ? "error" : "info",
      event: "run",
      message: `${workflow}: ${trigger} run ${id} ${status} in ${formatDuration(milliseconds)}${error && `: ${error}`}`,
      fields: error ? { ...fields, error } : fields,
    });
  }

  stepFailed(error: StepError, where: string): void {
    this.write({ level: "warning", event: "step-failed", message: `${where}: ${placedErrorText(error)}` });
  }

  diagnostic(diagnostic: Diagnostic): void {
    const { severity: level, code, message, hint, span } = diagnostic;
    if (this.#format === "json") this.write({ level, event: "diagnostic", message, hint, span, fields: { code } });
    else this.#add(() => describeDiagnostic(diagnostic, this.#palette));
  }

  flush(): void {
    if (this.#lines.length > 0) tell(this.#lines.join("\n"));
    this.#lines = [];
  }

  #add(line: () => string): void {
    if (this.#lines.length === 0) {
      this.#time = new Date().toISOString();
      setImmediate(() => this.flush());
    }
    this.#lines.push(line());
  }

  #json({ level, event, message, hint, span, fields }: LogEntry): string {
    const place = span && { file: span.source.path, ...span.source.positionAt(span.start) };
    return JSON.stringify({ time: this.#time, level, event, ...fields, ...place, message, hint });
  }

  #text({ level, message, hint, span }: LogEntry): string {
    const { dim, red, yellow } = this.#palette;
    const tag = level === "info" ? "" : `${(level === "error" ? red : yellow)(`${level}:`)} `;
    const text = `${span ? `${placeOf(span)}: ` : ""}${message}${hint ? ` (${hint})` : ""}`;
    return `${dim(this.#time)} ${tag}${printableLine(text)}`;
  }
}
