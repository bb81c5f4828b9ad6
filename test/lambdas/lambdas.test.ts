import { describe, expect, test } from "vitest";
import { lambdaOf } from "../../src/stdlib/lambda/lambda.ts";
import { toQuotedText } from "../../src/stdlib/python/text.ts";

const ARGUMENT = { n: 2, s: "hé", l: [3, 1, 2] };

/** The result as Python would print it. */
const call = (body: string): string => toQuotedText(lambdaOf(`lambda x: ${body}`)(ARGUMENT));

// Each expected text is what CPython prints, once tuples, sets, ranges and views are lists.
test.each([
  ["1 + 2 * 3 ** 2 // 4 % 5", "5"],
  ["-2 ** 2, 2 ** -1, 2 ** 3 ** 2, -7 // 2, 7 % -3, 7.5 // 2", "[-4, 0.5, 512, -4, -2, 3.0]"],
  ["1 < 2 < 3, (1 < 2) < 1, 3 > 2 == 2, 1 < 2 > 5, not 1 == 2", "[True, False, True, False, True]"],
  ["not not 3", "True"],
  ["0x1F, 0o17, 0b1_1, 1_000, 1e3, .5, 5., 1E-2, 00, 1if 1 else 2", "[31, 15, 3, 1000, 1000.0, 0.5, 5.0, 0.01, 0, 1]"],
  ["'a\\tb\\x41\\u00e9\\101\\q' \"c\" r'\\n\\'' '''a'b'''", "\"a\\tbAéA\\\\qc\\\\n\\\\'a'b\""],
  [
    "f\"{x['n']:>5}|{x['s']!r}|{{}}|{3.14159:.{x['n']}f}|{x['n']=}|{1,2}|{x['n']!=2}|{'a' if 1 else 'b'}\"",
    "\"    2|'hé'|{}|3.14|x['n']=2|(1, 2)|False|a\"",
  ],
  ["f\"{1234567:,}\" f'{0.5:.0%}' '{x}' rf'\\d{1}'", "'1,234,56750%{x}\\\\d1'"],
  ["f\"{f'{1+1}'*2}\"", "'22'"],
  ["[a*b for a in range(3) if a for b in (1,2) if b]", "[1, 2, 2, 4]"],
  ["{k: v for k, (v, _) in [('a', (1,2)), ('b', [3,4])]}", "{'a': 1, 'b': 3}"],
  ["[(a,b) for a, *b in ['abc','d']]", "[['a', ['b', 'c']], ['d', []]]"],
  ["[a for [a] in ['a']], [a for (a) in ['ab']]", "[['a'], ['ab']]"],
  ["[a for a, in ['a']]", "['a']"],
  ["sorted({3,1,2,1.0}), {1,2} <= {1,2,3}, {1} < {1}, {1} >= {2}", "[[1, 2, 3], True, False, False]"],
  ["sorted({1,2}^{2,3}), {1,2} == {2,1}", "[[1, 3], True]"],
  ["{**x, 'n': 1, 2: 3} | {'z': 0}", "{'n': 1, 's': 'hé', 'l': [3, 1, 2], 2: 3, 'z': 0}"],
  ["(1,2) == [1,2], (1,[2]) == (1,[2]), (1,2) < (1,3)", "[False, True, True]"],
  ["(1,) * 2 + (3,), 2 * (1,), ()", "[[1, 1, 3], [1, 1], []]"],
  ["{(1,2): 3}[1,2], (1,2) in {(1.0,2)}", "[3, True]"],
  [
    "str([(1,), (), {1}, set(), range(3), x.keys(), {'a':(1,'b')}.items(), None, 1.0])",
    "\"[(1,), (), {1}, set(), range(0, 3), dict_keys(['n', 's', 'l']), dict_items([('a', (1, 'b'))]), None, 1.0]\"",
  ],
  ["x['l'][::-1], x['s'][1:], x['l'][-2:], x['l'][:], (1,2,3)[::2]", "[[2, 1, 3], 'é', [1, 2], [3, 1, 2], [1, 3]]"],
  ["'a😀b'[1], range(10)[2:8:3], range(5)[-1], x['l'][None:2]", "['😀', [2, 5], 4, [3, 1]]"],
  ["x.get('zz'), x.get('zz', 1), {'a':None}.get('a', 2), list(x)", "[None, 1, None, ['n', 's', 'l']]"],
  ["list(x.values()), x.items()", "[[2, 'hé', [3, 1, 2]], [['n', 2], ['s', 'hé'], ['l', [3, 1, 2]]]]"],
  ["sorted(['b','A','c'], key=str.lower, reverse=True)", "['c', 'b', 'A']"],
  ["sorted(x['l'], key=lambda v: -v)", "[3, 2, 1]"],
  ["sorted([(1,'a'),(0,'b'),(1,'c')], key=lambda p: p[0], reverse=True)", "[[1, 'a'], [1, 'c'], [0, 'b']]"],
  ["sorted('cab'), sorted(['aa','b'], key=len)", "[['a', 'b', 'c'], ['b', 'aa']]"],
  ["max(1,2.0,2), min([],default=None)", "[2.0, None]"],
  ["max({'a':1,'b':2}, key={'a':1,'b':2}.get), min('ba')", "['b', 'a']"],
  ["max(a for a in x['l'])", "3"],
  ["round(2.5), round(3.5), round(-0.5), round(2.675,2)", "[2, 4, 0, 2.67]"],
  ["round(1250,-2), round(1350.0,-2), round(-0.04,1), round(5,1)", "[1200, 1400.0, -0.0, 5]"],
  ["round(1e22), round(True), round(1250.5,-2)", "[10000000000000000000000, 1, 1300.0]"],
  ["int('ff',16), int('0x1f',0), int(' -101 ',base=2), int()", "[255, 31, -5, 0]"],
  ["int(-2.7), int('1_0'), float(), float('1e3'), bool('no')", "[-2, 10, 0.0, 1000.0, True]"],
  ["str(), abs(-2), abs(-2.0), abs(True)", "['', 2, 2.0, 1]"],
  ["sum([1,2],3), sum([[1],[2]],[]), sum(a for a in range(101))", "[6, [1, 2], 5050]"],
  ["sum([0.5,1]), sum([True,True]), sum([(1,)],())", "[1.5, 2, [1]]"],
  ["list(zip('ab',[1,2,3])), dict(zip('ab','cd'),z=1)", "[[['a', 1], ['b', 2]], {'a': 'c', 'b': 'd', 'z': 1}]"],
  ["list(enumerate('ab',start=1)), list(reversed(range(0,7,3)))", "[[[1, 'a'], [2, 'b']], [6, 3, 0]]"],
  ["list(reversed('ab')), list(zip()), dict(a=1), dict([('a',1)])", "[['b', 'a'], [], {'a': 1}, {'a': 1}]"],
  ["len(range(10**12)), 10**11 in range(10**12)", "[1000000000000, True]"],
  ["any(a>2 for a in range(10**12)), all([]), len('😀'), len({1,1})", "[True, True, 1, 1]"],
  ["len(x.items())", "3"],
  ["1|2, 6&3, 6^3, ~5, 1<<70, -9>>1, True&False, True|False", "[3, 2, 5, -6, 1180591620717411303424, -5, False, True]"],
  ["True<<1, ~True, 1|2^3&4<<1+1", "[2, -2, 3]"],
  ["'%s-%d' % ('a',2), '%s' % ((1,2),), '%(n)d' % x", "['a-2', '(1, 2)', '2']"],
  ["'%s' % [1,(2,)], 'a' % ()", "['[1, (2,)]', 'a']"],
  ["' a  b c '.split(), ' a  b c '.split(None,1)", "[['a', 'b', 'c'], ['a', 'b c ']]"],
  ["' a  b c '.rsplit(None,1), 'a,b,c'.rsplit(',',1)", "[[' a  b', 'c'], ['a,b', 'c']]"],
  ["'aaa'.rsplit('aa'), 'a,b'.split(sep=','), ''.split()", "[['a', ''], ['a', 'b'], []]"],
  ["' a '.split(maxsplit=0), 'a '.split(None,1)", "[['a '], ['a']]"],
  ["'a=b=c'.partition('='), 'a=b=c'.rpartition('=')", "[['a', '=', 'b=c'], ['a=b', '=', 'c']]"],
  ["'a'.partition('='), 'a'.rpartition('=')", "[['a', '', ''], ['', '', 'a']]"],
  ["'ab'.center(5,'*'), 'a'.center(4), 'abc'.center(6)", "['**ab*', ' a  ', ' abc  ']"],
  ["'a'.ljust(3,'.'), 'a'.rjust(3), '-5'.zfill(4), ''.zfill(2)", "['a..', '  a', '-005', '00']"],
  ["'a😀bab'.find('b'), 'abab'.rfind('ab'), 'abab'.find('a',1)", "[2, 2, 2]"],
  ["'ab'.find('',3), 'ab'.find('',2), 'aaa'.count('aa')", "[-1, 2, 1]"],
  ["'ab'.count(''), 'abab'.index('b',-2)", "[3, 3]"],
  ["'abc'.startswith(('x','b'),1), 'abc'.endswith('b',0,2)", "[True, True]"],
  [
    "'a\\r\\nb\\n\\nc'.splitlines(), 'a\\r\\nb\\n\\nc'.splitlines(True)",
    "[['a', 'b', '', 'c'], ['a\\r\\n', 'b\\n', '\\n', 'c']]",
  ],
  ["'xxaxx'.strip('x'), ' a '.lstrip(), ' a '.rstrip()", "['a', 'a ', ' a']"],
  ["'ab'.removeprefix('a'), 'ab'.removesuffix('')", "['b', 'ab']"],
  ["'aaa'.replace('a','b',2)", "'bba'"],
  ["'Straße ẞΣ'.casefold(), 'aB ß'.swapcase(), \"it's a1b\".title()", "['strasse ssσ', 'Ab SS', \"It'S A1B\"]"],
  ["'aB'.capitalize(), 'a1'.islower(), '1'.isupper()", "['Ab', True, False]"],
  ["'²'.isdigit(), '²'.isdecimal(), '½'.isnumeric(), ''.isascii()", "[True, False, True, True]"],
  ["''.isalpha(), 'é1'.isalnum(), ' \\t'.isspace()", "[False, True, True]"],
  ["'{} {a} {!r:>5}'.format(1,'b',a=2), '{n}'.format(**x)", "[\"1 2   'b'\", '2']"],
  ["'-'.join(str(a) for a in x['l']), ','.join(x)", "['3-1-2', 'n,s,l']"],
  ["[1,2,1].count(1), [1,2,1].index(1,1), (1,2).index(2)", "[2, 2, 1]"],
  ["x['l'].copy(), x.copy()", "[[3, 1, 2], {'n': 2, 's': 'hé', 'l': [3, 1, 2]}]"],
  ["sorted({1}.union([2],(3,))), {1,2}.issubset([1,2,3])", "[[1, 2, 3], True]"],
  ["{1}.isdisjoint([2]), {1,2}.issuperset([1])", "[True, True]"],
  ["{1,2}.difference([1]), {1,2}.intersection([2])", "[[2], [2]]"],
  ["sorted(x.keys() & ['n','q']), sorted(x.keys() - {'n'})", "[['n'], ['l', 's']]"],
  ["x.keys() == {'n','s','l'}, ('n',2) in x.items()", "[True, True]"],
  ["(lambda a, b=2: a+b)(1), (lambda: 3)()", "[3, 3]"],
  ["(lambda a,b: a-b)(b=1,a=5)", "4"],
  ["[f() for f in [lambda: a for a in range(3)]]", "[2, 2, 2]"],
  ["(lambda g: [any(g), list(g)])(a for a in [0,1,2])", "[True, [2]]"],
  ["(lambda len: len)(3), [x for x in x['l']], 0 or '' or None", "[3, [3, 1, 2], None]"],
  ["1 and [] and 2, x is not None, 1 not in [2], None is None", "[[], True, True, True]"],
  ["1 if x else 2 if 0 else 3, [1,2,], {'a':1,}, max(1,2,)", "[1, [1, 2], {'a': 1}, 2]"],
  ["[index for index in [1]], [notx for notx in [1]]", "[[1], [1]]"],
  ["[é for é in [1]], [format_ for format_ in [1]]", "[[1], [1]]"],
  ["[ribbon for ribbon in 'a']", "['a']"],
  ["10**30 // 7, 10**30 / 10**29, 2**0.5", "[142857142857142857142857142857, 10.0, 1.4142135623730951]"],
])("%s", (body, expected) => expect(call(`(${body})`)).toBe(expected));

