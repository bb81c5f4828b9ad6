import { expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { Sandbox } from "../support/sandbox.ts";

const SECRET = `quince "it's"\nmedlar/é\\damson`;
const env = { WFLOW_SECRET_DEPOT__TOKEN: SECRET };
const ANY_PART = /quince|medlar|damson/;

const kdl = (...steps: string[]) => new Sandbox({ "wf.kdl": `workflow "Steps" {\n${steps.join("\n")}\n}` });
const shell = (script: string, more = "") => `shell ${JSON.stringify(script)} ${more}`;

test("a command's output is masked on both streams, though it comes in pieces", async () => {
  const print = 'printf %s "$WFLOW_SECRET_DEPOT__TOKEN"';
  const box = kdl(
    shell(`${print} | head -c 4; sleep 0.1; ${print} | tail -c +5; ${print} | base64 >&2; printf ' qui'`),
  );
  expect(await box.wflow(["run", "wf.kdl"], { env })).toEqual({ status: 0, stdout: "*** qui", stderr: "***\n" });
});

test("other bytes pass, and a closed pipe ends the run quietly", async () => {
  const box = kdl(shell(String.raw`printf '\377\000\n'; yes`));
  const ended = await box.bash("wflow run wf.kdl | head -1 | od -An -tx1", { env });
  expect(ended).toEqual({ status: 0, stdout: " ff 00 0a\n", stderr: "" });
});

test("with no secret in its environment, a command keeps our own streams", async () => {
  const box = kdl(shell("test -f /dev/stdout && echo file || echo pipe"));
  expect((await box.bash("wflow run wf.kdl > out; cat out")).stdout).toBe("file\n");
  expect((await box.bash("wflow run wf.kdl > out; cat out", { env })).stdout).toBe("pipe\n");
});

const COMMANDS = "for how in run 'run --json' 'run --trace' dry-run 'dry-run --trace --json'; do";
const everyExit = (file: string) =>
  `${COMMANDS} wflow $how ${file} --trace-file events; cat events; done 2>&1; grep -rah . "$WFLOW_HOME"`;

test("no exit of a KDL run shows a secret", async () => {
  const box = kdl(
    shell('echo "$WFLOW_SECRET_DEPOT__TOKEN"', "as=word"),
    'notify "{{env.WFLOW_SECRET_DEPOT__TOKEN}}"',
    'when window="{{env.WFLOW_SECRET_DEPOT__TOKEN}}" { shell "true"; }',
    shell("echo {{word}} {{env.WFLOW_SECRET_DEPOT__TOKEN}}; exit 3"),
  );
  const { stdout } = await box.bash(everyExit("wf.kdl"), { env });
  expect(stdout).toContain("exited with status 3");
  expect(stdout).not.toMatch(ANY_PART);
});

test("no exit of a Tracecat run shows a secret", async () => {
  const { url } = await startHttpServer((asked, response) => answerJson(response, [asked.url, `${asked.body}`], 500));
  const token = "SECRETS.depot.TOKEN";
  const reshape = (ref: string, expression: string, more = {}) => ({
    ref,
    action: "core.transform.reshape",
    args: { value: `\${{ ${expression} }}` },
    ...more,
  });
  const args = { url, method: "POST", params: { q: { a: `\${{ ${token} }}` } }, payload: [`\${{ ${token} }}`] };
  const actions = [
    reshape("long", `'.' * 190 + ${token} + '.' * 90 + ${token}`),
    reshape("quoted", `str([${token}])`, { run_if: `\${{ ${token} != '' }}` }),
    {
      ref: "call",
      action: "core.http_request",
      args,
      retry_policy: { max_attempts: 1 },
      depends_on: ["long", "quoted"],
    },
    reshape("no_int", `int('.' * 50 + ${token})`, { depends_on: ["call.error"] }),
    reshape("no_key", `{'a': 1}[${token}]`, { depends_on: ["no_int.error"] }),
  ];
  const box = new Sandbox({ "wf.json": JSON.stringify({ title: "Exits", actions }) });
  const { stdout } = await box.bash(everyExit("wf.json"), { env });
  expect(stdout).toContain("answered with status 500");
  expect(stdout).toContain("`no_key` failed");
  expect(stdout).not.toMatch(ANY_PART);
});

test.each(["FN.regex_match('(' * 51 + TOKEN * 9, '')", "FN.set_timezone(FN.now(), '.' * 90 + TOKEN * 9)"])(
  "the error of %s does not cut a secret short",
  async (expression) => {
    const { status, stderr } = await new Sandbox().wflow(["eval", expression.replace("TOKEN", "SECRETS.depot.TOKEN")], {
      env,
    });
    expect([status, stderr.includes("not shown")]).toEqual([1, true]);
    expect(stderr).not.toMatch(ANY_PART);
  },
);
