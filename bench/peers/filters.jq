{
  number,
  goods: {
    bulk: [.items[] | select(.count >= 3) | .sku],
    cheap: [.items[] | select(.cents < 1000) | .sku],
    kettles: ([.items[] | select(.sku == "kettle") | .count] | add // 0)
  }
}
