import { describe, expect, test } from "vitest";
import { hasRig } from "../support/rigs.ts";
import { eventually, Sandbox } from "../support/sandbox.ts";
import { fetch, refuse, require, resultOf, run, scatter, textOf, value, x } from "./support.ts";

const approval = (more = {}) => ({ interaction: { type: "approval", ...more } });
const response = (more = {}) => ({ interaction: { type: "response", ...more } });
const unasked = { reply: () => refuse("it was asked") };

test("a response comes after the action, which can tell where to send it", async () => {
  const actions = [value("ask", x("FN.get_interaction()"), response()), value("plain", x("FN.get_interaction()"))];
  const returns = [x("ACTIONS.ask"), x("ENV.workflow.run_id"), resultOf("plain")];
  const { result } = await run({ actions, returns }, { reply: ({ id }) => ({ to: id }) });
  const [{ interaction_id }, execution_id, elsewhere] = result;
  expect([typeof interaction_id, elsewhere]).toEqual(["string", null]);
  expect(result[0]).toMatchObject({
    result: { interaction_id, execution_id, action_ref: "ask" },
    interaction: { to: interaction_id },
    interaction_type: "response",
  });
});

test("an action that fails waits for no response", async () => {
  const { error } = await run({ actions: [require("ask", false, response())] }, unasked);
  expect(error?.message).toMatch(/condition is false/);
});

test.each([
  [{ approved: true }, ["0 /act"]],
  [{ approved: "true" }, []],
  [{}, []],
])("an approval answered %j", async (answer, requests) => {
  const actions = [fetch("act", "/act", approval()), value("refused < act.error")];
  const ran = await run({ actions, returns: x("ACTIONS.act.interaction") }, { reply: () => answer });
  expect(ran).toMatchObject({ requests, result: answer });
});

test("approve_if approves without asking, and retries do not ask again", async () => {
  expect((await run({ actions: [value("a", 1, approval({ approve_if: x("True") }))] }, unasked)).status).toBe(
    "succeeded",
  );
  const asked: string[] = [];
  const actions = [
    fetch("a", "/a", { ...approval({ message: `Block ${x("TRIGGER")}?` }), retry_policy: { max_attempts: 2 } }),
  ];
  const reply = ({ message }: { message: string }) => ({ approved: asked.push(message) > 0 });
  const { requests } = await run({ actions }, { payload: "db", reply, answer: () => refuse("down") });
  expect([asked, requests.length]).toEqual([["Block db?"], 2]);
});

test("each stream has an interaction of its own", async () => {
  const ids = new Set<string>();
  await run(
    { actions: [scatter("each", [1, 2, 3]), value("ask < each", 1, response())] },
    { reply: ({ id }) => ({ n: ids.add(id).size }) },
  );
  expect(ids.size).toBe(3);
});

test("a dry run waits for nothing, and a mock can give the answer", async () => {
  const definition = {
    actions: [value("ask", "sent", response())],
    returns: [resultOf("ask"), x("ACTIONS.ask.interaction.ok")],
  };
  expect((await run(definition, { mocks: {} })).result).toEqual(["sent", expect.stringMatching(/unknown/)]);
  expect((await run(definition, { mocks: { "ask.interaction": { ok: 1 } } })).result).toEqual(["sent", 1]);
});

test("with no terminal it says how to answer, and fails when its time is up", async () => {
  const actions = [value("ask", 1, response({ timeout: 0.3 })), value("late < ask.error", x("ACTIONS.ask.error.type"))];
  const ended = await new Sandbox({ "wf.yaml": textOf({ actions, returns: resultOf("late") }) }).wflow([
    "run",
    "wf.yaml",
  ]);
  expect(ended).toMatchObject({
    status: 0,
    stdout: '"TimeoutError"\n',
    stderr: expect.stringMatching(/wflow runs respond \S+ \S+ --input/),
  });
});

describe.skipIf(!hasRig({ script: "bsdutils" }))("on a terminal", () => {
  const actions = [value("act", 1, approval({ message: "Wipe it?" })), value("ask < act", 1, response())];
  const files = { "wf.yaml": textOf({ actions, returns: x("ACTIONS.ask.interaction.n + 1") }) };

  function converse() {
    const { child, output, ended } = new Sandbox(files).start("script", ["-qec", "wflow run wf.yaml", "/dev/null"], {
      stdin: "open",
    });
    const answer = async (cue: string, text: string) => {
      await eventually(() => output.stdout.includes(cue));
      child.stdin?.write(text);
    };
    return { answer, ended };
  }

  test("it asks until it gets an answer", async () => {
    const { answer, ended } = converse();
    await answer("Wipe it?", "maybe\n");
    await answer("answer y or n", "y\n");
    await answer("with a JSON object", "[1]\n");
    await answer("write an object", '{"n": 41}\n');
    expect(await ended).toMatchObject({ status: 0, stdout: expect.stringMatching(/^42\r$/m) });
  });

  test("Ctrl-C at the prompt interrupts the run", async () => {
    const { answer, ended } = converse();
    await answer("[y/n]", "\x03");
    expect((await ended).status).toBe(130);
  });
});
