/** Sound texts that use what the fixtures leave out. The fuzzer damages them. */

export const DATA = {
  n: 7,
  s: "Hé llo",
  l: [3, 1, 2],
  d: { k: null, "a b": 1.5 },
  rows: [{ id: 1, ok: true }, { id: 2 }],
};

export const KDL_FILES = [
  String.raw`/- kdl-version 2
workflow "All" {
    vars { pause "1.5s"; (text)keys ctrl+l }
    imports { measure "lib/measure.kdl" }
    trigger { chord "super+alt+b"; when window-class="term" }
    trigger { schedule "*/5 9-17 * * mon-fri" }
    trigger { webhook }
    groups { group "G" x=1.5 y=-0x1F color=#null }
    use measure /* twice */ comment="\u{1F600}\t"
    shell """
        cat <<'END'
        {{size}} \\{{ {{trigger.a.0 | raw}}
        END
        """ as=out timeout="{{pause}}" \
        retries=2 on-error=continue
    repeat 2 { key "{{keys}}"; move 10 -20 relative=true; /-click 3 }
    unless env=HOME equals=#"a"b"# { wait ms=1_000; else { type "{{out}}" delay-ms=5; scroll dx=0 dy=3 } }
    note #"""
      text
      """# // wflow: allow no-effect
}`,
  'schema 1\nid "old"\ntitle "Old"\nrecipe { wait-window "a" timeout-ms=5; clip "{{env.HOME}}"; mouse-down 1 }\n',
];

export const TRACECAT_FILES = [
  `definition:
  title: All
  config: {environment: default, timeout: 30}
  entrypoint:
    expects:
      level: {type: 'enum["a", "b"] | None', default: null}
      rows: {type: "list[dict[str, int]]", default: [{id: 1}]}
  triggers:
    - {type: schedule, ref: nightly, args: {cron: "0 3 * * *"}}
  actions:
    - &first
      ref: a
      action: core.transform.map
      retry_policy: {max_attempts: 2, timeout: 5}
      args:
        items: [1, 0x2, 1:30, 2.0, 2027-01-01, !!str no]
        python_lambda: "lambda x: [x] * 2"
    - <<: *first
      ref: b
      depends_on: [a]
      for_each: \${{ for var.x in ACTIONS.a.result[*] }}
      start_delay: 1.5
    - ref: c
      action: core.transform.reshape
      depends_on: [b, a.error]
      join_strategy: any
      wait_until: "2027-01-01T09:00:00Z"
      args:
        value: >-
          \${{ FN.length(TRIGGER.rows)
          -> str }} rows  # wflow: allow no-effect
  returns: "\\u00e9 \${{ ACTIONS.c.result }}"
`,
  '{"actions": [{"ref": "a", "action": "core.http_request", "args": {"url": "https://a.example/${{ 1 + 1 }}", "method": "POST", "payload": {"k": [1, 2.5, null]}}}]}',
];

export const KEYLESS_FILES = [
  `name: All
trigger:
  type: time
  params: {expression: every weekday at 09:00, timezone: Europe/Berlin}
variables:
  LIMIT: {value: 0.100000000000000001, description: In whole tokens}
  PAYEE: 0x70997970C51812dc3A010C7d01b50e0d17dc79C8
  TEXT: "$$5 to $PAYEE"
resources:
  base: {rpc: "https://node.example"}
  treasury: {privateKey: "\${{ secrets.treasury.KEY }}"}
steps:
  ask:
    action: http_call
    params:
      url: https://a.example/\${{ lower($PAYEE) }}
      response: {price: "data[0].price"}
    retry: {max_attempts: 2, delay: 0.5}
  pause:
    type: wait
    waitType: waitFor
    params: {interval: mins, value: 2}
blocks:
  decide:
    paths:
      cheap:
        conditions:
          - if: {expression: steps.ask.outputs.price, operator: lt, value: $LIMIT}
            when: success
        steps:
          low:
            type: condition
            if: $LIMIT > 0
            extract: {ok: result}
          pay:
            action: transfer
            params: {from: treasury, to: $PAYEE, token: USDC, value: 250}
`,
  `trigger:
  type: time
  params: {interval: month, value: 2, startDate: 2027-01-31, timeOfDay: "09:30"}
steps:
  until:
    waitType: waitUntil
    params: {dateTime: 2020-01-01 10:00, timezone: Asia/Tokyo}
    idempotency_key: \${{ trigger.scheduled_at }}
`,
];

