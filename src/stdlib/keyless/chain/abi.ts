import { type Abi, type AbiEvent, type AbiFunction, type AbiParameter, parseAbi, parseAbiItem } from "abitype";
import { Failure, messageOf } from "../../../source/errors.ts";
import { suggest } from "../../../source/suggest.ts";
import { listNames, quoteWhole } from "../../../source/wording.ts";
import { dictGet, isDict } from "../../../value/dict.ts";
import { readJson } from "../../../value/json-read.ts";
import { writeJson } from "../../../value/json-write.ts";
import { isList, type Value } from "../../../value/value.ts";

const KEYWORD = /^(?:function|event|error|struct|constructor|fallback|receive)\b/;
const TYPE = /^(?:address|bool|string|tuple|function|bytes\d*|u?int\d*)(?:\[\d*\])*$/;

/** A JSON ABI or an artifact that holds one, as text or as a value; or one or more signatures. */
export function abiOf(value: Value): Abi {
  if (typeof value === "string") return /^\s*[[{]/.test(value) ? abiOf(readJson(value)) : fromSignatures([value]);
  if (isDict(value)) return abiOf(dictGet(value, "abi") ?? [value]);
  if (!isList(value)) throw new Failure("`abi` must be a JSON ABI, signatures, or the name of a `.json` file");
  if (value.every((item) => typeof item === "string")) return fromSignatures(value);
  return value.flatMap(fromJson);
}

function parsing<T>(parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    const [reason = ""] = messageOf(error).split("\n");
    throw new Failure(`a signature cannot be read: ${reason.replace(/\.$/, "")}`, {
      hint: "write it as in Solidity, such as `function balanceOf(address owner) view returns (uint256)`",
    });
  }
}

/** One a line, or parted by semicolons, which inside a struct part its fields. */
function fromSignatures(texts: readonly string[]): Abi {
  const signatures = texts
    .flatMap((text) => text.split(/;(?![^{]*\})|\n(?=\s*(?:function|event|error|struct)\b)/))
    .map((text) => text.replaceAll(/\s+/g, " ").trim())
    .filter(Boolean)
    .map((text) => (KEYWORD.test(text) ? text : `function ${text}`));
  return parsing(() => parseAbi(signatures));
}

function isParameters(value: unknown): value is readonly AbiParameter[] {
  const isParameter = (each: { type?: unknown; components?: unknown } | null): boolean =>
    typeof each?.type === "string" &&
    TYPE.test(each.type) &&
    (!each.type.startsWith("tuple") || isParameters(each.components));
  return Array.isArray(value) && value.every(isParameter);
}

/** Compilers before Solidity 0.5 wrote `constant` and `payable`, and could leave out `type`. */
function fromJson(item: Value, index: number): Abi {
  const fields: Record<string, unknown> = isDict(item) ? JSON.parse(writeJson(item)) : {};
  const { type = "function", name, inputs = [], outputs = [], anonymous, constant, payable, stateMutability } = fields;
  if (type !== "function" && type !== "event" && type !== "error") return [];
  if (typeof name !== "string" || !isParameters(inputs) || !isParameters(outputs))
    throw new Failure(`item ${index + 1} of the ABI is not a function, an event or an error with a name and types`);
  if (type !== "function") return [{ type, name, inputs, anonymous: anonymous === true }];
  const stated = (["pure", "view", "payable", "nonpayable"] as const).find((each) => each === stateMutability);
  const implied = constant ? "view" : payable ? "payable" : "nonpayable";
  return [{ type, name, inputs, outputs, stateMutability: stated ?? implied }];
}

function typeOf(parameter: AbiParameter): string {
  if (!("components" in parameter)) return parameter.type;
  return parameter.type.replace("tuple", `(${parameter.components.map(typeOf).join(",")})`);
}

export const signatureOf = ({ name, inputs }: Pick<AbiFunction, "name" | "inputs">): string =>
  `${name}(${inputs.map(typeOf).join(",")})`;

interface Items {
  function: AbiFunction;
  event: AbiEvent;
}

/** By its name, or its name and types. A whole signature needs no ABI. */
export function itemOf<Type extends keyof Items>(type: Type, given: string, abi: Abi | undefined): Items[Type] {
  const text = given.replaceAll(/\s+/g, " ").trim().replace(/;$/, "");
  const isWanted = (item: { type: string }): item is Items[Type] => item.type === type;
  const items = [...(abi ?? [])].flatMap((item) => (isWanted(item) ? [item] : []));
  if (text.includes("(")) {
    const written: { type: string } = parsing(() => parseAbiItem(KEYWORD.test(text) ? text : `${type} ${text}`));
    if (!isWanted(written)) throw new Failure(`the signature is not that of ${type === "event" ? "an" : "a"} ${type}`);
    const declared = items.find((item) => signatureOf(item) === signatureOf(written));
    if (declared) return declared;
    if (items.length === 0 || KEYWORD.test(text) || /\b(?:returns|view|pure|payable|indexed)\b/.test(text))
      return written;
    throw new Failure(`the ABI has no ${type} \`${signatureOf(written)}\``, suggest(text, items.map(signatureOf)));
  }
  if (!abi)
    throw new Failure(`the ${type} ${quoteWhole(text, 60)} needs \`abi\``, { hint: "or write its whole signature" });
  const named = items.filter(({ name }) => name === text);
  if (named[0] && named.length === 1) return named[0];
  if (named.length > 1)
    throw new Failure(`\`${text}\` is overloaded`, { hint: `write ${listNames(named.map(signatureOf), "or")}` });
  const names = items.map(({ name }) => name);
  throw new Failure(`the ABI has no ${type} ${quoteWhole(text, 60)}`, suggest(text, names));
}

/** Of an indexed argument of such a type, a log holds only the hash. */
export const isHashed = ({ type }: AbiParameter): boolean => /^(?:string|bytes|tuple)$|\]$/.test(type);