test.each([
  [`f"{x["s"]}!"`, "'hé!'"],
  ["sum([0.1] * 10)", "1.0"],
  ["{3, 1, 3, 2} | {0}", "[3, 1, 2, 0]"],
  ["{(1, 'a'): 2}", `{'[1,"a"]': 2}`],
  ["[\n  x['n'],  # a comment\n]  # another\n", "[2]"],
  ["x['n'] \\\n + 1", "3"],
  ["{'__proto__': 1}.get('constructor')", "None"],
  ["'__' in 'base64\\x5f_'", "True"],
  ["(lambda d: sum(d.get('l')[i] for i in range(5000)))({'l': [1] * 5000})", "5000"],
  ["(lambda s: len([s[i:i + 2] for i in range(0, len(s), 2)]))('ab' * 50_000)", "50000"],
  ["sum(range(3_000_000))", "4499998500000"],
  [`${"[".repeat(100)}1${"]".repeat(100)}`, `${"[".repeat(100)}1${"]".repeat(100)}`],
])("%j", (body, expected) => expect(call(body)).toBe(expected));

test.each([
  ["x['zz']", "the lambda failed at `x['zz']`: the dict has no key \"zz\""],
  ["[n + 1 for n in x]", "at `n + 1`: `+` does not take str and int"],
  ["x['l'][5]", "out of range"],
  ["x['n'].lower()", "int has no method `lower`"],
  ["sorted([1, 'a'])", "cannot order"],
  ["max([])", "no items"],
  ["{(1, [2]): 3}", "a list cannot be a key"],
  ["{{1}}", "a set cannot be a key"],
  ["[a for a, b in ['abc']]", "expected 2 values to unpack, not 3"],
  ["x.get('a', default=1)", "no keyword `default`"],
  ["int('12', 2)", "base 2"],
  ["'{0.__class__}'.format(x)", "attribute"],
  ["jsonpath('$.', x)", "not a JSONPath"],
  ["jsonpath('a', 1)", "takes a dict or list"],
  ["[len]", "it gives a function"],
  ["lambda: 1", "it gives a function"],
])("%s fails", (body, message) => expect(() => call(body)).toThrow(message));