export const TEST_FILES = [
  `workflow: wf.yaml
tests:
  - name: one
    input: &input {ip: 203.0.113.9}
    vars: {fw.url: "https://fw.example"}
    secrets: {intel: {KEY: made-up}}
    mocks: {lookup: {data: [91, 2.0]}}
    fails: {notify: slow down}
    expect:
      status: failed
      result: *input
      steps:
        lookup: {status: succeeded, args: {method: GET}}
`,
];

export const TRACECAT_EXPRESSIONS = [
  "TRIGGER.n * 2 + 1 if TRIGGER.s != '' && not TRIGGER.d.k else -1.5 % 2",
  "a ${{ TRIGGER.rows[?(@.id > 1)].id }} b ${{ {'k': [1, None, True]} }}",
  "int(TRIGGER.l[0] / 2) in [1, 2] || TRIGGER.d['a b'] is not None -> bool",
  'FN.join(FN.uppercase.map(["a", "b"]), "-")',
  "FN.regex_extract('(?P<w>\\w+) l{1,2}', TRIGGER.s)",
  "FN.format('{0:>8.2f} {1!r}', 1.5, TRIGGER.l)",
  "FN.format_datetime(FN.to_datetime('2027-01-05T12:00:00+01:00') + FN.days(3), '%Y-%j %z')",
  "FN.slice(FN.to_base64(FN.serialize_json(TRIGGER)), 2, 5)",
  "FN.deserialize_yaml('a: [1, {b: 2}]')",
  "FN.ipv4_in_subnet('10.0.0.1', '10.0.0.0/8')",
];

export const KEYLESS_EXPRESSIONS = [
  "trigger.n * 0.1 + 2 / 3 >= 1 and not trigger.d.k ? (1, 'a') : {'k': [trigger.l[-1]]}",
  "$$5 ${{ concat(upper(trigger.s), 0xff, trigger.d['a b'] % 1) }} $.a",
  "round(formatUnits(parseUnits('1.5', 6), 2), 1) ≠ toNumber('0x10') || null",
  "addTime('2027-01-31T00:00:00Z', 1, 'month')",
  "fromJson(toJson(split(toHex(toWei(2, 'gwei')), '3')))",
];

export const PATHS = [
  "$.rows[?(@.id >= 1 & @.ok == true)].id",
  "$..id",
  "l[0:2:1]",
  "$.d['a b','k']",
  "rows[*].*",
  "rows[?(@.id =~ '^1')].`parent`",
  "l.`len`",
  "rows[\\id][-1]",
  "$.n * 2 + $.l[0]",
  "s.`split(l, 0, -1)`",
];

export const LAMBDAS = [
  "lambda x: [a * 2 for a in x['l'] if a > 1 and not x.get('z')][::-1]",
  "lambda x: {k: v for k, (v, *_) in zip(x, [[1], (2, 3)])} | {**x['d']}",
  "lambda x: f\"{x['n']:>{3}.1f} {x['s']!r}\" + '%05d\\x41' % 3",
  "lambda x: sorted(x['rows'], key=lambda r: -r['id'], reverse=True) if 1 < x['n'] <= 0x1F else None",
  "lambda x: sum(len(w) for w in x['s'].lower().split(' ', 1)) // 2 + round(7.5 % 2, 1)",
];

export const CRONS = [
  "*/5 9-17 1,15 jan-mar MON",
  "15,45 0 0 * * ? 2030",
  "0 0 L * 7",
  "@daily",
  "@every 1h30m",
  "CRON_TZ=Asia/Tokyo 0 2 29 2 *",
];

/** NUL stands for a value. */
export const COMMANDS = [
  "echo \0 \"a \0\" 'b \0' $'c\\'\0' # \0",
  'x=$(case \0 in a) echo "`echo \0`";; esac); echo $((1 + \0)) ${x:-\0} ${l[\0]}',
  "cat <<A <<-'B'\n$x \0\nA\n\t`\0\n\tB\n[[ \0 -eq 1 ]] <<< \0",
];

export const JSON_TEXTS = [
  '{"a": [1, -2.0, 3e5, 12345678901234567890], "2": null, "1": {"__proto__": true}}',
  '["\\u00e9\\ud83d\\ude00\\n", "", [[], {}], 0.1, -0, false]',
];
