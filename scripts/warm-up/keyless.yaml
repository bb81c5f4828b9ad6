name: Warm
trigger: { type: manual }
variables:
  LIMIT: 5
steps:
  over:
    type: condition
    if: ${{ length(trigger.tags) * 2 > $LIMIT }}
  tagged:
    type: condition
    if: trigger.tags[0] == 'a'
