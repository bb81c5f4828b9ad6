import { parseUnits, zeroAddress } from "viem";
import { afterAll, describe, expect, test } from "vitest";
import { hook, Served } from "../serve/rig.ts";
import { answerJson, startHttpServer } from "../support/http-server.ts";
import { eventually } from "../support/sandbox.ts";
import { ETHER } from "./anvil.ts";
import { own } from "./artifacts.ts";
import { openMarket, USD } from "./market.ts";
import { newAddress, type Wallet } from "./wallet.ts";

const { lab, far, usd, dai, weth, farUsd, router, vault, lido, resources, newWallet, depositsBy, fill } =
  await openMarket();
afterAll(() => [lab, far].forEach((chain) => chain.stop()));

const PAY = "function pay(string memo) payable returns (uint256 total)";
const CROSSING = { from_chain: "lab", to_chain: "far", from_token: "USD", value: 100 };

describe("transfer", () => {
  test("moves every digit of the coin and of a token", async () => {
    const [wallet, to] = [await newWallet(), newAddress()];
    const coin = await wallet.step("transfer", { to, value: "0.100000000000000001" }).run();
    expect(coin.stdout).toContain("0.100000000000000001");
    expect(await lab.balance(to)).toBe(100_000_000_000_000_001n);
    const outputs = await wallet.step("transfer", { to: to.toLowerCase(), value: "12.345678", token: usd }).outputs();
    expect(outputs).toMatchObject({
      chain: "lab",
      chain_id: 31_337,
      from: wallet.address,
      to,
      token: "USD",
      value: 12.345678,
    });
    expect(await lab.balance(to, usd)).toBe(12_345_678n);
    const [sent, receipt] = [
      await lab.rpc("eth_getTransactionByHash", outputs.tx_hash),
      await lab.rpc("eth_getTransactionReceipt", outputs.tx_hash),
    ];
    expect(outputs.gas_used).toBe(Number(receipt.gasUsed));
    expect(Number(sent.gas) / outputs.gas_used).toBeGreaterThan(1.19);
  });

  test("sends nothing that would fail or lose digits", async () => {
    const [wallet, to] = [await newWallet(), newAddress()];
    const refusal = (params: object, more = {}) =>
      wallet.write({ pay: { action: "transfer", params: { to, value: 1, ...params } } }, { resources: more }).failure();
    expect(await refusal({ token: "USD", value: 1001 })).toContain("has 1000 USD on `lab`, too little");
    expect(await refusal({ value: 100 })).toContain("too little for the amount and gas");
    expect(await refusal({ token: "dai", value: "1.0000000000000000001" })).toContain("finer than the 18 decimals");
    expect(await refusal({ token: newAddress() })).toContain("there is no contract at");
    expect(await refusal({ token: await lab.deploy(own("Naysayer")).then(fund) })).toContain("returns `false`");
    expect(await refusal({ token: "usd" }, { usd: { ...resources.usd, decimals: 8 } })).toContain(
      "its contract says 6",
    );
    expect(await refusal({}, { lab: { id: lab.id, rpc: lab.url, max_fee_gwei: "0.000000001" } })).toContain(
      "max_fee_gwei",
    );
    expect(await lab.sentBy(wallet.address)).toBe(0);

    async function fund(token: `0x${string}`) {
      await lab.write(token, own("Token"), "mint", [wallet.address, USD]);
      return token;
    }
  });

  test("balanceCheck reads whole tokens, on the step's own chain", async () => {
    const wallet = await newWallet();
    const holds =
      "balanceCheck('wallet', 'usd') == 1000 && balanceCheck(resources.wallet) == 100 && balanceCheck('wallet', 'native', 'far') == 0";
    expect(await wallet.write({ pay: { type: "condition", if: holds } }).outputs()).toEqual({ result: true });
  });
});

