import { getAddress, keccak256, toHex } from "viem";
import { english, generateMnemonic, mnemonicToAccount, spanish } from "viem/accounts";
import { expect, test } from "vitest";
import { stepsIn } from "../../src/model/step.ts";
import { TABLE } from "../../src/stdlib/keyless/chain/table.ts";
import { evaluate } from "../support/evaluate.ts";
import { faultsIn, loadText } from "../support/in-memory.ts";
import { Sandbox } from "../support/sandbox.ts";

const MNEMONIC = `${"test ".repeat(11)}junk`;
const BOB = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";
const CREDIT = "0x90F79bf6EB2c4f870365E785982E1f101E93b906";

const resources = {
  lab: { id: 31_337, rpc: "http://127.0.0.1:1" },
  seventh: { mnemonic: MNEMONIC, index: 7 },
  credit: { type: "token", chain: "lab", address: CREDIT, symbol: "CR", decimals: 2 },
};
const valueOf = (text: string) => JSON.parse(evaluate(text, JSON.stringify({ resources }), "keyless"));
const SEVENTH = mnemonicToAccount(MNEMONIC, { addressIndex: 7 }).address;

test.each([
  ["addressOf('seventh')", SEVENTH],
  ["resources.seventh", SEVENTH],
  ["resources.seventh.address", SEVENTH],
  ["getChainId('Sepolia')", 11_155_111],
  ["getChainId(resources.lab)", 31_337],
  ["getChainName('ethereum-mainnet')", "ethereum"],
  ["getChainName('31337')", "lab"],
  ["getChainNetwork('lab')", "testnet"],
  ["getChainByTokenContract('credit')", "lab"],
  [`getChainByTokenContract('${CREDIT.toLowerCase()}')`, "lab"],
  ["getTokenAddress('cr')", CREDIT],
  ["getTokenAddress('pol', 'polygon')", null],
  ["getTokenDecimals('WBTC', 1)", 8],
  ["getTokenDecimals(resources.credit)", 2],
  ["keccak256('é')", keccak256(toHex("é"))],
  ["keccak256('0x00ff')", keccak256("0x00ff")],
  [`isAddress('${BOB.replace("C5", "c5")}')`, false],
])("%s", (text, expected) => expect(valueOf(text)).toEqual(expected));

test.each([
  ["getChainId('etherium')", "no chain is named"],
  ["getTokenAddress('USDC', 'bsc')", "no token `USDC` is known"],
  ["getTokenAddress('credit', 'base')", "is on the chain `lab`"],
  ["getChainByTokenContract(getTokenAddress('WETH', 'base'))", "all have the token"],
  ["resources.seventh.mnemonic", "cannot be read"],
  [`addressOf('0x${"0".repeat(64)}')`, "outside the range"],
])("%s fails", (text, reason) => expect(() => valueOf(text)).toThrow(reason));

const addressOfMnemonic = (mnemonic: string) =>
  JSON.parse(evaluate("resources.it", JSON.stringify({ resources: { it: { mnemonic } } }), "keyless"));

test.each([128, 160, 192, 224, 256])("a mnemonic of %i bits is viem's account", (strength) => {
  for (const mnemonic of [english, spanish].map((words) => generateMnemonic(words, strength)))
    expect(addressOfMnemonic(mnemonic), mnemonic).toBe(mnemonicToAccount(mnemonic).address);
});

test.each([
  ["test ".repeat(12), "a wrong checksum"],
  [MNEMONIC.replace("junk", "junc"), "word 12 of the mnemonic"],
  [MNEMONIC.toUpperCase(), "word 1 of the mnemonic"],
  [MNEMONIC.slice(5), "12, 15, 18, 21 or 24 words"],
])("the mnemonic %s is refused", (mnemonic, reason) => expect(() => addressOfMnemonic(mnemonic)).toThrow(reason));

test.each([
  ["also_near", 600],
  ["far", 3600],
  ["${{ trigger.token }}", 3600],
])("a swap for %s has %i seconds", (to_token, seconds) => {
  const on = (chain: string, address: string) => ({ type: "token", chain, address });
  const tokens = { near: on("base", CREDIT), also_near: on("base", BOB), far: on("optimism", CREDIT) };
  const steps = { it: { action: "swap", params: { from_token: "near", to_token, value: 1, to: SEVENTH } } };
  const { program } = loadText({ "wf.yaml": JSON.stringify({ resources: { ...resources, ...tokens }, steps }) });
  expect(program && stepsIn(program.workflow.body).at(-1)).toMatchObject({
    retry: { timeout: { value: seconds * 1000 } },
  });
});

test("every built-in address has its checksum", () => {
  const addresses = JSON.stringify(TABLE).match(/0x\w+/g) ?? [];
  expect(addresses.length).toBeGreaterThan(60);
  expect(addresses.map((address) => getAddress(address))).toEqual(addresses);
});

