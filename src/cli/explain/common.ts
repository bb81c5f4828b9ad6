import { actionOf, actions, type Explanations, inKdl, inYaml, kdlOf, reshape } from "./explanation.ts";

const GREETING = { "flow.kdl": kdlOf('vars { name "world" }', 'shell "echo Hello, {{name}}"') };

const TOO_DEEP = `${"[".repeat(260)}1${"]".repeat(260)}`.replaceAll(/.{87}(?=.)/g, "$&\n        ");

const scheduled = (cron: string): string => kdlOf(`trigger { schedule "${cron}" }`, 'shell "make backup"');

export const COMMON: Explanations = {
  syntax: {
    reason:
      "The text is not valid KDL, YAML or JSON, so nothing more in it can be checked. The fault may begin a little before the place shown, as with a quote or bracket left open.",
    ...inKdl(kdlOf('shell "make backup'), "backup", 'backup"'),
  },
  "unreadable-file": {
    reason:
      "A file must exist, be at most 16 MiB, and be UTF-8, or UTF-16 with a byte-order mark. wflow never guesses at bytes, as a wrong guess could change a command.",
    failing: { args: ["flwo.kdl"], files: GREETING },
    passing: { args: ["flow.kdl"], files: GREETING },
  },
  limit: {
    reason:
      "A file may nest 256 levels deep, and have 1,000,000 nodes once its aliases and fragments are expanded. The limits keep a small file from taking all the memory; one that reaches them was most likely generated wrongly.",
    ...inYaml(actions(reshape("deep", TOO_DEEP)), TOO_DEEP, "[1]"),
  },
  "not-a-workflow": {
    reason:
      "The dialect of a YAML file is told by its top-level keys, and this one has none of them. Such a file is passed over in a folder, and reported only when it is named.",
    ...inYaml(`tasks:\n${reshape("one", "1")}`, "tasks", "actions"),
  },
  "bad-expression": {
    reason:
      "What stands inside `${{ }}` or `{{ }}` is parsed when the file is loaded, so a slip is found before any step has run. `wflow eval` tries an expression by itself.",
    ...inYaml(actions(reshape("sum", "${{ 1 + }}")), "1 + ", "1 + 2 "),
  },
  "missing-key": {
    reason:
      "Without this part there is no telling what was meant. A key that is written with no value counts as missing.",
    ...inYaml(
      "actions:\n  - action: core.transform.reshape\n    args: {value: 1}",
      "- action",
      "- ref: one\n    action",
    ),
  },
  "duplicate-key": {
    reason:
      "Many readers keep the last of two equal keys and drop the first in silence. That is seldom what was meant, so keep one.",
    ...inYaml(actions(reshape("point", "{x: 1, x: 2}")), "x: 2", "y: 2"),
  },
  "bad-value": {
    reason:
      "The key is right, but its value is not one that it takes. The message names what is wanted, and `wflow actions NAME` lists the type of each argument.",
    ...inKdl(kdlOf('wait "soon"'), "soon", "2s"),
  },
  conflict: {
    reason: "Each of the settings is valid alone, but they cannot both hold, and wflow will not pick one for you.",
    ...inKdl(
      kdlOf('when env=CI file="Makefile" { shell "make" }'),
      'file="Makefile" { shell "make" }',
      '{ when file="Makefile" { shell "make" } }',
    ),
  },
  cycle: {
    reason: "Each of these waits for, or contains, the next, so none could ever begin. To repeat work, use a loop.",
    ...inYaml(
      actions(reshape("egg", "1", "depends_on: [hen]"), reshape("hen", "2", "depends_on: [egg]")),
      "\n    depends_on: [hen]",
      "",
    ),
  },
  "unknown-action": {
    reason:
      "The name is neither built in nor that of an integration. `wflow actions` lists all that can be called from the working folder.",
    ...inKdl(kdlOf('shel "make"'), "shel", "shell"),
  },
  "unknown-argument": {
    reason:
      "An argument that nothing reads is most often a misspelt one, whose step would then run without it. `wflow actions NAME` lists those that it takes.",
    ...inKdl(kdlOf('shell "make" retry=3'), "retry", "retries"),
  },
  "missing-argument": {
    reason: "The argument has no default, so the step would fail once it was reached, after others had already run.",
    ...inYaml(
      actions(actionOf("ping", "core.http_request", "args:", "  url: https://status.example")),
      "args:",
      "args:\n      method: GET",
    ),
  },
  "unknown-function": {
    reason:
      "A workflow cannot define functions, so only the dialect's own can be called. `wflow functions` lists them.",
    ...inYaml(actions(reshape("shout", '${{ FN.upercase("hi") }}')), "upercase", "uppercase"),
  },
  "argument-count": {
    reason:
      "Arguments go by position, and the call would fail whatever their values. `wflow functions NAME` shows the parameters.",
    ...inYaml(actions(reshape("tidy", '${{ FN.replace("a-b", "-") }}')), '"-")', '"-", " ")'),
  },
  "unknown-ref": {
    reason:
      "A dependency, an expression or a test names a step that the workflow does not have. This is common after a step is renamed. `wflow show` lists the refs.",
    ...inYaml(`${actions(reshape("total", "1"))}\nreturns: \${{ ACTIONS.totl.result }}`, "totl", "total"),
  },
  "duplicate-ref": {
    reason: "Expressions, mocks and stored runs all know a step by its name, so each needs its own.",
    ...inYaml(actions(reshape("part", "1"), reshape("part", "2")), "ref: part", "ref: first_part"),
  },
  "unknown-variable": {
    reason:
      "A missing variable is never taken for empty text, which could turn `rm -r {{folder}}/` into something else. Declare it, capture it in an earlier step, or give it with `--var`.",
    ...inKdl(kdlOf('shell "ls {{folder}}"'), "shell", 'vars { folder "/tmp" }\n    shell'),
  },
  "bad-schedule": {
    reason: "A server would arm this trigger and never start a run, with nothing to show for it.",
    ...inKdl(scheduled("0 9 30 2 *"), "30 2", "28 2"),
  },
  "surprising-schedule": {
    reason:
      "Tools differ on what this schedule means. The usual case is a cron line that restricts both the day of the month and the weekday: some fire when either matches, and some only when both do. The message says which holds here.",
    ...inKdl(scheduled("0 9 1 * MON"), "1 * MON", "* * MON"),
  },
  "unknown-key": {
    reason:
      "The file still loads, but whatever the key was meant to do is not done. A misspelt `run_if`, for one, lets its action run every time.",
    ...inYaml(actions(reshape("alarm", "1", "runif: ${{ TRIGGER.urgent }}")), "runif", "run_if"),
  },
  "no-effect": {
    reason:
      "The setting is valid elsewhere but does nothing in this place, so a reader would expect what never happens.",
    ...inKdl(
      kdlOf('repeat 3 on-error=continue { shell "make" }'),
      'on-error=continue { shell "make" }',
      '{ shell "make" on-error=continue }',
    ),
  },
  "will-fail": {
    reason:
      "The argument is written out in full, so `check` could try it, and it was refused. It is only a warning, as the step may never be reached or may have an error edge.",
    ...inYaml(
      actions(
        actionOf(
          "ping",
          "core.http_request",
          "args:",
          "  method: GET",
          "  url: https://status.example",
          "  headers: {request id: abc}",
        ),
      ),
      "request id",
      "request-id",
    ),
  },
  "unused-variable": {
    reason:
      "A misspelt `--var`, or entry of a test's `vars`, would otherwise leave the workflow running on its default.",
    failing: { args: ["flow.kdl", "--var", "nmae=Ada"], files: GREETING },
    passing: { args: ["flow.kdl", "--var", "name=Ada"], files: GREETING },
  },
  "ambiguous-yaml": {
    reason:
      "Tracecat files follow YAML 1.1, where `no` is false and `0755` is 493, while most editors follow YAML 1.2. Put text in quotes, and write `true` or `false` for a boolean.",
    ...inYaml(actions(reshape("country", "NO")), "NO", '"NO"'),
  },
  "curly-quotes": {
    reason:
      "Word processors and chat programs turn straight quotes into curly ones. Neither YAML nor KDL takes those for quotes, so they would be typed, sent or compared along with the text.",
    ...inYaml(actions(reshape("level", "“high”")), "“high”", '"high"'),
  },
  "bad-allow": {
    reason:
      "The comment silences nothing. Only warnings can be allowed, and the few errors for which the original tool would not refuse the file.",
    ...inYaml(`# wflow: allow ambigous-yaml\n${actions(reshape("flag", "true"))}`, "ambigous", "ambiguous"),
  },
};