describe("contract_call", () => {
  test("reads structs with no signer, by an artifact beside the workflow", async () => {
    const [wallet, till] = [await newWallet(), await lab.deploy(own("Till"))];
    wallet.box.write({ "flows/Till.json": JSON.stringify(own("Till")) });
    delete wallet.box.env["WFLOW_SECRET_WALLET__KEY"];
    const sale = { buyer: wallet.address, prices: [1, 2], memo: "é" };
    wallet.step("contract_call", { contract_address: till, abi: "Till.json", function: "echo", args: [sale] });
    expect(await wallet.outputs()).toEqual({ result: [sale, -1] });
  });

  test("sends, decodes events and errors, and only simulates with mode: read", async () => {
    const [wallet, till] = [await newWallet(), await lab.deploy(own("Till"))];
    const call = {
      contract_address: till,
      abi: own("Till").abi,
      function: "pay",
      args: ["rent"],
      value: "0.000000001",
    };
    expect(await wallet.step("contract_call", { ...call, mode: "read" }).outputs()).toEqual({ result: 1e9 });
    const paid = { event: "Paid", address: till, args: { payer: wallet.address, amount: 1e9, memo: "rent" } };
    expect(await wallet.step("contract_call", call).outputs()).toMatchObject({ result: 1e9, events: [paid] });
    expect(Object.keys(await wallet.step("contract_call", { ...call, response: false }).outputs())).toEqual([
      "tx_hash",
    ]);
    await lab.write(till, own("Till"), "close", [true]);
    expect(await wallet.failure()).toContain("reverts: Closed(7)");
    expect(await lab.sentBy(wallet.address)).toBe(2);
  });
});

describe("swap", () => {
  test.each([
    ["ETH", "USD", 0.01, usd, 6, 20],
    ["USD", "ETH", 20, undefined, 18, 0.01],
    ["USD", "DAI", 20, dai, 18, 20],
    ["ETH", "weth", 2, weth, 18, 2],
  ] as const)("%s for %s pays out what it reports", async (from_token, to_token, value, token, decimals, about) => {
    const [wallet, to] = [await newWallet(), newAddress()];
    const { stdout, stderr } = await wallet.step("swap", { from_token, to_token, value, to }).run();
    const [, reported = stderr] = /"amount_out": ?([\d.]+)/.exec(stdout) ?? [];
    expect(Number(reported) / about, stderr).toBeCloseTo(1, 1);
    expect(await lab.balance(to, token)).toBe(parseUnits(reported, decimals));
    expect(await lab.allowance(usd, wallet.address, router)).toBe(0n);
  });

  test("keeps to its limits, and approves nothing that it need not", async () => {
    const wallet = await newWallet();
    expect(await wallet.step("swap", { from_token: "ETH", to_token: "USD", value: 90 }).failure()).toContain(
      "price impact is 8.",
    );
    const sale = { from_token: "USD", to_token: "ETH", value: 20 };
    expect(await wallet.step("swap", { ...sale, min_out: 1 }).failure()).toContain("less than the `min_out` of 1 ETH");
    await lab.write(usd, own("Token"), "approve", [router, 25n * USD], { from: wallet.address });
    await wallet.step("swap", sale).outputs();
    expect(await lab.sentBy(wallet.address)).toBe(2);
  });

  test("names the allowance that remains when the price moves away after the approval", async () => {
    const [wallet, rival] = [await newWallet(), await newWallet()];
    const sale = { from_token: "USD", to_token: "ETH", value: 20, slippage: "0%" };
    wallet.meddle = async ({ method }, forward) => {
      if (method === "eth_sendRawTransaction") await rival.step("swap", sale).outputs();
      return forward();
    };
    expect(await wallet.step("swap", sale).failure()).toContain(
      `Too little received; an allowance of 20 USD for ${router} remains`,
    );
    expect(await lab.balance(wallet.address, usd)).toBe(1000n * USD);
  });
});

describe("stake", () => {
  test("the coin goes to Lido", async () => {
    const wallet = await newWallet();
    const outputs = await wallet.step("stake", { value: "0.000000002" }).outputs();
    expect(outputs).toMatchObject({ protocol: "steth", shares: 1e9, unlock_at: null });
  });

  test("a running server redeems exactly those shares, and a cancelled follow-up keeps its own", async () => {
    const wallet = await newWallet();
    const kept = await wallet.step("stake", { token: "USD", value: 7, duration: "90 days" }).outputs();
    expect((Date.parse(kept.unlock_at) - Date.now()) / 86_400_000).toBeCloseTo(90, 1);
    const [followUp] = await wallet.runs();
    expect((await wallet.box.wflow(["runs", "cancel", followUp.run_id])).status).toBe(0);
    wallet.box.write({ "flows/hook.yaml": hook() });
    await Served.start(wallet.box);
    const { stderr } = await wallet.step("stake", { token: "USD", value: 100, duration: "1 second" }).run();
    expect(stderr).toMatch(/the run \S+ redeems this stake/);
    await eventually(async () => (await lab.balance(wallet.address, usd)) === 993n * USD);
    expect(await lab.balance(wallet.address, vault)).toBe(BigInt(kept.shares));
  });

  test("a follow-up is reason enough to serve a folder that has no trigger", async () => {
    const wallet = (await newWallet()).step("stake", { token: "USD", value: 100, duration: "1 second" });
    await expect(Served.start(wallet.box)).rejects.toThrow("there is no trigger to arm");
    await wallet.outputs();
    await Served.start(wallet.box);
    await eventually(async () => (await lab.balance(wallet.address, usd)) === 1000n * USD);
  });
});