test.each([
  ["$.l[*]", "[3, 1, 2]"],
  ["n", "2"],
  ["$.none", "None"],
  ["l[?(@ > 2)]", "[3]"],
])("jsonpath(%s)", (path, expected) => expect(call(`jsonpath('${path}', x)`)).toBe(expected));

test.each([
  ["x + 1", "does not start with `lambda`"],
  ["lambda a, b: a", "2 parameters"],
  ["lambda: 1", "0 parameters"],
  ["lambda *a: a", "`*`"],
  ["lambda x: x, 1", "unexpected `,`"],
  ["lambda x: x +", "expected a value"],
  ["lambda x: x\n + 1", "inside brackets"],
  ["lambda x: isinstance(x, str)", "`isinstance`"],
  ["lambda x: 1 if True else __import__('os')", "`__import__`"],
  ["lambda x: x.__class__", "`__class__`"],
  ["lambda x: x.constructor", "`constructor`"],
  ["lambda x: x.append(1)", "`append`"],
  ["lambda x: dict.fromkeys(x)", "`fromkeys`"],
  ["lambda x: f'{open(x)}'", "`open`"],
  ["lambda x: f'{x'", "braces"],
  ["lambda x: [a for a in x] + a", "`a`"],
  ["lambda x: max(*x)", "`*`"],
  ["lambda x: (y := x)", "`:=`"],
  ["lambda x: (yield)", "`yield`"],
  ["lambda x: await x", "`await`"],
  ["lambda x: x && x", "`&&`"],
  ["lambda x: b'a'", "bytes"],
  ["lambda x: 1j", "complex"],
  ["lambda x: 010", "not a number"],
])("%j is refused before it is called", (text, message) => expect(() => lambdaOf(text)).toThrow(message));

