import type { Starter } from "./starter.ts";

export const TRACECAT_STARTER: Starter = {
  endings: [".yaml", ".yml"],
  workflow: (title) => `# \`wflow actions\` and \`wflow functions\` list what a workflow can call.
title: ${title}
description: Rates an alert, and pages someone if it is urgent.

# The payload, as in --input '{"host": "db-1", "severity": 4}'. Expressions read it as TRIGGER.
entrypoint:
  expects:
    host: {type: str, default: web-1}
    severity: {type: int, default: 2}

actions:
  - ref: rate
    action: core.transform.reshape
    args:
      value:
        urgent: \${{ TRIGGER.severity >= 7 }}
        summary: \${{ FN.uppercase(TRIGGER.host) }} has severity \${{ TRIGGER.severity }}

  - ref: page
    action: core.http_request
    depends_on: [rate]
    run_if: \${{ ACTIONS.rate.result.urgent }}
    args:
      method: POST
      url: https://pager.example/alerts
      headers:
        authorization: Bearer \${{ SECRETS.pager.TOKEN }} # wflow secrets set pager TOKEN
      payload:
        text: \${{ ACTIONS.rate.result.summary }}

returns:
  summary: \${{ ACTIONS.rate.result.summary }}
  ticket: \${{ ACTIONS.page.result.data.id }}
`,
  tests: `# A test performs nothing: \`mocks\` gives steps their results. \`wflow test --help\` shows every key.
tests:
  - name: an urgent alert pages someone
    input: {host: db-1, severity: 9}
    secrets: {pager: {TOKEN: made-up}}
    mocks:
      page: {status_code: 201, data: {id: 17}}
    expect:
      result: {summary: DB-1 has severity 9, ticket: 17}
      steps:
        page: {status: succeeded, args: {payload: {text: DB-1 has severity 9}}}

  - name: a mild one does not
    input: {severity: 3}
    expect:
      steps:
        page: {status: skipped}

  - name: a pager that is down fails the run
    input: {severity: 9}
    fails: {page: connection refused}
    expect: {status: failed, error: connection refused}
`,
};
