{number, dear: [.items[] | select(.count * .cents > 4000) | {sku: (.sku | ascii_upcase), euros: (.cents / 100 | floor)}]}
