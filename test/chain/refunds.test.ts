import { afterAll, expect, test } from "vitest";
import { openMarket } from "./market.ts";
import { newAddress } from "./wallet.ts";

const { lab, far, newWallet, depositsBy } = await openMarket();
afterAll(() => [lab, far].forEach((chain) => chain.stop()));

test("a bridge names `refund_address` as the depositor, to whom a refund would go", async () => {
  const [wallet, refund_address] = [await newWallet(), newAddress()];
  const route = { from: "wallet", from_chain: "lab", to_chain: "far", from_token: "USD", to_token: "USD" };
  await wallet.step("bridge", { ...route, value: 10, fee: "0.01", wait: false, refund_address }).outputs();
  expect(await depositsBy(refund_address)).toHaveLength(1);
  expect(await depositsBy(wallet.address)).toEqual([]);
});
