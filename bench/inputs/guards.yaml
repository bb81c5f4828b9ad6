name: Screen an order
variables:
  HEAVY: 20
steps:
  heavy:
    type: condition
    if: trigger.weight + length(trigger.items) > $HEAVY
    on_false: continue
  urgent:
    type: condition
    if: contains(trigger.labels, 'express') && trigger.address.zone >= 3
    on_false: continue
  favoured:
    type: condition
    if: trigger.customer.member || trigger.items[0].count * trigger.items[0].cents > 10000
    on_false: continue