describe("bridge", () => {
  async function quoting(wallet: Wallet, changes: object = {}) {
    const now = Number((await lab.rpc("eth_getBlockByNumber", "latest", false)).timestamp);
    const quote = {
      outputAmount: String(parseUnits("99.9", 18)),
      timestamp: String(now),
      fillDeadline: String(now + 3600),
      exclusiveRelayer: zeroAddress,
      exclusivityDeadline: 0,
      spokePoolAddress: resources.near_pool.spoke_pool,
      isAmountTooLow: false,
    };
    const api = await startHttpServer((_, response) => answerJson(response, { ...quote, ...changes }));
    const near_pool = {
      ...resources.near_pool,
      api: `${api.url}/api`,
      api_key: "open-sesame",
      integrator_id: "0x00a1",
    };
    wallet.write({ pay: { action: "bridge", params: CROSSING } }, { resources: { near_pool } });
    return api;
  }
  const depositOf = (wallet: Wallet) => eventually(async () => (await depositsBy(wallet.address))[0]);

  test("deposits at the quote, and waits for that very relay", async () => {
    const wallet = await newWallet();
    const api = await quoting(wallet);
    const running = wallet.run();
    const deposit = await depositOf(wallet);
    await fill({ ...deposit, outputAmount: 1n });
    const { transactionHash } = await fill(deposit);
    const outputs = await wallet.outputs(running);
    expect(outputs).toMatchObject({
      amount_in: 100,
      amount_out: 99.9,
      status: "filled",
      fill_tx_hash: transactionHash,
    });
    expect(await far.balance(wallet.address, farUsd)).toBe(parseUnits("99.9", 18) + 1n);
    expect(api.requests[0]).toMatchObject({ headers: { authorization: "Bearer open-sesame" } });
    expect(api.requests[0]?.url).toContain(
      `/api/suggested-fees?originChainId=31337&destinationChainId=31338&inputToken=${usd}`,
    );
    expect((await lab.rpc("eth_getTransactionByHash", outputs.tx_hash)).input).toMatch(/1dc0de00a1$/);
  });

  test.each([
    [{ isAmountTooLow: true }, "too low"],
    [{ outputAmount: String(98n * ETHER) }, "a fee of 2%, above the `max_fee` of 1%"],
    [{ spokePoolAddress: zeroAddress }, "quotes for the SpokePool"],
    [{ outputAmount: "lots" }, "no valid `outputAmount`"],
  ])("refuses the quote %j", async (changes, reason) => {
    const wallet = await newWallet();
    await quoting(wallet, changes);
    expect(await wallet.failure()).toContain(reason);
    expect(await lab.sentBy(wallet.address)).toBe(0);
  });

  test("a swap between chains is a bridge", async () => {
    const [wallet, to] = [await newWallet(), newAddress()];
    await quoting(wallet);
    const { resources: declared } = JSON.parse(wallet.box.read("flows/pay.yaml"));
    const params = { from_token: "usd", to_token: "far_usd", value: 100, to };
    const running = wallet.write({ pay: { action: "swap", params } }, { resources: declared }).run();
    await fill(await depositOf(wallet));
    expect(await wallet.outputs(running)).toMatchObject({ to, amount_out: 99.9 });
  });

  test("the coin arrives unwrapped", async () => {
    const [wallet, to] = [await newWallet(), newAddress()];
    wallet.step("bridge", { ...CROSSING, from_token: "ETH", value: 1, fee: "0.001", to, wait: false });
    expect(await wallet.outputs()).toMatchObject({ status: "pending", fill_tx_hash: null });
    await fill(await depositOf(wallet));
    expect(await far.balance(to)).toBe(parseUnits("0.999", 18));
  });

  test("with no node there, it sends only what needs no waiting and no contract's word for its decimals", async () => {
    const wallet = await newWallet();
    const far_usd = { ...resources.far_usd, decimals: 18 };
    const crossing = (params: object) =>
      wallet.write(
        { pay: { action: "bridge", params: { ...CROSSING, value: 1, fee: 0.001, wait: false, ...params } } },
        { resources: { far: { type: "chain", id: far.id }, far_usd } },
      );
    expect(await crossing({}).failure()).toContain("WFLOW_RPC_FAR");
    expect(await crossing({ from_token: "ETH", wait: true }).failure()).toContain("WFLOW_RPC_FAR");
    expect(await crossing({ from_token: "ETH" }).outputs()).toMatchObject({ status: "pending", amount_out: 0.999 });
    expect(await lab.sentBy(wallet.address)).toBe(1);
  });

  test("past the fill deadline a refund is due, and nothing is deposited again", async () => {
    const wallet = await newWallet();
    const now = Number((await far.rpc("eth_getBlockByNumber", "latest", false)).timestamp);
    await quoting(wallet, { fillDeadline: now + 600 });
    const running = wallet.run();
    await depositOf(wallet);
    await far.rpc("evm_mine", now + 601);
    expect(await wallet.failure(running)).toContain("a refund is due");
    expect(await wallet.failure(wallet.resume())).toContain("a refund is due");
    expect(await depositsBy(wallet.address)).toHaveLength(1);
  });
});

