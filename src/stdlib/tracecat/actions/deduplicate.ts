import { type ActionParameter, compositeAction, effectAction } from "../../../model/action.ts";
import type { EffectContext } from "../../../model/effects.ts";
import { alwaysGivesList } from "../../../model/path.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { type Dict, dictEntries, dictOf } from "../../../value/dict.ts";
import type { Int } from "../../../value/number.ts";
import { isList, type Value } from "../../../value/value.ts";
import { pathOf } from "../../path/from-text.ts";
import { compileMatcher } from "../../path/steps.ts";
import { isTruthy } from "../../python/compare.ts";
import { identityOf } from "../../python/identity.ts";
import { willFailIn } from "./argument-tests.ts";

const THIRTY_DAYS = 30 * 24 * 3600;

const keys: ActionParameter<readonly string[]> = {
  type: t.list(t.str),
  help: "JSONPaths less the leading `$.`. What they find in an item is its identity.",
  lint: willFailIn((paths) => paths.map((path) => pathOf(`$.${path}`))),
};

const expire_seconds = {
  type: t.int,
  default: 3600,
  min: 1,
  max: THIRTY_DAYS,
  help: "How long an identity is remembered, from when it was first seen.",
};

function compileKey(key: string): (item: Dict) => Value {
  const path = pathOf(`$.${key}`);
  const [matchesOf, givesList] = [compileMatcher(path), alwaysGivesList(path)];
  return (item) => {
    const found = matchesOf(item);
    if (found.length === 0) throw new Failure(`the key \`${key}\` finds nothing in an item`);
    return givesList || found.length > 1 ? found : (found[0] ?? null);
  };
}

/** One item for each identity, in order of first sight. A later item's keys overwrite an earlier one's. */
function mergeByIdentity(items: readonly Dict[], paths: readonly string[]): Map<string, Dict> {
  const finders = paths.map(compileKey);
  const groups = Map.groupBy(items, (item) => identityOf(finders.map((find) => find(item))));
  return new Map([...groups].map(([identity, group]) => [identity, dictOf(group.flatMap(dictEntries))]));
}

/** The items whose identities were not remembered, and now are. */
async function keepNew(
  items: Map<string, Dict>,
  seconds: Int,
  { host, runId, address }: EffectContext,
): Promise<Dict[]> {
  const identities = [...items.keys()];
  const areNew = await host.memory.remember({
    identities,
    milliseconds: Number(seconds) * 1000,
    claimant: `${runId} ${address}`,
  });
  return [...items.values()].filter((_, index) => areNew[index]);
}

const NAME = "core.transform.deduplicate";
const HELP = "Keeps one item for each identity, and leaves out those that earlier runs have seen.";

const remember = effectAction({
  name: NAME,
  help: HELP,
  effect: "state",
  params: { items: { type: t.list(t.dict()), help: "The items." }, keys, expire_seconds },
  perform: (args, context) => keepNew(mergeByIdentity(args.items, args.keys), args.expire_seconds, context),
});

const deduplicate = compositeAction({
  name: NAME,
  help: HELP,
  params: {
    items: { type: t.union(t.dict(), t.list(t.dict())), help: "An object, or a list of them." },
    keys,
    expire_seconds,
    persist: { type: t.bool, default: true, help: "When false, only repeats within `items` are dropped." },
  },
  returns: t.list(t.dict()),
  isPureWith: (argument) => argument("persist") === false,
  run(args, steering) {
    const given = isList(args.items) ? args.items : isTruthy(args.items) ? [args.items] : [];
    const items = [...mergeByIdentity(given, args.keys).values()];
    if (!args.persist || items.length === 0) return items;
    return steering.perform(remember, { items: given, keys: args.keys, expire_seconds: args.expire_seconds });
  },
});

const isDuplicate = effectAction({
  name: "core.transform.is_duplicate",
  help: "Tells whether an item's identity has been seen, by any run, and remembers it.",
  effect: "state",
  params: { item: { type: t.dict(), help: "An object." }, keys, expire_seconds },
  returns: t.bool,
  async perform(args, context) {
    const fresh = await keepNew(mergeByIdentity([args.item], args.keys), args.expire_seconds, context);
    return fresh.length === 0;
  },
});

export const DEDUPLICATE_ACTIONS = [deduplicate, isDuplicate];
