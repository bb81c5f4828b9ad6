import type { Starter } from "./starter.ts";

export const KDL_STARTER: Starter = {
  endings: [".kdl"],
  workflow: (title) => `// Steps run in order. \`wflow actions --dialect kdl\` lists them all.
workflow ${title} {
    subtitle "Greets someone, and says what day it is."

    // --var name=Ada overrides this.
    vars { name "world" }

    // \`as\` captures what a command prints. That name, or \`_id\`, is the step's ref in tests.
    shell "date +%A" as=day

    when env=QUIET {
        note "Nothing to say."
        else {
            shell "echo Hello, {{name}}. It is {{day}}." _id=greet
        }
    }
}
`,
  tests: `# A test performs nothing: \`mocks\` gives steps their results. \`wflow test --help\` shows every key.
tests:
  - name: it greets by name
    vars: {name: Ada}
    env: {QUIET: null}
    mocks: {day: Monday, greet: null}
    expect:
      result: {day: Monday} # what the run has captured
      steps:
        greet: {status: succeeded, args: {command: "echo Hello, Ada. It is Monday."}}

  - name: it can be told to keep quiet
    env: {QUIET: "1"}
    mocks: {day: Monday}
    expect:
      steps:
        greet: {status: skipped}

  - name: a failed command fails the run
    fails: {day: no clock}
    expect: {status: failed, error: no clock}
`,
};
