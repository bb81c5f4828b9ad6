import type { Awaitable } from "../model/awaitable.ts";
import { StoreUnavailable } from "../store/store.ts";
import { type Answer, jsonAnswer, Refusal, requireMethod } from "./http/answer.ts";
import type { Request } from "./http/request.ts";
import { faultEntry, type Log } from "./log.ts";
import type { Metrics } from "./metrics.ts";
import { Overloaded } from "./published.ts";
import type { Downloads } from "./webhooks/downloads.ts";
import type { Webhooks } from "./webhooks/webhooks.ts";

export interface Route {
  /** For metrics and the log, where the path itself must not go. */
  readonly name: string;
  readonly methods: readonly string[];
  /** The path's segments, of which `*` matches any and is handed to `answer`. */
  readonly pattern: readonly string[];
  answer(request: Request, ...parts: string[]): Awaitable<Answer>;
}

const route = (name: string, methods: string, path: string, answer: Route["answer"]): Route => ({
  name,
  methods: methods.split(" "),
  pattern: path.slice(1).split("/"),
  answer,
});

export const webhookRoutes = (webhooks: Webhooks, downloads: Downloads): Route[] => [
  route("webhook", "GET POST", "/webhooks/*/*", async (request, id, secret) =>
    webhooks.start(await webhooks.receive(request, id, secret)),
  ),
  route("wait", "POST", "/webhooks/*/*/wait", async (request, id, secret) =>
    webhooks.wait(await webhooks.receive(request, id, secret)),
  ),
  route("interaction", "POST", "/webhooks/*/*/interactions/*", async (request, id, secret, category) =>
    webhooks.interact(await webhooks.receive(request, id, secret), category),
  ),
  route("download", "GET", "/downloads/*", (_, token) => downloads.fetch(token)),
];

/** `check` rejects when the server could not take a run. */
export const healthRoute = (check: () => Promise<unknown>): Route =>
  route("health", "GET HEAD", "/healthz", () => check().then(() => jsonAnswer(200, { status: "ok" })));

export const metricsRoute = (text: () => string): Route =>
  route("metrics", "GET HEAD", "/metrics", () => ({
    status: 200,
    body: text(),
    headers: { "content-type": "text/plain; version=0.0.4; charset=utf-8" },
  }));

const fits = (pattern: readonly string[], segments: readonly string[]): boolean =>
  pattern.length === segments.length &&
  pattern.every((part, index) => (part === "*" ? segments[index] !== "" : part === segments[index]));

/** Text that is not well encoded stays as it is, and so names nothing. */
function decode(segment: string): string {
  try {
    return segment.includes("%") ? decodeURIComponent(segment) : segment;
  } catch {
    return segment;
  }
}

/** Gives each request to its route, and turns whatever goes wrong into an answer. */
export function router(routes: readonly Route[], log: Log, metrics?: Metrics): (request: Request) => Promise<Answer> {
  return async (request) => {
    const { method, segments } = request;
    const found = routes.find(({ pattern }) => fits(pattern, segments));
    let answer: Answer;
    try {
      if (!found) throw new Refusal(404, "Not Found");
      requireMethod(method, found.methods);
      answer = await found.answer(request, ...segments.filter((_, index) => found.pattern[index] === "*").map(decode));
    } catch (error) {
      answer = refusalFor(error, log).answer;
    }
    metrics?.answered(found?.name ?? "none", answer.status);
    return answer;
  };
}

/** The caller is told what to do. Paths and causes are for the log. */
function refusalFor(error: unknown, log: Log): Refusal {
  if (error instanceof Refusal) return error;
  log.write({ ...faultEntry("request-failed", "a request was refused", error), recurs: true });
  if (error instanceof Overloaded)
    return new Refusal(429, `The server is busy: ${error.message}`, { "retry-after": "1" });
  if (error instanceof StoreUnavailable)
    return new Refusal(503, "The server cannot take runs at present", { "retry-after": "5" });
  return new Refusal(500, "Internal Server Error");
}
