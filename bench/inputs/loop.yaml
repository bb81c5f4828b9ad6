title: Total an order
actions:
  - ref: lines
    action: core.transform.reshape
    for_each: ${{ for var.item in TRIGGER.items }}
    args:
      value:
        text: ${{ var.item.count }} x ${{ var.item.sku }}
        cents: ${{ var.item.count * var.item.cents }}
returns:
  number: ${{ TRIGGER.number }}
  lines: ${{ ACTIONS.lines.result[*].text }}
  total: ${{ FN.sum(ACTIONS.lines.result[*].cents) }}
