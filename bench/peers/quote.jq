((.customer.name | ascii_upcase) + ", " + .address.city) as $label_text
| (.weight * 3 + (if .customer.member then 0 else 5 end) + (.items | length)) as $fee
| {
    number,
    "label": $label_text,
    fee: $fee,
    skus: [.items[].sku],
    courier: (
      if $fee > 50 and any(.labels[]; . == "express")
      then {to: $label_text, note: "Take \(.number) to \(.address.street) in zone \(.address.zone)"}
      else null end
    )
  }
