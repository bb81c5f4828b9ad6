import { expect, test } from "vitest";
import { jsonLines, ROOT, Sandbox } from "../support/sandbox.ts";

const actions = (...args: string[]) =>
  new Sandbox().wflow(["actions", "--integrations", `${ROOT}/fixtures/integrations/integrations`, ...args]);

const namesIn = async (...args: string[]) =>
  jsonLines((await actions("--json", ...args)).stdout).map(({ name }: { name: string }) => name);

test("it lists steps, built-in actions and all three kinds of integration, but no hosted action", async () => {
  const names = await namesIn("--load-plugins");
  const some = [
    "shell",
    "core.http_request",
    "tools.depot.get_parcel",
    "tools.postage.quote",
    "integrations.labels.make",
  ];
  expect(names).toEqual(expect.arrayContaining(some));
  expect(names).not.toContain("core.cases.get_case");
});

test("a namespace or a dialect narrows the list", async () => {
  expect(await namesIn("tools")).toEqual(["tools.depot.get_parcel", "tools.postage.quote"]);
  expect(await namesIn("--dialect", "kdl")).not.toContain("core.http_request");
});

test("it describes one action", async () => {
  const { stdout } = await actions("tools.postage.quote");
  expect(stdout).toContain("kilos: float, required");
  expect(stdout).toContain('service: enum["standard", "express"] = "standard"');
  expect(JSON.parse((await actions("tools.depot.get_parcel", "--json")).stdout)).toMatchObject({
    kind: "template",
    params: [
      { name: "code", type: "str", required: true },
      { name: "base_url", default: null },
    ],
    secrets: expect.arrayContaining([{ name: "depot", keys: ["TOKEN"], optional_keys: [], optional: false }]),
    about: { title: "Get parcel" },
  });
});

test.each([
  ["shell", "with: text = null"],
  ["http_call", "url: text, required"],
])("it names the types of %s as its dialect's messages do", async (name, line) => {
  expect((await actions(name)).stdout).toContain(line);
});

test.each([
  ["core.http_reqest", "did you mean `core.http_request`?"],
  ["core.cases.get_case", "exists in Tracecat but not in wflow"],
])("%s is explained", async (name, message) => {
  expect(await actions(name)).toMatchObject({ status: 1, stdout: "", stderr: expect.stringContaining(message) });
});
