import fs from "node:fs";
import { expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, jsonLines, Sandbox, WFLOW } from "../support/sandbox.ts";

const HALVE = `actions:
  - {ref: half, action: core.transform.reshape, args: {value: "\${{ 10 / TRIGGER.n }}"}}
returns: \${{ ACTIONS.half.result }}
`;

const fetching = (url: string) => `actions:
  - {ref: get, action: core.http_request, args: {method: GET, url: "${url}/\${{ TRIGGER }}"}}
returns: \${{ TRIGGER }}
`;

test("bad lines are named and kept byte for byte, and the rest go on", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const bad = [Buffer.from("{oops\r\n"), Buffer.from('{"n": "\xe9"}\n', "latin1"), Buffer.from('{"n":  0}')];
  const stdin = Buffer.concat([Buffer.from('{"n": 4}\n\n'), bad[0], bad[1], Buffer.from('{"n": 5}\n'), bad[2]]);
  const { status, stdout, stderr } = await box.wflow(["run", "wf.yaml", "--rejects", "bad"], { stdin });
  expect([status, stdout]).toEqual([2, "2.5\n2.0\n"]);
  expect(stderr).toMatch(
    /^line 3: not JSON.*\nline 4: .*UTF-8\nline 6: wf.yaml:2:.*division by zero.*\nwflow: 3 of 5 payloads failed/,
  );
  expect(fs.readFileSync(box.path("bad"))).toEqual(Buffer.concat(bad));
});

test("a line past the limit is reported and kept whole", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const long = `{"n": "${"x".repeat(300_000)}"}\n`;
  const { stdout, stderr } = await box.wflow(["run", "wf.yaml", "--max-value", "1000", "--rejects", "bad"], {
    stdin: `${long}{"n": 1}\n`,
  });
  expect([stdout, box.read("bad")]).toEqual(["10.0\n", long]);
  expect(stderr).toContain("line 1: the payload is larger than the limit of 1,000 bytes");
});

test("the input is never overwritten by its own rejects", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE, lines: '{"n": 0}\n' });
  expect((await box.bash("wflow run wf.yaml --rejects lines < lines")).status).toBe(1);
  expect(box.read("lines")).toBe('{"n": 0}\n');
});

test("a result is written before the input ends", async () => {
  const { child, output, ended } = new Sandbox({ "wf.yaml": HALVE }).start(WFLOW, ["run", "wf.yaml"], {
    stdin: "open",
  });
  child.stdin?.write('{"n": 4}\n');
  await eventually(() => output.stdout === "2.5\n");
  child.kill("SIGINT");
  expect((await ended).status).toBe(130);
});

test("--fail-fast ends although the input stays open", async () => {
  const { child, ended } = new Sandbox({ "wf.yaml": HALVE }).start(WFLOW, ["run", "wf.yaml", "--fail-fast"], {
    stdin: "open",
  });
  child.stdin?.write('{"n": 4}\n{"n": 0}\n{"n": 5}\n');
  expect(await ended).toMatchObject({ status: 2, stdout: "2.5\n" });
});

test("runs in flight are bounded, and results keep the input's order", async () => {
  const waiting: (() => void)[] = [];
  const batches: number[] = [];
  const { url } = await startHttpServer((_, response) => {
    if (waiting.push(() => answerJson(response, {})) !== 3) return;
    setTimeout(() => {
      batches.push(waiting.length);
      for (const answer of waiting.splice(0).reverse()) answer();
    }, 100);
  });
  const { stdout } = await new Sandbox({ "wf.yaml": fetching(url) }).bash("seq 9 | wflow run wf.yaml --concurrency 3");
  expect([jsonLines(stdout), batches]).toEqual([
    [1, 2, 3, 4, 5, 6, 7, 8, 9],
    [3, 3, 3],
  ]);
});

test("--unordered does not wait for a slow run", async () => {
  let answerFirst: (() => void) | undefined;
  const { url } = await startHttpServer((request, response) => {
    if (request.url === "/1") answerFirst = () => answerJson(response, {});
    else answerJson(response, {});
  });
  const { output, ended } = new Sandbox({ "wf.yaml": fetching(url) }).start(WFLOW, ["run", "wf.yaml", "--unordered"], {
    stdin: "1\n2\n",
  });
  (await eventually(() => output.stdout === "2\n" && answerFirst))();
  expect((await ended).stdout).toBe("2\n1\n");
});

test("what concurrent shell steps print keeps the input's order", async () => {
  const box = new Sandbox({
    "wf.kdl": 'workflow "T" { shell "sleep 0.$((4 - {{trigger}})); echo a{{trigger}}"; shell "echo b{{trigger}}" }',
  });
  expect((await box.bash("seq 3 | wflow run wf.kdl --concurrency 3")).stdout).toBe("a1\nb1\na2\nb2\na3\nb3\n");
});

test("a reader that takes nothing stops the input", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const script = `(yes '{"n": 3}' | head -n 300000; touch fed) | wflow run wf.yaml | (read -r first; sleep 2; ls fed 2>&-; wc -l)`;
  expect((await box.bash(script)).stdout.trim()).toBe("299999");
});

test("a closed pipe ends an endless stream quietly", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  const ended = await box.bash(`yes '{"n": 4}' | wflow run wf.yaml | head -n 1; exit \${PIPESTATUS[1]}`);
  expect(ended).toEqual({ status: 0, stdout: "2.5\n", stderr: "" });
});

test("a full disk under standard output is an error", async () => {
  const { status, stderr } = await new Sandbox({ "wf.yaml": HALVE }).bash(
    `wflow run wf.yaml --input '{"n": 4}' > /dev/full`,
  );
  expect([status, stderr]).toEqual([2, "wflow: cannot write to standard output: the disk is full\n"]);
});

test("a run that fails for want of a payload says how to give one", async () => {
  const box = new Sandbox({ "wf.yaml": HALVE });
  expect((await box.wflow(["dry-run", "wf.yaml"])).stderr).toContain("the run had no payload; --input");
  expect((await box.wflow(["run", "wf.yaml", "--input", "{}"])).stderr).not.toContain("no payload");
});