describe.each(["before", "after"] as const)("killed %s a broadcast and resumed, it pays once", (when) => {
  /** One try for each of the action's broadcasts. The count of transactions shows that none was added. */
  function survives(title: string, broadcasts: number, arrange: (wallet: Wallet) => Promise<() => Promise<void>>) {
    test.each(Array.from({ length: broadcasts }, (_, index) => index + 1))(`${title}, broadcast %i`, async (nth) => {
      const wallet = await newWallet();
      const verify = await arrange(wallet);
      const earlier = await lab.sentBy(wallet.address);
      await wallet.crash(when, nth);
      await wallet.outputs(wallet.resume());
      expect(await lab.sentBy(wallet.address)).toBe(earlier + broadcasts);
      await verify();
    });
  }

  for (const [token, address, units] of [
    ["ETH", undefined, 3n * ETHER],
    ["USD", usd, 3n * USD],
  ] as const) {
    survives(`a transfer of ${token}`, 1, async (wallet) => {
      const to = newAddress();
      wallet.step("transfer", { to, value: 3, token });
      return async () => expect(await lab.balance(to, address)).toBe(units);
    });
  }

  survives("a call", 1, async (wallet) => {
    const till = await lab.deploy(own("Till"));
    wallet.step("contract_call", { contract_address: till, function: PAY, args: ["once"], value: 2 });
    return async () => expect(await lab.balance(till)).toBe(2n * ETHER);
  });

  survives("a swap that resets an allowance", 3, async (wallet) => {
    await lab.write(usd, own("Token"), "approve", [router, 1n], { from: wallet.address });
    wallet.step("swap", { from_token: "USD", to_token: "DAI", value: 10 });
    return async () => expect(await lab.balance(wallet.address, usd)).toBe(990n * USD);
  });

  survives("a stake in a vault", 2, async (wallet) => {
    wallet.step("stake", { token: "USD", value: 10 });
    return async () => expect(await lab.balance(wallet.address, usd)).toBe(990n * USD);
  });

  survives("a stake with Lido", 1, async (wallet) => {
    wallet.step("stake", { value: 2 });
    return async () => expect(await lab.balance(wallet.address, lido)).toBe(ETHER);
  });

  survives("a bridge that swaps first", 4, async (wallet) => {
    wallet.step("bridge", { ...CROSSING, from_token: "DAI", to_token: "USD", fee: "0.1", wait: false });
    return async () => {
      expect([await lab.balance(wallet.address, dai), await lab.balance(wallet.address, usd)]).toEqual([
        900n * ETHER,
        1000n * USD,
      ]);
      expect(await depositsBy(wallet.address)).toHaveLength(1);
    };
  });

  test("a redemption", async () => {
    const wallet = await newWallet();
    await wallet.step("stake", { token: "USD", value: 10 }).outputs();
    await wallet.step("stake", { token: "USD", value: 10, duration: "0 seconds" }).outputs();
    const [{ run_id: id }] = await wallet.runs();
    await wallet.crash(when, 1, ["runs", "resume", id]);
    expect(JSON.parse((await wallet.resume()).stdout).redeem).toMatchObject({ value: 10 });
    expect(await lab.balance(wallet.address, usd)).toBe(990n * USD);
  });
});
