title: Quote the shipping of an order
triggers:
  - type: webhook
    ref: inbound
actions:
  - ref: label
    action: core.transform.reshape
    args:
      value: ${{ FN.uppercase(TRIGGER.customer.name) }}, ${{ TRIGGER.address.city }}
  - ref: fee
    action: core.transform.reshape
    args:
      value: ${{ TRIGGER.weight * 3 + (0 if TRIGGER.customer.member else 5) + FN.length(TRIGGER.items) }}
  - ref: courier
    action: core.transform.reshape
    depends_on: [label, fee]
    run_if: ${{ ACTIONS.fee.result > 50 && "express" in TRIGGER.labels }}
    args:
      value:
        to: ${{ ACTIONS.label.result }}
        note: Take ${{ TRIGGER.number }} to ${{ TRIGGER.address.street }} in zone ${{ TRIGGER.address.zone }}
returns:
  number: ${{ TRIGGER.number }}
  label: ${{ ACTIONS.label.result }}
  fee: ${{ ACTIONS.fee.result }}
  skus: ${{ TRIGGER.items[*].sku }}
  courier: ${{ ACTIONS.courier.result }}