const faultsOf = (step: string, more = "") =>
  faultsIn({
    "wf.yaml": `resources:\n  wallet: {privateKey: "\${{ secrets.w.KEY }}", chain: base}\n  ${more}\nsteps:\n  it: {${step}}\n`,
  }).map((fault) => fault.replace(/^\d+ /, ""));

const CALL = `action: contract_call, params: {contract_address: ${CREDIT}, function:`;

test.each([
  [`action: transfer, params: {to: ${BOB}, value: 0}`, "bad-value: 0"],
  [`action: transfer, params: {to: alice.eth, value: 1}`, "bad-value: alice.eth"],
  [`action: transfer, params: {to: ${BOB}, value: 1, from: walet}`, "bad-value: walet"],
  [`action: transfer, params: {to: ${BOB}, value: 1, chain: bass}`, "bad-value: bass"],
  [`action: transfer, params: {to: ${BOB}, value: 1, token: USDX}`, "bad-value: USDX"],
  [
    `action: transfer, params: {to: "\${{ getTokenAddress('USDC') }}", value: 1, token: USDC}`,
    expect.stringContaining("getTokenAddress"),
  ],
  ["action: swap, params: {from_token: ETH, to_token: native, value: 1}", "bad-value: native"],
  ["action: swap, params: {from_token: ETH, to_token: USDC, value: 1, deadline: soon}", "bad-value: soon"],
  ["action: bridge, params: {from_chain: base, to_chain: 8453, from_token: ETH, value: 1}", "bad-value: 8453"],
  ["action: bridge, params: {from_chain: base, to_chain: 10, from_token: ETH, value: 1, max_fee: 2}", "bad-value: 2"],
  [
    "action: bridge, params: {from_chain: base, to_chain: 10, from_token: ETH, value: 1, fee: 0.011}",
    "bad-value: 0.011",
  ],
  [
    "action: bridge, params: {from_chain: base, to_chain: 10, from_token: ETH, value: 1, fee: 2, max_fee: 100%}",
    "bad-value: 2",
  ],
  [`action: transfer, params: {to: ${BOB}, value: 1, token: 0x12, chain: "\${{ trigger.chain }}"}`, "bad-value: 0x12"],
  ["type: condition, if: false && resources.wallet.mnemonic", "bad-value: resources.wallet.mnemonic"],
  ["action: stake, params: {chain: ethereum, value: 1, duration: 2w}", "no-effect: 2w"],
  ["action: stake, params: {token: USDC, value: 1}", "bad-value: USDC"],
  [`${CALL} "f(uint8)", args: [256]}`, "bad-value: 256"],
  [`${CALL} "f(uint256)", args: [1.5]}`, "bad-value: 1.5"],
  [`${CALL} f, abi: "f(); f(bool)"}`, "bad-value: f"],
  [`${CALL} f, abi: none.json}`, "bad-value: none.json"],
  ["action: rpc_call, params: {method: m, url: 'http://127.0.0.1:1', chain: base}", "bad-value: base"],
  ["type: condition, if: resources.wallet.privateKey", "bad-value: resources.wallet.privateKey"],
])("check: %s", (step, fault) => expect(faultsOf(step)).toEqual([fault]));

test.each([
  ["lab: {rpc: 'http://127.0.0.1:1'}", "bad-value: lab"],
  ["base: {rpc: 'ws://127.0.0.1:1'}", "bad-value: 'ws://127.0.0.1:1'"],
  ["base: {rpc: public, confirmation: 2}", "bad-key: confirmation"],
  ["base: {max_fee_gwei: 2}", "no-effect: base"],
  ["coin: {type: tokn}", "bad-value: tokn"],
  ["coin: {type: token, address: 0x12}", "bad-value: 0x12"],
])("check: the resource %s", (resource, fault) =>
  expect(faultsOf(`action: transfer, params: {to: ${BOB}, value: 1}`, resource)).toEqual([fault]),
);

test.each([
  ["that parses", `resources:\n  w: {mnemonic: ${MNEMONIC}, indx: 1}\nsteps:\n  a: {type: condition, if: true}\n`],
  [
    "with a misspelt key",
    `resources:\n  w: {type: signer, my_mnemonic: ${MNEMONIC}}\nsteps:\n  a: {type: condition, if: true}\n`,
  ],
  ["that does not parse", `resources:\n  w: {mnemonic: ${MNEMONIC}, a: ]}\nsteps:\n`],
])("a mnemonic is masked in the lines of a file %s", async (_, text) => {
  const { stdout, stderr } = await new Sandbox({ "wf.yaml": text }).wflow(["check", "wf.yaml"]);
  expect(stdout + stderr).toContain("mnemonic: ****");
  expect(stdout + stderr).not.toContain("junk");
});
