import { expect, onTestFinished, test, vi } from "vitest";
import { createHost } from "../../src/host/host.ts";
import { findPlugin } from "../../src/loader/plugins/find.ts";
import { openPlugin } from "../../src/loader/plugins/open.ts";
import { t } from "../../src/model/type.ts";
import { RealEffects } from "../../src/runtime/effects/real.ts";
import { diskFiles } from "../../src/source/files.ts";
import { pluginPoll } from "../../src/stdlib/plugin/actions.ts";
import { readJson } from "../../src/value/json-read.ts";
import type { Value } from "../../src/value/value.ts";
import { ROOT, Sandbox } from "../support/sandbox.ts";

const SOURCE = `export default { name: "feed", events: {
  ticks: { every: 5, poll: (_, { cursor }) => ({ events: [{ id: "t" + cursor, payload: {} }], cursor: cursor + 1 }) },
  shapeless: { poll: () => [] },
} };`;

test("an event is polled from a cursor, and its answer is held to its shape", async () => {
  // The plugin's process is this program again, which here is the test runner.
  vi.spyOn(process, "argv", "get").mockReturnValue([process.execPath, `${ROOT}/dist/wflow.cjs`]);
  const box = new Sandbox({ "lib/feed.mjs": SOURCE });
  const options = { files: diskFiles, overrides: new Map(), allowed: new Set<string>(), loadPlugins: true };
  const plugin = openPlugin(findPlugin("./lib/feed.mjs", box.folder, options) ?? expect.unreachable(), options);
  expect([...(plugin.manifest?.events.values() ?? [])].map(({ every }) => every)).toEqual([5, 30]);

  const host = createHost();
  onTestFinished(() => host.close());
  const poll = (event: string, cursor: Value) =>
    new RealEffects(host).perform({
      action: pluginPoll(plugin, event, cursor, { number: t.num, readJson, resultOf: (value) => value ?? null }),
      args: {},
      runId: "run",
      ref: event,
      address: event,
      attempt: 1,
      environment: "default",
      captured: false,
      printing: {},
      signal: new AbortController().signal,
    });
  expect(await poll("ticks", 7)).toEqual({ events: [{ id: "t7", payload: {} }], cursor: 8 });
  await expect(poll("shapeless", null)).rejects.toThrow("`poll` must return");
});
