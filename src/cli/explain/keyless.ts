import { type Explanations, inYaml, mendedAmong } from "./explanation.ts";

/** A step that calls a URL. Each of `keys` is one more line of it. */
const call = (name: string, url: string, ...keys: string[]): string =>
  [`  ${name}:`, "action: http_call", ...keys, "params:", `  url: ${url}`].join("\n    ");

const steps = (...each: string[]): string => ["steps:", ...each].join("\n");

const URL = "https://status.example";

const MADE_UP_KEY = `0x${"1".repeat(64)}`;

const PLUGIN = 'export default { name: "ledger", actions: { record: { run: () => ({}) } } };';
const RECORD = "steps:\n  book: {using: ledger, action: record}";

export const KEYLESS: Explanations = {
  "bad-key": {
    reason:
      "A Keyless workflow may move money, so a key that nothing reads is an error: a misspelt guard or limit would otherwise be dropped in silence.",
    ...inYaml(steps(call("ping", URL, "unless: trigger.quiet")), "unless: ", "if: not "),
  },
  "misspelt-key": {
    reason:
      "`condtions` is found in existing files, so it is read as `conditions`. Another tool or a later reader may not be so kind.",
    ...inYaml(steps(call("ping", URL, "condtions:", "  - if: trigger.urgent")), "condtions", "conditions"),
  },
  "bad-name": {
    reason:
      "Names are written into expressions, so they hold only letters, digits, `_` and `-`; a variable's cannot hold `-` or start with a digit. Words for people go in `description`.",
    ...inYaml(steps(call("ask again", URL)), "ask again", "ask-again"),
  },
  "unknown-resource": {
    reason:
      "Resources are declared at the top of the file, under `resources`, and letter case counts. `wflow show` lists them.",
    ...inYaml(
      `resources:\n  status: {url: "${URL}"}\n${steps(call("ping", "${{ resources.stats.url }}"))}`,
      "stats",
      "status",
    ),
  },
  "not-earlier": {
    reason: "Steps run in the order written, so one that stands later has no outputs yet. Move the reader below it.",
    ...inYaml(
      steps(call("follow", "${{ steps.find.outputs.body.next }}"), call("find", URL)),
      `${call("follow", "${{ steps.find.outputs.body.next }}")}\n${call("find", URL)}`,
      `${call("find", URL)}\n${call("follow", "${{ steps.find.outputs.body.next }}")}`,
    ),
  },
  "written-key": {
    reason:
      "Whoever can read the file, or any commit that once held it, can spend what the key holds. Store it with `wflow secrets set`, and give up a key that has been shared.",
    ...inYaml(
      `resources:\n  wallet:\n    privateKey: ${MADE_UP_KEY}\n${steps(call("ping", URL))}`,
      MADE_UP_KEY,
      "${{ secrets.wallet.KEY }}",
    ),
  },
  "unknown-plugin": {
    reason:
      "A plugin is code that runs with your rights, so only those that the file lists under `plugins` are ever loaded.",
    ...mendedAmong(
      { "flow.yaml": RECORD, "plugins/ledger.mjs": PLUGIN },
      ["steps:", "plugins: [ledger]\nsteps:"],
      "--load-plugins",
    ),
  },
  "duplicate-plugin": {
    reason:
      "A plugin goes by its file's or repository's name, whatever folder or owner it comes from, so `using` can only ever reach the first of the two.",
    ...mendedAmong(
      { "flow.yaml": `plugins: [ledger, ./old/ledger.mjs]\n${RECORD}`, "plugins/ledger.mjs": PLUGIN },
      [", ./old/ledger.mjs", ""],
      "--load-plugins",
    ),
  },
};
