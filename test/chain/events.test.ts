import { expect, test } from "vitest";
import { Served } from "../serve/rig.ts";
import { startHttpServer } from "../support/http-server.ts";
import { hasRedis, startRedis } from "../support/redis.ts";
import { eventually } from "../support/sandbox.ts";
import { Anvil, OPERATOR } from "./anvil.ts";
import { own } from "./artifacts.ts";
import { Wallet } from "./wallet.ts";

/** A workflow that posts each `Paid` log of a contract to the test. */
async function watching(settings: object, store = "SQLite") {
  const chain = await Anvil.forThisTest();
  const [till, wallet, inbox] = [await chain.deploy(own("Till")), await Wallet.on(chain), await startHttpServer()];
  const params = {
    contract_address: till,
    event: "Paid(address indexed payer, uint256 amount, string memo)",
    poll: 0.05,
  };
  wallet.write(
    { tell: { action: "http_call", params: { url: inbox.url, body: "${{ trigger }}" } } },
    { trigger: { type: "event", params: { ...params, ...settings } } },
  );
  if (store === "Redis") {
    wallet.box.env["WFLOW_QUEUE"] = (await startRedis()).url;
    wallet.start(["worker"]);
  }
  const payloads = () => inbox.requests.map(({ body }) => JSON.parse(String(body)));
  return {
    chain,
    till,
    wallet,
    payloads,
    pay: (memo: string) => chain.write(till, own("Till"), "pay", [memo], { value: 5n }),
    async serve() {
      const served = await Served.start(wallet.box);
      await served.logs("the event `Paid`");
      return served;
    },
    /** Once this one has come, and every run has ended. */
    async memosUpTo(last: string) {
      await eventually(() => payloads().some(({ args }) => args.memo === last));
      await eventually(async () => (await wallet.runs()).every(({ status }) => status === "succeeded"));
      return payloads()
        .map(({ args }) => args.memo)
        .sort();
    },
  };
}

const STORES = hasRedis() ? ["SQLite", "Redis"] : ["SQLite"];

test.each(STORES)(
  "each wanted log from the next block on starts one run, across a restart and with two servers, on %s",
  async (store) => {
    const { till, pay, serve, memosUpTo, payloads } = await watching(
      {
        args: { payer: OPERATOR, memo: ["a", "b", "early"] },
      },
      store,
    );
    await pay("early");
    const first = await serve();
    const { blockHash, transactionHash } = await pay("a");
    await memosUpTo("a");
    expect(payloads()[0]).toEqual({
      chain: "lab",
      chain_id: 31_337,
      address: till,
      event: "Paid",
      args: { payer: OPERATOR, amount: 5, memo: "a" },
      block_number: 3,
      block_hash: blockHash,
      tx_hash: transactionHash,
      log_index: 0,
    });
    first.process.child.kill("SIGKILL");
    await pay("unwanted");
    await pay("b");
    await Promise.all([serve(), serve()]);
    expect(await memosUpTo("b")).toEqual(["a", "b"]);
  },
);

test.each(STORES)(
  "after a reorganisation a log that moved starts no second run, and a new one in an old block is found, on %s",
  async (store) => {
    const { chain, pay, serve, memosUpTo } = await watching({}, store);
    const snapshot = await chain.rpc("evm_snapshot");
    await serve();
    const { transactionHash } = await pay("moved");
    await chain.rpc("anvil_mine", 3);
    await memosUpTo("moved");
    const raw = await chain.rpc("eth_getRawTransactionByHash", transactionHash);
    await chain.rpc("evm_revert", snapshot);
    await chain.rpc("evm_mine");
    await chain.rpc("eth_sendRawTransaction", raw);
    await pay("new");
    await chain.rpc("anvil_mine", 3);
    expect(await memosUpTo("new")).toEqual(["moved", "new"]);
  },
);

test("it waits for confirmations, halves a range that is refused, and outlasts errors", async () => {
  const { chain, wallet, pay, serve, memosUpTo } = await watching({ from_block: 0, confirmations: 2 });
  for (const memo of ["a", "b", "c"]) await chain.rpc("anvil_mine", 4).then(() => pay(memo));
  const refusal = { error: { code: -32_005, message: "too much" } };
  wallet.meddle = async () => refusal;
  const served = await serve();
  await served.logs("too much");
  wallet.meddle = async ({ method, params: [range] }, forward) =>
    method === "eth_getLogs" && Number(range.toBlock) - Number(range.fromBlock) > 2 ? refusal : forward();
  expect(await memosUpTo("b")).toEqual(["a", "b"]);
  await chain.rpc("evm_mine");
  expect(await memosUpTo("c")).toEqual(["a", "b", "c"]);
});
