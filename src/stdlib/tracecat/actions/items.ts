import { type PureAction, pureAction } from "../../../model/action.ts";
import { t } from "../../../model/type.ts";
import { Failure } from "../../../source/errors.ts";
import { isDict, keyIdentity } from "../../../value/dict.ts";
import { isList, type List, typeNameOf, type Value } from "../../../value/value.ts";
import { lambdaOf, lambdaParameter } from "../../lambda/lambda.ts";
import { isTruthy } from "../../python/compare.ts";

/** The transforms that go through a list, or call a lambda. */

const list = t.list(t.any);
const items = { type: list, help: "The list to go through." };

/** A lambda's result for each item. A failure says which item it was. */
function resultsFor(values: List, text: string): List {
  const lambda = lambdaOf(text);
  return values.map((value, index) => {
    try {
      return lambda(value);
    } catch (error) {
      throw error instanceof Failure ? new Failure(`for the item at index ${index}, ${error.message}`, error) : error;
    }
  });
}

const apply = pureAction({
  name: "core.transform.apply",
  help: "Gives a lambda's result for one value.",
  params: {
    value: { type: t.any, help: "The lambda's argument." },
    python_lambda: lambdaParameter("A Python lambda, such as `lambda host: host.lower()`."),
  },
  run: ({ value, python_lambda }) => lambdaOf(python_lambda)(value),
});

const map = pureAction({
  name: "core.transform.map",
  help: "Lists a lambda's result for each item.",
  params: { items, python_lambda: lambdaParameter("A Python lambda, such as `lambda alert: alert['id']`.") },
  returns: list,
  run: (args) => resultsFor(args.items, args.python_lambda),
});

const filter = pureAction({
  name: "core.transform.filter",
  help: "Keeps the items for which a lambda is truthy.",
  params: { items, python_lambda: lambdaParameter("A Python lambda, such as `lambda alert: alert['score'] > 70`.") },
  returns: list,
  run(args) {
    const verdicts = resultsFor(args.items, args.python_lambda);
    return args.items.filter((_, index) => isTruthy(verdicts[index] ?? null));
  },
});

function identityIn(name: string, value: Value): string {
  if (!isList(value) && !isDict(value)) return keyIdentity(value);
  const hint = name === "items" ? "give a `python_lambda` that picks one field of each item" : undefined;
  throw new Failure(`a ${typeNameOf(value)} from \`${name}\` cannot be compared: only scalars can`, { hint });
}

function membership(name: string, help: string, keepsMembers: boolean): PureAction {
  return pureAction({
    name,
    help,
    params: {
      items,
      collection: { type: list, help: "The scalars to compare with." },
      python_lambda: { ...lambdaParameter("Gives what to compare for an item; by default the item."), default: null },
    },
    returns: list,
    run(args) {
      const members = new Set(args.collection.map((value) => identityIn("collection", value)));
      const compared = args.python_lambda === null ? args.items : resultsFor(args.items, args.python_lambda);
      return args.items.filter(
        (_, index) => members.has(identityIn("items", compared[index] ?? null)) === keepsMembers,
      );
    },
  });
}

const dropNulls = pureAction({
  name: "core.transform.drop_nulls",
  help: "Keeps the items that are not null.",
  params: { items },
  returns: list,
  run: (args) => args.items.filter((item) => item !== null),
});

export const ITEM_ACTIONS = [
  apply,
  map,
  filter,
  membership("core.transform.is_in", "Keeps the items that are in a collection.", true),
  membership("core.transform.not_in", "Keeps the items that are not in a collection.", false),
  dropNulls,
];
