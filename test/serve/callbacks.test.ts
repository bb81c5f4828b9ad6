import type { ServerResponse } from "node:http";
import { expect, test } from "vitest";
import { startHttpServer } from "../support/http-server.ts";
import { eventually } from "../support/sandbox.ts";
import { hook, Served } from "./rig.ts";

const asks = (url: string) => `
actions:
  - ref: ask
    action: core.http_request
    interaction: {type: response}
    args: {url: "${url}", method: POST, payload: "\${{ FN.get_interaction() }}"}
returns: \${{ ACTIONS.ask.interaction.choice }}`;

const CALLS = `
actions: [{ref: call, action: core.workflow.execute, args: {workflow_alias: asker, wait_strategy: wait}}]
returns: \${{ ACTIONS.call.result }}`;

const click = (interaction: unknown, event_type = "interaction_created") => ({
  payload: JSON.stringify({ choice: "block", message: { metadata: { event_type, event_payload: { interaction } } } }),
});
const asJson = (body: unknown) => ({ body: JSON.stringify(body) });

async function start() {
  const slack = await startHttpServer();
  const served = await Served.start({
    "flows/asker.yaml": hook("", asks(slack.url)),
    "flows/caller.yaml": hook("", CALLS),
    "flows/stranger.yaml": hook(),
  });
  const asked = async () => JSON.parse(String((await eventually(() => slack.requests[0])).body));
  return { served, asked };
}

test("a callback answers its own step once, and nothing else does", async () => {
  const { served, asked } = await start();
  const [url, stranger] = [await served.url("asker"), await served.url("stranger")];
  const result = served.send(`${url}/wait?unwrap=true`);
  const interaction = await asked();
  const route = `${url}/interactions/slack`;
  for (const [status, path, sent] of [
    [401, `${url}0/interactions/slack`, asJson(click(interaction))],
    [422, `${url}/interactions/teams`, asJson(click(interaction))],
    [400, route, {}],
    [400, route, asJson([])],
    [400, route, asJson({ payload: {} })],
    [400, route, asJson({ payload: "{" })],
    [400, route, asJson(click(interaction, "other"))],
    [400, route, asJson(click({ ...interaction, action_ref: null }))],
    [404, route, asJson(click({ ...interaction, execution_id: "none" }))],
    [404, route, asJson(click({ ...interaction, action_ref: "other" }))],
    [404, `${stranger}/interactions/slack`, asJson(click(interaction))],
  ] as const) {
    expect([path, sent, await served.status(path, sent)]).toEqual([path, sent, status]);
  }
  const form = {
    headers: { "content-type": "application/x-www-form-urlencoded" },
    body: new URLSearchParams(click(interaction)).toString(),
  };
  expect((await served.send(route, form)).json).toEqual({ message: "Interaction processed successfully" });
  expect((await result).json).toBe("block");
  expect(await served.status(route, form)).toBe(404);
});

test("a subflow is answered through its caller's URL, and by another server", async () => {
  const { served, asked } = await start();
  const url = await served.url("caller");
  const result = served.send(`${url}/wait?unwrap=true`);
  const other = await Served.start(served.box);
  expect(await other.status(`${url}/interactions/slack`, asJson(click(await asked())))).toBe(200);
  expect((await result).json).toBe("block");
  await served.logs("asker: webhook run");
});

test("a callback that comes before its action has returned is kept for it, once", async () => {
  const unanswered: ServerResponse[] = [];
  const slack = await startHttpServer((_, response) => void unanswered.push(response));
  const served = await Served.start({ "flows/asker.yaml": hook("", asks(slack.url)) });
  const url = await served.url("asker");
  const result = served.send(`${url}/wait?unwrap=true`);
  const interaction = JSON.parse(String((await eventually(() => slack.requests[0])).body));
  const reply = (changes = {}) =>
    served.status(`${url}/interactions/slack`, asJson(click({ ...interaction, ...changes })));
  const strays = [await reply({ action_ref: "other" }), await reply({ interaction_id: "other" })];
  expect([...strays, await reply(), await reply()]).toEqual([404, 404, 200, 404]);
  unanswered[0]?.end();
  expect((await result).json).toBe("block");
});
