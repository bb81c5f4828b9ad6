title: Warm # A comment.
triggers:
  - type: webhook
    ref: inbound
entrypoint:
  expects:
    tags: { type: "list[str]", default: [] }
actions:
  - ref: first
    action: core.transform.reshape
    args:
      value: 'n=${{ FN.length(TRIGGER.tags[*]) * 2 + (1 if "a" in TRIGGER.tags else 0) }}'
  - ref: second
    action: core.transform.reshape
    depends_on: [first]
    run_if: ${{ ACTIONS.first.result != None && True }}
    args: { value: 1 }
returns: ${{ ACTIONS.second.result }}
