import { describe, expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually, jsonLines, ROOT, Sandbox, WFLOW } from "../support/sandbox.ts";

const OK = "{type: condition, if: true}";
const BAD = "{type: condition, if: trigger.none > 1}";
const when = (state: string) =>
  `{waitType: waitFor, params: {interval: sec, value: 0}, conditions: [{when: ${state}}]}`;

/** The run's status, then each step's, by its first letters. */
async function statuses(text: string, ...args: string[]) {
  const { stdout, stderr } = await new Sandbox({ "wf.yaml": text }).wflow(["run", "wf.yaml", "--json", ...args]);
  const [record] = jsonLines(stdout);
  if (!record) throw new Error(stderr);
  const steps = record.steps.map(({ ref, status }: Record<string, string>) => `${ref} ${status}`);
  return `${record.status}: ${steps.join(", ")}`;
}

describe("order", () => {
  test.each([
    ["names that are digits keep their order", `steps: {2: ${OK}, 1: ${OK}}`, "succeeded: 2 succeeded, 1 succeeded"],
    [
      "after a failure only a lone when runs",
      `steps: {a: ${when("failure")}, b: ${BAD}, c: ${OK}, d: ${when("success")}, e: ${when("failure")}, f: ${when("always")}}`,
      "failed: a skipped, b failed, c skipped, d skipped, e succeeded, f succeeded",
    ],
    [
      "a block must carry the when itself, and then runs as usual",
      `steps: {a: ${BAD}}
blocks:
  shut: {steps: {b: ${when("always")}}}
  rescue: {conditions: [{when: failure}], steps: {c: ${OK}, d: ${BAD}, e: ${OK}}}`,
      "failed: a failed, b skipped, c succeeded, d failed, e skipped",
    ],
    [
      "a false condition ends its own path, whatever the guards",
      `blocks: {b: {paths: {p: {if: true, steps: {a: {type: condition, if: false}, b: ${when("always")}}}, q: {if: true, steps: {c: ${OK}}}}}}`,
      "succeeded: a succeeded, b skipped, c succeeded",
    ],
    [
      "an error in a block's guard fails the run",
      `blocks: {b: {if: trigger.none > 1, steps: {a: ${OK}}}}\nsteps: {c: ${OK}, d: ${when("failure")}}`,
      "failed: a skipped, c skipped, d succeeded",
    ],
    [
      "continue_on_error keeps a failure from the run",
      `steps:
  a: {type: condition, if: trigger.none > 1, continue_on_error: true}
  b: {type: condition, if: "steps.a.status == 'failed' && contains(steps.a.error, 'cannot order') && !steps.a.outputs"}
  c: ${when("success")}`,
      "succeeded: a failed, b succeeded, c succeeded",
    ],
    [
      "a guard resolves only the parameters that it reads",
      "steps: {a: {action: http_call, if: params.method == 'GET', params: {method: PUT, url: '${{ secrets.unset.URL }}'}}}",
      "succeeded: a skipped",
    ],
    [
      "the trigger's guard skips the run",
      `trigger: {params: {live: false}, if: params.live}\nsteps: {a: ${OK}}`,
      "skipped: a skipped",
    ],
  ])("%s", async (_, text, expected) => expect(await statuses(text)).toBe(expected));
});

/** A workflow whose `$API` is a server of the test's own. */
async function withApi(steps: string, answer?: Parameters<typeof startHttpServer>[0]) {
  const server = await startHttpServer(answer);
  const box = new Sandbox({ "wf.yaml": `variables: {API: "${server.url}"}\nsteps:\n${steps}` });
  return { ...server, box, run: (...args: string[]) => box.wflow(["run", "wf.yaml", ...args]) };
}

