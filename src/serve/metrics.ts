import type { RunEnd } from "../store/engine/execution.ts";

const BUCKET_SECONDS = [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, 600, 3600, Infinity];

const label = (name: string, value: string | number): string =>
  `${name}="${String(value).replaceAll(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;

/** The samples of one metric, by what follows its name. */
class Family {
  readonly #name: string;
  readonly #head: string;
  readonly #samples = new Map<string, number>();

  constructor(name: string, type: "counter" | "gauge" | "histogram", help: string) {
    this.#name = name;
    this.#head = `# HELP ${name} ${help}\n# TYPE ${name} ${type}\n`;
  }

  add(series: string, amount: number): this {
    this.#samples.set(series, (this.#samples.get(series) ?? 0) + amount);
    return this;
  }

  toString(): string {
    return this.#head + [...this.#samples].map(([series, value]) => `${this.#name}${series} ${value}\n`).join("");
  }
}

export interface Load {
  readonly published: number;
  readonly working: number;
  readonly resting: number;
  readonly queued: number;
}

/** What this process has done, in Prometheus's text format. No label holds anything that a caller chose. */
export class Metrics {
  readonly #runs = new Family("wflow_runs_total", "counter", "Runs that have ended.");
  readonly #durations = new Family("wflow_run_duration_seconds", "histogram", "Time that runs spent in this process.");
  readonly #requests = new Family("wflow_http_requests_total", "counter", "Requests answered.");

  runEnded({ workflow, trigger, status, milliseconds }: RunEnd): void {
    const [own, seconds] = [label("workflow", workflow), milliseconds / 1000];
    this.#runs.add(`{${own},trigger="${trigger}",status="${status}"}`, 1);
    for (const bound of BUCKET_SECONDS) {
      this.#durations.add(`_bucket{${own},le="${bound === Infinity ? "+Inf" : bound}"}`, seconds <= bound ? 1 : 0);
    }
    this.#durations.add(`_sum{${own}}`, seconds).add(`_count{${own}}`, 1);
  }

  answered(route: string, status: number): void {
    this.#requests.add(`{route="${route}",status="${status}"}`, 1);
  }

  text({ published, working, queued, resting }: Load): string {
    const gauge = (name: string, help: string, value: number): Family => new Family(name, "gauge", help).add("", value);
    return [
      this.#runs,
      this.#durations,
      this.#requests,
      gauge("wflow_workflows_published", "Workflows being served.", published),
      gauge("wflow_runs_working", "Runs that hold a slot.", working),
      gauge("wflow_runs_resting", "Runs that wait for a time or an answer.", resting),
      gauge("wflow_runs_queued", "Runs that wait for a slot.", queued),
      gauge("process_resident_memory_bytes", "Resident memory.", process.memoryUsage.rss()),
    ].join("");
  }
}