describe("limits", () => {
  test.each([
    ["sum(range(10**9))", "10,000,000"],
    ["any(False for a in range(10**4) for b in range(10**4))", "10,000,000 steps"],
    ["len([[0] * 10**6 for _ in range(10**4)])", "10,000,000 steps"],
    ["'a' * 10**9", "64 MiB"],
    ["9 ** 9 ** 9", "10,000,000 items"],
    ["1 << 10**10", "10,000,000 items"],
    ["'a'.center(10**9)", "64 MiB"],
    ["range(10**9)", "10,000,000 items"],
    ["(lambda s: [s for _ in range(100)])('a' * 10**6)", "64 MiB"],
    ["(lambda f: f(f))(lambda f: f(f))", "nests too deeply"],
    [`${"(".repeat(300)}1${")".repeat(300)}`, "256 levels"],
  ])("%s", (body, message) => expect(() => call(body)).toThrow(message));

  test("each call has all the steps", () => {
    const lambda = lambdaOf("lambda n: len([0] * n)");
    expect([1, 2, 3, 4].map(() => lambda(2_600_000))).toEqual(Array(4).fill(2_600_000));
  });
});

test("a message never holds part of a long string, which may be a secret", () => {
  const secret = "s3cr3t".repeat(20);
  for (const body of [`x '${secret}'`, `1 + '${secret}'`]) expect(() => call(body)).toThrow(/^(?!.*s3cr3t)/);
});
