import { upTo } from "./timing.mjs";

export const ORDERS = 200_000;

const CUSTOMERS = ["Ines Varga", "Tom Okafor", "Mei Lindqvist", "Ravi Dumont", "Ada Kowal"];
const CITIES = ["Győr", "Leeds", "Malmö", "Lyon", "Porto", "Gdańsk", "Bremen"];
const GOODS = ["kettle", "teapot", "tray", "whisk", "ladle", "sieve"];
const LABELS = ["gift", "express", "fragile", "repeat"];

/** A made-up order of about 320 bytes, always the same for one number. */
export function order(number) {
  let state = number;
  const below = (limit) => ((state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) + 0x9e3779b9) >>> 8) % limit;
  const oneOf = (choices) => choices[below(choices.length)];
  return JSON.stringify({
    number: `SO-${number}`,
    placed: new Date(Date.UTC(2027, 0, 1) + number * 97_000).toISOString().replace(".000", ""),
    customer: { name: oneOf(CUSTOMERS), id: 10_000 + below(90_000), member: below(4) === 0 },
    address: { city: oneOf(CITIES), street: `${1 + below(200)} Mill Road`, zone: 1 + below(5) },
    weight: 1 + below(30),
    labels: LABELS.filter(() => below(2) === 0),
    items: upTo(1 + below(4)).map(() => ({ sku: oneOf(GOODS), count: 1 + below(5), cents: 199 + below(5000) })),
  });
}

let text;

/** Writes all the orders as NDJSON, and gives the file. */
export const writeOrders = (lab) => lab.write("orders.ndjson", (text ??= `${upTo(ORDERS).map(order).join("\n")}\n`));
