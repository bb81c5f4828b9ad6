import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, jsonLines, Sandbox, type Started, WFLOW } from "../support/sandbox.ts";

/** Stored runs whose steps call a loopback service, which can be told to hang or fail on any path. */
export async function startRig(files: Record<string, string>) {
  const [hanging, broken] = [new Set<string>(), new Set<string>()];
  const server = await startHttpServer(({ url }, response) => {
    if (!hanging.has(url)) answerJson(response, { path: url }, broken.has(url) ? 500 : 200);
  });
  const texts = Object.entries(files).map(([file, text]) => [file, text.replaceAll("SERVICE", server.url)]);
  const box = new Sandbox(Object.fromEntries(texts));
  const calls = () => server.requests.map(({ url }) => url);
  const list = async () => jsonLines((await box.wflow(["runs", "list", "--json"])).stdout);
  const runOf = async (workflow = "wf") => (await list()).find((run) => run.workflow === workflow);
  const show = async (id: string) => JSON.parse((await box.wflow(["runs", "show", id, "--json"])).stdout);
  const start = (...args: string[]) => box.start(WFLOW, args);
  return {
    box,
    hanging,
    broken,
    calls,
    list,
    runOf,
    show,
    start,
    requests: server.requests,
    resume: async (...flags: string[]) => box.wflow(["runs", "resume", (await runOf()).run_id, ...flags]),
    /** Starts `wflow`, and kills it once the service has been called at `path`. */
    async killedAt(path: string, args = ["run", "wf.yaml"]) {
      hanging.add(path);
      const started = start(...args);
      await eventually(() => calls().includes(path));
      await kill(started);
      hanging.delete(path);
    },
  };
}

export async function kill({ child, ended }: Started): Promise<void> {
  process.kill(-Number(child.pid), "SIGKILL");
  await ended;
}

/** A Tracecat action that calls the service. */
export const call = (ref: string, path: string, rest = "") =>
  `  - {ref: ${ref}, action: core.http_request, args: {method: GET, url: "SERVICE${path}"}, ${rest}}`;

export const subflow = (ref: string, args: string, rest = "") =>
  `  - {ref: ${ref}, action: core.workflow.execute, args: {${args}}, ${rest}}`;

export const actions = (...lines: string[]) => `actions:\n${lines.join("\n")}\n`;
