title: Sort the goods of an order
actions:
  - ref: goods
    action: core.transform.reshape
    args:
      value:
        bulk: ${{ TRIGGER.items[?(@.count >= 3)].sku }}
        cheap: ${{ TRIGGER.items[?(@.cents < 1000)].sku }}
        kettles: ${{ FN.sum(TRIGGER.items[?(@.sku == "kettle")].count) }}
returns:
  number: ${{ TRIGGER.number }}
  goods: ${{ ACTIONS.goods.result }}
