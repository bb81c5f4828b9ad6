import type { Starter } from "./starter.ts";

export const KEYLESS_STARTER: Starter = {
  endings: [".yaml", ".yml"],
  workflow: (
    title,
  ) => `# \`wflow actions --dialect keyless\` and \`wflow functions --dialect keyless\` list what it can call.
name: ${title}
description: Reports a payment if it is large.

# The payload, as in --input '{"amount": 12.5}', is \`trigger\`.
trigger: {type: manual}

# --var LIMIT=50 overrides one.
variables:
  LIMIT: 1000
  AMOUNT: \${{ trigger.amount || 0 }}

# Steps run in the order written. A condition that is false skips the rest.
steps:
  large:
    type: condition
    if: $AMOUNT > $LIMIT

  report:
    action: http_call
    params:
      url: https://ledger.example/reports
      headers:
        authorization: Bearer \${{ secrets.ledger.TOKEN }} # wflow secrets set ledger TOKEN
      body:
        excess: \${{ $AMOUNT - $LIMIT }}
    extract: {id: body.id}
`,
  tests: `# A test performs nothing: \`mocks\` gives steps their final outputs. \`wflow test --help\` shows every key.
tests:
  - name: a large payment is reported, to the last digit
    input: {amount: 1000.000000000000000001}
    secrets: {ledger: {TOKEN: made-up}}
    mocks:
      report: {id: 17}
    expect:
      result: {large: {result: true}, report: {id: 17}}
      steps:
        report: {status: succeeded, args: {body: {excess: 0.000000000000000001}}}

  - name: a small one is not
    input: {amount: 40}
    vars: {LIMIT: 50}
    expect:
      steps:
        report: {status: skipped}

  - name: a ledger that is down fails the run
    input: {amount: 5000}
    fails: {report: connection refused}
    expect: {status: failed, error: connection refused}
`,
};
