import type { Ora } from "ora";
import type { RunEvent, StepDecided, StepStarted } from "../../runtime/events.ts";
import { formatCount } from "../../source/limits.ts";
import { printableLine } from "../../source/terminal-text.ts";
import { formatDuration, shorten } from "../../source/wording.ts";
import { standardError, tell } from "../streams.ts";
import { showHeadline } from "./call.ts";
import { paletteFor } from "./palette.ts";

/** Ora is loaded only for a terminal. It reads the environment on import, and so cannot be in the snapshot. */
async function createSpinner(): Promise<Ora> {
  const { default: ora } = await import("ora");
  const hasColour = paletteFor("stderr").level > 0;
  return ora({
    stream: standardError(),
    isEnabled: true,
    discardStdin: false,
    hideCursor: false,
    color: hasColour && "cyan",
  });
}

const fit = (text: string): string => shorten(printableLine(text), Math.max((standardError().columns || 80) - 14, 20));

/** On a terminal: a line for each step that is decided, and a spinner for those under way. */
export class StepProgress {
  readonly #spinner: Ora;
  readonly #running = new Map<string, StepStarted>();

  private constructor(spinner: Ora) {
    this.#spinner = spinner;
  }

  static async create(): Promise<StepProgress> {
    return new StepProgress(await createSpinner());
  }

  hear(event: RunEvent): void {
    const palette = paletteFor("stderr");
    if (event.type === "step-started" && event.action.kind !== "pure") {
      this.#running.set(event.step.ref, event);
      if (sharesTerminal(event)) this.#line(palette.dim(`▸ ${fit(showHeadline(event.action, event.args))}`));
    } else if (event.type === "step-retrying") {
      const text = `${event.step.ref}: again in ${formatDuration(event.pause)}, as ${event.error.message}`;
      this.#line(palette.yellow(`↻ ${fit(text)}`));
    } else if (event.type === "step-decided") {
      this.#running.delete(event.step.ref);
      this.#line(describeDecision(event));
    } else if (event.type === "branch-decided") this.#running.delete(event.step.ref);
    else if (event.type === "run-ended") this.#running.clear();
    else return;
    const running = [...this.#running.values()];
    if (running.length === 0 || running.some(sharesTerminal)) this.#spinner.stop();
    else this.#spinner.start(fit(running.map(({ action, args }) => showHeadline(action, args)).join(", ")));
  }

  #line(text: string): void {
    this.#spinner.stop();
    tell(text);
  }
}

/** A spinner would overwrite what these print. */
const sharesTerminal = ({ action }: StepStarted): boolean =>
  action.kind === "effect" && ["process", "notice", "interaction"].includes(action.effect);

function describeDecision({ step, outcome, milliseconds }: StepDecided): string {
  const palette = paletteFor("stderr");
  if (outcome.status === "skipped") return palette.dim(`- ${fit(step.ref)} skipped`);
  const mark = outcome.status === "failed" ? palette.red("✗") : palette.green("✓");
  return `${mark} ${fit(step.ref)} ${palette.dim(formatDuration(milliseconds))}`;
}

/** On a terminal, while a stream's results go elsewhere: how many runs have ended. */
export class StreamProgress {
  readonly #spinner: Ora;

  private constructor(spinner: Ora) {
    this.#spinner = spinner.start("waiting for input");
  }

  static async create(): Promise<StreamProgress> {
    return new StreamProgress(await createSpinner());
  }

  show(runs: number, failures: number): void {
    this.#spinner.text = `${formatCount(runs)} done${failures > 0 ? `, ${formatCount(failures)} failed` : ""}`;
  }

  stop(): void {
    this.#spinner.stop();
  }
}