describe("http_call and rpc_call", () => {
  test("every digit survives the way out and the way back", async () => {
    const { run, requests } = await withApi(
      `  a: {action: http_call, params: {url: $API/?k=0, params: {k: [1.50, true], no: ~, m: {a: 1}}, body: {n: 0.100000000000000001, to: 0x10}, response: n}}`,
      ({ body }, response) => response.writeHead(200, { "content-type": "application/problem+json" }).end(body),
    );
    expect((await run()).stdout).toBe('{"a":{"result":0.100000000000000001}}\n');
    expect(requests[0]).toMatchObject({ method: "POST", url: "/?k=0&k=1.5&k=true&m=%7B%22a%22%3A1%7D" });
    expect(String(requests[0]?.body)).toBe('{"n":0.100000000000000001,"to":"0x10"}');
  });

  test("headers do not follow a redirect to another origin", async () => {
    const other = await startHttpServer();
    const { run, requests } = await withApi(
      "  a: {action: http_call, params: {url: $API, headers: {X-Key: k}}}",
      (_, response) => response.writeHead(307, { location: other.url }).end(),
    );
    expect((await run()).status).toBe(0);
    expect([requests, other.requests].map(([first]) => first?.headers["x-key"])).toEqual(["k", undefined]);
  });

  test("a retry sends what the first attempt did, and a timeout ends one attempt", async () => {
    const { run, requests } = await withApi(
      `  a: {action: http_call, timeout: 3, retry: {max_attempts: 3, delay: 0}, params: {url: $API, body: "\${{ now() }}", response: false}}`,
      (_, response) => requests.length > 1 && answerJson(response, {}, requests.length === 2 ? 503 : 200),
    );
    expect((await run()).stdout).toBe('{"a":{}}\n');
    expect(requests).toHaveLength(3);
    expect(new Set(requests.map(({ body }) => String(body))).size).toBe(1);
  });

  test("a selector that finds nothing fails the step, which is not sent again", async () => {
    const { run, requests } = await withApi(
      "  a: {action: http_call, retry: {max_attempts: 2}, params: {url: $API}, extract: {id: 'body.items[0]'}}",
    );
    expect(await run()).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("there is no `items`"),
    });
    expect(requests).toHaveLength(1);
  });

  test.each([
    [{ result: null }, '{"a":{"result":null}}'],
    [{ error: { code: -32601, message: "no such method" } }, "the error -32601: no such method"],
    [{}, "neither `result` nor `error`"],
  ])("rpc_call meets %j", async (answer, words) => {
    const { run, requests } = await withApi(
      "  a: {action: rpc_call, params: {url: $API/v2/path-key, method: m}}",
      (_, response) => answerJson(response, answer),
    );
    const { stdout, stderr } = await run();
    expect(stdout + stderr).toContain(words);
    expect(stderr).not.toMatch(/\d\/v2/);
    expect(JSON.parse(String(requests[0]?.body))).toEqual({ jsonrpc: "2.0", id: 1, method: "m", params: [] });
  });
});

test.each([
  ['{"tries": 3, "lenient": true}', 0, 3],
  ['{"tries": "2", "lenient": false}', 2, 2],
  ['{"tries": 0, "lenient": false}', 2, 0],
  ['{"tries": 1, "lenient": "yes"}', 2, 0],
])("the payload %s may say how a step is tried", async (input, status, count) => {
  const { run, requests } = await withApi(
    `  a: {action: http_call, params: {url: $API}, retry: {max_attempts: "\${{ trigger.tries }}", delay: 0}, continue_on_error: "\${{ trigger.lenient }}"}`,
    (_, response) => answerJson(response, {}, 500),
  );
  expect([(await run("--input", input)).status, requests.length]).toEqual([status, count]);
});

describe("stored runs", () => {
  const ONCE = `  a: {action: http_call, idempotency_key: "\${{ trigger.id }}", params: {url: $API, response: n}}`;

  test("runs with one idempotency key take turns, and only one is performed", async () => {
    const { run, requests } = await withApi(ONCE, (_, response) =>
      setTimeout(answerJson, 200, response, { n: requests.length + 0.5 }),
    );
    const ended = await Promise.all([1, 2, 3].map(() => run("--input", '{"id": "x"}')));
    expect(ended.map(({ stdout }) => stdout)).toEqual(Array(3).fill('{"a":{"result":1.5}}\n'));
    expect((await run("--input", '{"id": "y"}')).stdout).toBe('{"a":{"result":2.5}}\n');
    expect(await run("--input", "{}")).toMatchObject({ status: 2, stderr: expect.stringContaining("not empty") });
  });

  test("a key keeps the outputs as `extract` left them, and a fault in that repeats no action", async () => {
    const { run, requests } = await withApi(
      `  a: {action: http_call, idempotency_key: k, params: {url: $API}, extract: {n: "\${{ outputs.body.n / trigger.by }}"}}`,
      (_, response) => answerJson(response, { n: 6 }),
    );
    const ended = [];
    for (const by of [0, 2, 3]) ended.push((await run("--input", JSON.stringify({ by }))).stdout);
    expect([ended, requests.length]).toEqual([["", '{"a":{"n":3}}\n', '{"a":{"n":3}}\n'], 1]);
  });

  test("a resumed run keeps a key that holds a secret, though the secret has changed", async () => {
    const { box, requests } = await withApi(
      `  a: {action: http_call, idempotency_key: "\${{ secrets.shop.ORDER }}", params: {url: $API/a}}
  b: {action: http_call, params: {url: $API/b}}`,
      (_, response) => answerJson(response, {}, requests.length === 3 ? 500 : 200),
    );
    const withOrder = (order: string, ...args: string[]) =>
      box.wflow(args, { env: { WFLOW_SECRET_SHOP__ORDER: order } });
    await withOrder("order-one", "run", "wf.yaml");
    const [{ run_id }] = jsonLines((await withOrder("order-one", "run", "wf.yaml", "--json")).stdout);
    expect((await withOrder("order-two", "runs", "resume", run_id)).status).toBe(0);
    expect(requests.map(({ url }) => url)).toEqual(["/a", "/b", "/b", "/b"]);
  });

  test("a step that was begun under a key goes on under its first run's name", async () => {
    const box = new Sandbox({
      "plugins/p.mjs": `export default {name: "p", actions: {go: {run(_, ctx) {
        console.log("key", ctx.idempotencyKey);
        if (process.env.FAIL) throw new Error("not now");
      }}}}`,
      "wf.yaml": "plugins: [p]\nsteps: {a: {using: p, action: go, idempotency_key: k}}",
    });
    const first = await box.wflow(["run", "wf.yaml"], { env: { FAIL: "1" } });
    const second = await box.wflow(["run", "wf.yaml"]);
    expect([first.status, second.stdout]).toEqual([2, '{"a":{}}\n']);
    expect(second.stderr).toContain(/key \S+/.exec(first.stderr)?.[0]);
  });

  test("a resumed run repeats only the step that failed", async () => {
    const { run, requests, box } = await withApi(
      `  a: {action: http_call, params: {url: $API/a, response: n}}
  b: {action: http_call, params: {url: "$API/b/\${{ steps.a.outputs.result * 2 }}", response: false}}
  c: {action: http_call, conditions: [{when: always}], params: {url: $API/c, response: false}}`,
      (_, response) => answerJson(response, { n: 0.15 }, requests.length === 2 ? 500 : 200),
    );
    const [{ run_id, result }] = jsonLines((await run("--json")).stdout);
    expect(result).toBeNull();
    expect((await box.wflow(["runs", "resume", run_id])).stdout).toBe('{"a":{"result":0.15},"b":{},"c":{}}\n');
    expect(requests.map(({ url }) => url)).toEqual(["/a", "/b/0.3", "/c", "/b/0.3"]);
  });

  test("a wait keeps its end across a kill", async () => {
    const { box } = await withApi("  a: {waitType: waitFor, params: {interval: secs, value: 4}}");
    const { child, ended } = box.start(WFLOW, ["run", "wf.yaml"]);
    const listed = async () => jsonLines((await box.wflow(["runs", "list", "--json"])).stdout)[0];
    const { run_id } = await eventually(listed);
    await eventually(async () => (await box.wflow(["runs", "show", run_id])).stdout.includes("waitFor"));
    const killedAt = Date.now();
    child.kill("SIGKILL");
    await ended;
    await eventually(() => Date.now() > killedAt + 1500);
    const { a } = JSON.parse((await box.wflow(["runs", "resume", run_id])).stdout);
    expect(a.waited).toBe(true);
    expect(Date.parse(a.until)).toBeLessThanOrEqual(killedAt + 4000);
  });
});

