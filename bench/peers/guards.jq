{
  heavy: {result: (.weight + (.items | length) > 20)},
  urgent: {result: (any(.labels[]; . == "express") and .address.zone >= 3)},
  favoured: {result: (.customer.member or .items[0].count * .items[0].cents > 10000)}
}
