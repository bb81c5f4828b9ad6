{number, lines: [.items[] | "\(.count) x \(.sku)"], total: ([.items[] | .count * .cents] | add)}
