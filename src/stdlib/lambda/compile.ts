import type { CallTerm, ComparisonTerm, ComprehensionTerm, LambdaTerm, Pair, Term } from "../../parser/lambda/tree.ts";
import { Failure } from "../../source/errors.ts";
import { dictEntries, type Entry, isDict } from "../../value/dict.ts";
import { typeNameOf, type Value } from "../../value/value.ts";
import { isTruthy } from "../python/compare.ts";
import { formatValue } from "../python/format-spec.ts";
import { convertField } from "../python/format.ts";
import { joinText } from "../python/strings.ts";
import { BUILT_INS, entryFrom } from "./built-ins.ts";
import { boundMethod, METHOD_NAMES, unboundMethod } from "./methods.ts";
import { BINARY, indexInto, sliceInto, UNARY } from "./operators.ts";
import { unknownAttribute, unknownName } from "./refusals.ts";
import { RELATIONS } from "./relations.ts";
import {
  type Bindings,
  type Code,
  compileTarget,
  compileVariable,
  namesIn,
  type Scope,
  visibleNames,
} from "./scope.ts";
import { binderOf, invoke, string } from "./signature.ts";
import { built, foresee, spend } from "./steps.ts";
import { buildDict, Callable, iterableOf, type Keywords, Range, Stream, Tuple, ValueSet } from "./values.ts";

const ALL_METHODS = new Set([...METHOD_NAMES.values()].flat());

/** Turns a term into a closure. Throws a `Failure` for a name or attribute that a lambda cannot use. */
export function compileTerm(term: Term, scope: Scope): Code {
  const code = compileBare(term, scope);
  if (term.kind === "constant" || term.kind === "name") return code;
  return (bindings) => {
    try {
      return code(bindings);
    } catch (error) {
      if (error instanceof Failure) error.span ??= term.span;
      throw error;
    }
  };
}

function compileBare(term: Term, scope: Scope): Code {
  const compile = (inner: Term): Code => compileTerm(inner, scope);
  switch (term.kind) {
    case "constant":
      return () => term.value;
    case "name": {
      const [variable, builtIn] = [compileVariable(term.name, scope), BUILT_INS.get(term.name)];
      if (variable) return variable;
      if (builtIn) return () => builtIn;
      throw unknownName({ text: term.name, span: term.span }, [...visibleNames(scope), ...BUILT_INS.keys()]);
    }
    case "list":
    case "tuple":
    case "set":
    case "text": {
      const [items, gather] = [term.items.map(compile), GATHERERS[term.kind]];
      return (bindings) => built(gather(items.map((item) => item(bindings))));
    }
    case "dict": {
      const entries = compilePairs(term.pairs, scope);
      return (bindings) => buildDict(entries(bindings));
    }
    case "field": {
      const [value, spec, { conversion }] = [compile(term.value), compile(term.spec), term];
      return (bindings) =>
        formatValue(conversion ? convertField(value(bindings), conversion) : value(bindings), string(spec(bindings)));
    }
    case "unary": {
      const [operand, apply] = [compile(term.operand), operatorIn(UNARY, term.operator)];
      return (bindings) => apply(operand(bindings));
    }
    case "binary":
      return compileBinary(term.operator, compile(term.left), compile(term.right));
    case "comparison":
      return compileComparison(term, scope);
    case "conditional": {
      const [whenTrue, test, whenFalse] = [compile(term.whenTrue), compile(term.test), compile(term.whenFalse)];
      return (bindings) => (isTruthy(test(bindings)) ? whenTrue : whenFalse)(bindings);
    }
    case "index": {
      const [owner, index] = [compile(term.owner), compile(term.index)];
      return (bindings) => indexInto(owner(bindings), index(bindings));
    }
    case "slice": {
      const [owner, bounds] = [compile(term.owner), term.bounds.map((bound) => bound && compile(bound))];
      return (bindings) =>
        sliceInto(
          owner(bindings),
          bounds.map((bound) => bound?.(bindings) ?? null),
        );
    }
    case "attribute":
      return compileAttribute(term, scope);
    case "call":
      return compileCall(term, scope);
    case "comprehension":
      return compileComprehension(term, scope);
    case "lambda":
      return compileLambda(term, scope);
  }
}

const GATHERERS = {
  list: (items) => items,
  tuple: (items) => new Tuple(items),
  set: (items) => new ValueSet(items),
  dict: (items) => buildDict(items.map(entryFrom)),
  text: (items) => joinText(items.map(string), ""),
} satisfies Record<string, (items: Value[]) => Value>;

function operatorIn<T>(table: Readonly<Record<string, T>>, operator: string): T {
  const found = table[operator];
  if (!found) throw new Error(`the grammar knows an operator \`${operator}\` that has no meaning`);
  return found;
}

function compileBinary(operator: string, left: Code, right: Code): Code {
  if (operator === "and" || operator === "or") {
    return (bindings) => {
      const first = left(bindings);
      return isTruthy(first) === (operator === "or") ? first : right(bindings);
    };
  }
  const apply = operatorIn(BINARY, operator);
  return (bindings) => built(apply(left(bindings), right(bindings)));
}

