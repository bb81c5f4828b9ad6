import { expect, test } from "vitest";
import { hook, Served } from "./rig.ts";

const GREET = `from tracecat_registry import registry
import words

@registry.register(description="Greets")
def greet() -> str:
    return words.GREETING
`;

test("an edit to a module that an integration imports holds from the next run on", async () => {
  const served = await Served.start({
    "flows/hook.yaml": hook("", "actions: [{ref: a, action: door.greet}]\nreturns: ${{ ACTIONS.a.result }}"),
    "flows/integrations/door.py": GREET,
    "flows/integrations/words.py": 'GREETING = "hello"',
  });
  const url = `${await served.url()}/wait?unwrap=true`;
  expect((await served.send(url)).json).toBe("hello");
  served.box.write({ "flows/integrations/words.py": 'GREETING = "welcome"' });
  expect((await served.send(url)).json).toBe("welcome");
});
