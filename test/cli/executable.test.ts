import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { startHttpServer } from "../support/http-server.ts";
import { eventually, ROOT, Sandbox, WFLOW } from "../support/sandbox.ts";

const PING = `actions:
  - {ref: ping, action: core.http_request, args: {method: GET, url: "\${{ TRIGGER }}"}}
returns: \${{ ACTIONS.ping.result.status_code }}`;

/** The machine's own Node, which npm's scripts have put behind the pinned one. */
const systemNode =
  (process.env["PATH"] ?? "")
    .split(path.delimiter)
    .map((folder) => path.join(folder, "node"))
    .find((file) => !file.includes("node_modules") && fs.existsSync(file)) ?? process.execPath;

test("the executable needs no Node, not even for the parts that load late", async () => {
  const { url } = await startHttpServer();
  const ended = await new Sandbox({ "wf.yaml": PING }).wflow(["run", "wf.yaml", "--input", `"${url}"`], {
    env: { PATH: "/nonexistent" },
  });
  expect(ended).toEqual({ status: 0, stdout: "200\n", stderr: "" });
});

test("the time zone and the folder are the user's, not the build's", async () => {
  const box = new Sandbox({ "wf.kdl": 'workflow "T" { shell "echo $PWD {{env.TZ}}" }' });
  expect((await box.wflow(["run", "wf.kdl"], { env: { TZ: "Asia/Tokyo" } })).stdout).toBe(`${box.folder} Asia/Tokyo\n`);
});

test("--version, and a mistyped command", async () => {
  const box = new Sandbox();
  expect((await box.start(WFLOW, ["--version"]).ended).stdout).toBe(`${manifest.version}\n`);
  expect(await box.wflow(["chek"])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("Did you mean check?"),
  });
});

test("the npm command keeps pipes, the exit status and signals", async () => {
  const { url } = await startHttpServer();
  const box = new Sandbox({ "wf.yaml": PING, "slow.kdl": 'workflow "T" { shell "touch begun; sleep 600" }' });
  const command = `${ROOT}/bin/wflow.js`;
  expect(await box.start(systemNode, [command, "run", "wf.yaml"], { stdin: `"${url}"\n{\n` }).ended).toMatchObject({
    status: 2,
    stdout: "200\n",
  });
  const { child, ended } = box.start(systemNode, [command, "run", "slow.kdl"]);
  await eventually(() => box.has("begun"));
  child.kill("SIGTERM");
  expect((await ended).status).toBe(143);
});

test.skipIf(process.platform === "win32").each([
  ["the pinned", process.execPath],
  ["the machine's", systemNode],
])("SIGUSR1 opens no debugger in the npm command, on %s Node", async (_, node) => {
  const box = new Sandbox({ "wf.kdl": 'workflow "T" { shell "touch begun; until [ -e go ]; do sleep 0.1; done" }' });
  const { child, ended } = box.start(node, [`${ROOT}/bin/wflow.js`, "run", "wf.kdl"]);
  await eventually(() => box.has("begun"));
  child.kill("SIGUSR1");
  fs.writeFileSync(box.path("go"), "");
  expect(await ended).toEqual({ status: 0, stdout: "", stderr: "" });
});

test("a first timer that is due long after the start still fires", async () => {
  const box = new Sandbox({ "wf.kdl": 'workflow "T" { wait "6s"; shell "echo woke" }' });
  expect((await box.wflow(["run", "--no-store", "wf.kdl"])).stdout).toBe("woke\n");
});
