title: Say when an order is due
actions:
  - ref: due
    action: core.transform.reshape
    args:
      value: ${{ FN.format_datetime(FN.to_datetime(TRIGGER.placed) + FN.days(TRIGGER.address.zone), "%d %b %Y %H:%M") }}
returns:
  number: ${{ TRIGGER.number }}
  placed: ${{ FN.to_timestamp(FN.to_datetime(TRIGGER.placed)) }}
  due: ${{ ACTIONS.due.result }}
