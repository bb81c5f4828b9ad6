import { describe, expect, test } from "vitest";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { Sandbox } from "../support/sandbox.ts";
import { oneAction, runAction } from "./support.ts";

/** Gives these answers in turn, and the last one ever after. Text goes as plain text, and the rest as JSON. */
function serve(...answers: [body: unknown, status?: number][]) {
  return startHttpServer((_, response) => {
    const [body, status = 200] = (answers.length > 1 && answers.shift()) || answers[0];
    if (typeof body === "string") response.writeHead(status).end(body);
    else answerJson(response, body, status);
  });
}

describe("polling", () => {
  const poll = (args: object) => runAction("core.http_poll", { method: "GET", poll_interval: 0, ...args });

  test("goes on for a retry code, and gives the last answer whatever its status", async () => {
    const { url } = await serve([{}, 202], [{}, 503], [{ gone: true }, 404]);
    const { result } = await poll({ url, poll_retry_codes: [202, 503] });
    expect(result).toMatchObject({ status_code: 404, data: { gone: true } });
  });

  test("a condition wins over the codes, and sees JSON whatever the content type", async () => {
    const { url } = await serve(['{"state": "busy"}', 500], ['{"state": "done"}']);
    const poll_condition = 'lambda r: r["data"].get("state") == "done"';
    expect((await poll({ url, poll_condition, poll_retry_codes: 200 })).result.data).toBe('{"state": "done"}');
  });

  test("fails when the attempts run out", async () => {
    const { url, requests } = await serve(["busy", 503]);
    const { stderr } = await poll({ url, poll_retry_codes: 503, poll_max_attempts: 3 });
    expect(stderr).toContain(`gave up after 3 attempts: GET ${url} answered with status 503: busy`);
    expect(requests).toHaveLength(3);
  });

  test("with no limit, the action's own time-out ends it", async () => {
    const { url } = await serve([{}, 503]);
    const args = { url, method: "GET", poll_retry_codes: 503, poll_max_attempts: 0 };
    const box = new Sandbox({ "wf.json": oneAction("core.http_poll", args, { retry_policy: { timeout: 1 } }) });
    expect((await box.wflow(["run", "wf.json"])).stderr).toContain("timed out");
  });

  test("needs a way to stop", async () => {
    const { url, requests } = await serve([{}]);
    expect((await poll({ url })).stderr).toContain("needs `poll_condition` or `poll_retry_codes`");
    expect(requests).toEqual([]);
  });
});

describe("paging", () => {
  const paginate = (args: object) =>
    runAction("core.http_paginate", {
      method: "GET",
      stop_condition: 'lambda r: r["status_code"] == 201',
      next_request: "lambda r: {}",
      items_jsonpath: "$.items",
      ...args,
    });

  test("adds a list's items, nothing for null, and any other value itself", async () => {
    const { url } = await serve([{ items: [1, [2]] }], [{}], [{ items: { a: 3 } }], [[4, 5]], ["six", 201]);
    expect((await paginate({ url })).result).toEqual([1, [2], { a: 3 }, 4, 5, "six"]);
  });

  test("replaces what `next_request` gives, and keeps the rest", async () => {
    const { url, requests } = await serve([{ next: "b" }], [{}, 201]);
    const next_request = 'lambda r: {"params": {"after": r["data"]["next"]}, "payload": None}';
    const args = { url, params: { size: 2 }, payload: {}, headers: { key: "k" }, items_jsonpath: null, next_request };
    expect((await paginate(args)).result).toMatchObject([{ data: { next: "b" } }, { status_code: 201 }]);
    expect(requests.map((each) => `${each.url} ${each.headers["key"]} ${each.body}`)).toEqual([
      "/?size=2 k {}",
      "/?after=b k ",
    ]);
  });

  test.each([
    [0, [], 0],
    [3, [1, 2, 1], 2],
    [4, [1, 2, 1, 2], 2],
  ])("stops at a limit of %i", async (limit, items, count) => {
    const { url, requests } = await serve([{ items: [1, 2] }]);
    expect([(await paginate({ url, limit })).result, requests.length]).toEqual([items, count]);
  });

  test.each([
    ["lambda r: {}", "answered with status 500"],
    ["lambda r: None", "must give a dict, not None"],
    ['lambda r: {"url": None}', "`next_request.url` must be str"],
    ['lambda r: {"param": {}}', "did you mean `params`"],
  ])("fails on a bad page, or on what %s gives", async (next_request, message) => {
    const { url } = await serve([{}], [{}, 500]);
    expect(await paginate({ url, next_request })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});
