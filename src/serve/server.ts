import type { LoadOptions } from "../loader/dialect.ts";
import type { AddressRange } from "../model/address-range.ts";
import { Failure } from "../source/errors.ts";
import type { RunEnd } from "../store/engine/execution.ts";
import type { Queue } from "../store/queue.ts";
import type { Store } from "../store/store.ts";
import type { Services } from "./arming.ts";
import { Armory } from "./armory.ts";
import { FileWatch } from "./file-watch.ts";
import { storeProbe } from "./health.ts";
import { Listener, type ListenOptions } from "./http/listener.ts";
import { faultEntry, type Log } from "./log.ts";
import { Metrics } from "./metrics.ts";
import { Publisher } from "./publisher.ts";
import { healthRoute, metricsRoute, type Route, router, webhookRoutes } from "./routes.ts";
import { LocalRunner } from "./runners/local.ts";
import { QueueRunner } from "./runners/queued.ts";
import type { RunLimits } from "./runners/runner.ts";
import { Runs } from "./runs.ts";
import type { ServedFiles } from "./served-files.ts";
import { Credentials } from "./webhooks/credentials.ts";
import { Downloads } from "./webhooks/downloads.ts";
import { Gate } from "./webhooks/gate.ts";
import { type WebhookOptions, Webhooks } from "./webhooks/webhooks.ts";

export interface ServerOptions extends ListenOptions, WebhookOptions, RunLimits {
  readonly files: ServedFiles;
  readonly load: LoadOptions;
  readonly proxies: readonly AddressRange[];
  readonly metrics: boolean;
  /** Otherwise the port is opened only for a webhook, so that serving hotkeys takes none. */
  readonly alwaysListens: boolean;
}

/** Publishes workflows, arms their triggers, and keeps both in step with the files. */
export class Server {
  readonly #options: ServerOptions;
  readonly #log: Log;
  readonly #metrics: Metrics | undefined;
  readonly #runs: Runs;
  readonly #watch: FileWatch;
  readonly #publisher: Publisher;
  readonly #listener: Listener;
  readonly #armory: Armory;

  /** With a queue, whose store it must be given, it runs nothing itself. */
  constructor(options: ServerOptions, surroundings: Omit<Services, "listen">, queue?: Queue) {
    const { log, store } = surroundings;
    this.#options = options;
    this.#log = log;
    this.#metrics = options.metrics ? new Metrics() : undefined;
    const onEnd = (run: RunEnd): void => {
      log.runEnded(run);
      this.#metrics?.runEnded(run);
    };
    this.#runs = new Runs(
      queue ? new QueueRunner(queue, surroundings.host, options) : new LocalRunner(surroundings, options, onEnd),
      surroundings,
    );
    this.#watch = new FileWatch(options.files.list);
    this.#publisher = new Publisher({
      files: options.files,
      load: options.load,
      watch: this.#watch,
      log,
      versionOf: (...file) => this.#runs.versionOf(...file),
    });
    this.#listener = new Listener(options, router(this.#routes(store), log, this.#metrics));
    this.#armory = new Armory({ ...surroundings, listen: async () => (await this.#listener.listen()).url });
  }

  /** Settles once every trigger is armed. Gives the address on which it listens, if it does. */
  async start(): Promise<{ port: number; url: string } | undefined> {
    const { alwaysListens, files } = this.#options;
    this.#publisher.load({ isStart: true });
    const triggers = this.#publisher.workflows.flatMap(({ program }) => program.workflow.triggers);
    const published = new Set(this.#publisher.workflows.map(({ program }) => program.workflow.id));
    // A run that waits, such as the one that ends a stake, is reason enough to serve.
    if (triggers.length === 0 && (await this.#runs.resume(published)) === 0) {
      throw new Failure(`there is no trigger to arm in ${files.description}`, {
        hint: "give a workflow that passes `wflow check` a webhook, a schedule or another trigger",
      });
    }
    const listens = alwaysListens || triggers.some(({ kind }) => kind === "webhook");
    const address = listens ? await this.#listener.listen() : undefined;
    if (triggers.length === 0) return address;
    await this.#armory.match(this.#publisher.workflows);
    if (this.#armory.count === 0) throw new Failure("none of the triggers could be armed");
    await this.#runs.resume(published);
    return address;
  }

  /** Arms again whatever changes, until the signal is aborted. */
  async followFiles(signal: AbortSignal): Promise<void> {
    while (!signal.aborted) {
      try {
        await this.#watch.changed(signal);
        this.#publisher.load({ isStart: false });
        await this.#armory.match(this.#publisher.workflows);
      } catch (error) {
        if (!signal.aborted) this.#log.write({ ...faultEntry("not-published", "cannot reload", error), recurs: true });
      }
    }
  }

  /** Runs that are still going after `drain` milliseconds are interrupted, and resumed by the next server. */
  async close(drain: number): Promise<void> {
    this.#listener.stopListening();
    await Promise.all([this.#armory.close(), this.#runs.close(drain)]);
    await this.#listener.close();
  }

  /** Cuts short the draining that `close` began. */
  interruptRuns(): Promise<void> {
    return this.#runs.close(0);
  }

  #routes(store: Store): Route[] {
    const [options, metrics, runs] = [this.#options, this.#metrics, this.#runs];
    const downloads = new Downloads(store);
    const gate = new Gate({
      credentials: new Credentials(store),
      proxies: options.proxies,
      log: this.#log,
      find: (id) => this.#publisher.find(id),
    });
    const routes = [
      ...webhookRoutes(new Webhooks(gate, store, downloads, options), downloads),
      healthRoute(storeProbe(store)),
    ];
    if (!metrics) return routes;
    return [...routes, metricsRoute(() => metrics.text({ ...runs.load, published: this.#publisher.workflows.length }))];
  }
}
