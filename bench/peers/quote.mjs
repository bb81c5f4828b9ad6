/** quote.yaml as a function. It names nothing outside itself, so that Node-RED can be given its text. */
export function quote({ number, customer, address, weight, labels, items }) {
  const label = `${customer.name.toUpperCase()}, ${address.city}`;
  const fee = weight * 3 + (customer.member ? 0 : 5) + items.length;
  const isUrgent = fee > 50 && labels.includes("express");
  const courier = isUrgent ? { to: label, note: `Take ${number} to ${address.street} in zone ${address.zone}` } : null;
  return { number, label, fee, skus: items.map(({ sku }) => sku), courier };
}
