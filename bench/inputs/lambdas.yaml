title: List the dear lines of an order
actions:
  - ref: dear
    action: core.transform.filter
    args:
      items: ${{ TRIGGER.items }}
      python_lambda: "lambda item: item['count'] * item['cents'] > 4000"
  - ref: named
    action: core.transform.map
    depends_on: [dear]
    args:
      items: ${{ ACTIONS.dear.result }}
      python_lambda: "lambda item: {'sku': item['sku'].upper(), 'euros': item['cents'] // 100}"
returns:
  number: ${{ TRIGGER.number }}
  dear: ${{ ACTIONS.named.result }}