function compileComparison(term: ComparisonTerm, scope: Scope): Code {
  const first = compileTerm(term.first, scope);
  const links = term.links.map(({ operator, operand }) => ({
    holds: operatorIn(RELATIONS, operator),
    operand: compileTerm(operand, scope),
  }));
  return (bindings) => {
    let left = first(bindings);
    for (const { holds, operand } of links) {
      const right = operand(bindings);
      if (!holds(left, right)) return false;
      left = right;
    }
    return true;
  };
}

function compilePairs(pairs: readonly Pair[], scope: Scope): (bindings: Bindings) => Entry[] {
  const compiled = pairs.map(({ key, value }) => ({
    key: key && compileTerm(key, scope),
    value: compileTerm(value, scope),
  }));
  return (bindings) => {
    const entries: Entry[] = [];
    for (const { key, value } of compiled) {
      if (key) entries.push([key(bindings), value(bindings)]);
      else for (const entry of spreadOf(value(bindings))) entries.push(entry);
    }
    return entries;
  };
}

function spreadOf(value: Value): Entry[] {
  if (isDict(value)) return dictEntries(value);
  throw new Failure(`\`**\` takes a dict, not ${typeNameOf(value)}`);
}

function compileAttribute({ owner, name }: Term & { kind: "attribute" }, scope: Scope): Code {
  const type = owner.kind === "name" && !compileVariable(owner.name, scope) ? owner.name : "";
  const ofType = METHOD_NAMES.get(type);
  const evaluate = compileTerm(owner, scope);
  if (ofType ? !ofType.includes(name.text) : !ALL_METHODS.has(name.text))
    throw unknownAttribute(name, ofType ?? ALL_METHODS);
  return ofType ? () => unboundMethod(type, name.text) : (bindings) => boundMethod(evaluate(bindings), name.text);
}

function compileCall(term: CallTerm, scope: Scope): Code {
  const callee = compileTerm(term.callee, scope);
  const args = term.args.map((each) => compileTerm(each, scope));
  const named = term.keywords.length > 0 ? compilePairs(term.keywords, scope) : undefined;
  return (bindings) =>
    invoke(
      callee(bindings),
      args.map((each) => each(bindings)),
      named && keywordsOf(named(bindings)),
    );
}

function keywordsOf(entries: readonly Entry[]): Keywords {
  const keywords = new Map(entries.map(([name, value]) => [string(name), value]));
  if (keywords.size < entries.length) throw new Failure("a keyword is given twice");
  return keywords;
}

function compileComprehension({ into, element, clauses }: ComprehensionTerm, outer: Scope): Code {
  const scope = { names: clauses.flatMap(({ target }) => namesIn(target)), outer };
  const loops = clauses.map(({ target, source, tests }, index) => ({
    // The first source is evaluated at once, outside the comprehension's own scope.
    source: compileTerm(source, index === 0 ? outer : scope),
    bind: compileTarget(target, scope),
    tests: tests.map((test) => compileTerm(test, scope)),
  }));
  const produce = compileTerm(element, scope);

  function iterated(source: Value): Iterable<Value> {
    if (source instanceof Range && into !== "generator") foresee(source.size);
    return iterableOf(source);
  }

  function* walk(level: number, items: Iterable<Value>, bindings: Bindings): Generator<Value> {
    const [loop, next] = [loops[level], loops[level + 1]];
    for (const item of items) {
      spend(1);
      loop?.bind(bindings, item);
      if (!loop?.tests.every((test) => isTruthy(test(bindings)))) continue;
      if (next) yield* walk(level + 1, iterated(next.source(bindings)), bindings);
      else yield produce(bindings);
    }
  }

  return (bindings) => {
    const items = walk(0, iterated(loops[0]?.source(bindings) ?? null), { values: [], outer: bindings });
    return into === "generator" ? new Stream(items) : GATHERERS[into]([...items]);
  };
}

function compileLambda({ params, body, span }: LambdaTerm, outer: Scope): Code {
  const names = params.map(({ name }) => name);
  if (new Set(names).size < names.length) throw new Failure("two parameters have one name", { span });
  if (params.some(({ fallback }, index) => !fallback && params[index - 1]?.fallback)) {
    throw new Failure("parameters with defaults must come last", { span });
  }
  const bind = binderOf(params.map(({ name, fallback }) => (fallback ? `${name}?` : name)));
  const fallbacks = params.map(({ fallback }) => fallback && compileTerm(fallback, outer));
  const run = compileTerm(body, { names, outer });
  return (bindings) => {
    const defaults = fallbacks.map((fallback) => fallback?.(bindings));
    return new Callable((args, keywords) => {
      const given = bind(args, keywords);
      const values = defaults.map((fallback, index) => (given[index] === undefined ? fallback : given[index]));
      return run({ values, outer: bindings });
    });
  };
}