test("the trace names the path taken, and shows nothing that a guard passed by", async () => {
  const box = new Sandbox({
    "wf.yaml": `blocks: {b: {paths: {p: {name: Refunds, if: env.LIVE || env.TOKEN, steps: {a: ${OK}}}}}}`,
  });
  const { stderr } = await box.wflow(["run", "wf.yaml", "--trace"], { env: { LIVE: "1", TOKEN: "hush" } });
  expect(stderr).toContain('the guard of the path `Refunds` is true: env.LIVE || env.TOKEN, where env.LIVE is "1"\n');
});

describe("dry runs", () => {
  const STEPS = `  price: {action: http_call, params: {url: $API/price}, extract: {usd: body.usd}}
  cheap: {type: condition, if: steps.price.outputs.usd < 100}
  buy: {action: http_call, params: {url: $API/buy}}
  alert: {action: http_call, conditions: [{when: failure}], params: {url: $API/alert}}`;

  test("what hangs on an unknown is possible, and nothing is sent", async () => {
    const { run, requests } = await withApi(STEPS);
    const { status, stdout, stderr } = await run("--dry-run");
    expect([status, stdout, requests]).toEqual([0, "", []]);
    expect(stderr).toMatch(
      /would +price[^]*maybe +buy[^]*possible if <unknown: price.outputs.usd> < 100[^]*maybe +alert/,
    );
  });

  test.each([
    [{ price: { usd: 250 } }, '{"price":{"usd":250},"cheap":{"result":false}}'],
    [
      { price: { usd: 250 }, cheap: { result: true }, buy: {} },
      '{"price":{"usd":250},"cheap":{"result":true},"buy":{}}',
    ],
  ])("a mock is the final outputs: %j", async (mocks, result) => {
    const { run, box } = await withApi(STEPS);
    box.write({ "mocks.json": JSON.stringify(mocks) });
    expect((await run("--dry-run", "--mock", "mocks.json")).stdout.trim()).toBe(result);
  });
});

test.each([
  [
    "split-payout",
    '{"amount": 1250.10}',
    '{"fee":{"entry":"18.7515 to fees","amount":"18.7515"},"hold":{"entry":"1231.3485 to review","base_units":1231348500}}',
  ],
  [
    "month-end",
    '{"scheduled_at": "2027-12-31T16:30:00Z"}',
    '{"settle":{"reopens":"2028-01-01T16:30:00Z"},"year-end":{"result":true}}',
  ],
])("the fixture %s runs", async (name, input, result) => {
  const { stdout } = await new Sandbox().wflow(["run", `${ROOT}/fixtures/keyless/${name}.yaml`, "--input", input]);
  expect(stdout.trim()).toBe(result);
});
