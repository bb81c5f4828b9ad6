import { describe } from "vitest";
import { tableOn } from "./table.ts";

const table = tableOn({
  lines: "one\ntwo\n",
  csv: 'name,note\r\n\r\nann,"two\nlines, ""quoted"""\nbob\ncy,a,b\n',
  yaml: "base: &b {retries: 0x10, tls: off}\njob:\n  <<: *b\n  at: 2031-2-3 4:05:06.5 -5\n404: 1\n404: 2031-02-03\n",
  ndjson: '{"n": 1.0}\r\n[]\n',
  rows: [
    { b: "<x>", a: 1 },
    { a: null, c: 'say "hi"' },
  ],
});

describe("text", () => table`
  [FN.uppercase("straße"), FN.lowercase("ΟΔΟΣ")] => ["STRASSE","οδος"]
  [FN.capitalize("ǆUNGLA x"), FN.titleize("o'neil_2nd ﬁx")] => ["ǅungla x","O'Neil_2Nd Fix"]
  FN.slugify("Łódź's 12,500 Þings &lt;OK&gt;") => "lodz-s-12500-things-ok"
  [FN.concat(), FN.concat("a", "b"), FN.join("xyz", "\t")] => ["","ab","x\ty\tz"]
  FN.join(["a", 1], ",") fails: ´texts[1]´ must be str, not int 1
  [FN.split("a,,b", ","), FN.split("  a  b ", None)] => [["a","","b"],["a","b"]]
  FN.split("a", "") fails: separator is empty
  [FN.strip("😀-a-😀", "-😀"), FN.strip(TRIGGER.lines, None)] => ["a","one\ntwo"]
  [FN.replace("a.a", "a", "$&"), FN.replace("a😀", "", "|")] => ["$&.$&","|a|😀|"]
  [FN.slice("a😀cd", 1, 2), FN.slice([1, 2, 3], -2, 5), FN.slice("abcd", -3, 1)] => ["😀c",[2,3],"b"]
  [FN.startswith("wflow", "wf"), FN.endswith("wflow", "wf")] => [true,false]
  [FN.prefix([1, None], "#"), FN.suffix(2.0, "%")] => [["#1","#None"],"2.0%"]
  FN.uppercase(1) fails: must be str, not int 1
`);

describe("format", () => table`
  FN.format("{1}{{{0[k][0]!r}}}", {"k": ["v"]}, None) => "None{'v'}"
  FN.format("{:*^7}|{:<4}|{:4}", "mid", 1, 2) => "**mid**|1   |   2"
  FN.format("{:+011,.2f} {:#_b} {:08,}", 1234.565, 37, 1234) => "+001,234.57 0b10_0101 0,001,234"
  FN.format("{:.0f} {:.1%} {:.3} {:G}", 2.5, 0.1234, 100.0, 0.00001) => "2 12.3% 1e+02 1E-05"
  FN.format("{:>{}}", "a", 3) => "  a"
  FN.format("{} {0}", 1) fails: cannot mix
  FN.format("{name}", 1) fails: no value for its field
  FN.format("{0.real}", 1) fails: attribute
  FN.format("{:d}", 1.0) fails: does not fit float
  FN.format("{:5}", None) fails: does not fit NoneType
  FN.format("a}") fails: stray
`);

describe("regular expressions", () => table`
  [FN.regex_match("b", "ab"), FN.regex_not_match("a|b", "bc")] => [false,false]
  FN.regex_extract("(x)|(\d+)-(\d+)", "ab 12-34") => "12"
  [FN.regex_extract("\b\w+", "-né"), FN.regex_extract("(?a)\w+", "né")] => ["né","n"]
  [FN.regex_extract("\w+$", TRIGGER.lines), FN.regex_extract("\w+\Z", TRIGGER.lines)] => ["two",null]
  [FN.regex_match("one.t", TRIGGER.lines), FN.regex_match("one(?s:.)t", TRIGGER.lines)] => [false,true]
  FN.regex_match("(?ix) (?P<c>a) (?P=c) b{,2} \# # the rest", "AA#") => true
  FN.regex_extract("{[]\w]+}", "x{a]}") => "{a]}"
  FN.regex_match("a++a", "aaa") => false
  FN.regex_match("(?>ab|a)b", "ab") => false
  FN.regex_match("(?:ab){1,2}+ab", "ababab") => true
  FN.regex_extract("\w++-(?>x*)(\d+)", "id-xx42") => "42"
  FN.regex_match("(a)*+(?P<next>b)\2(?P=next)$", "aabbb") => true
  FN.regex_extract("(?<=(?>a)b{2}+)c", "abbc") => "c"
  FN.regex_match("(?:x++)+y", "x" * 80) => false
  FN.regex_match("a*?+", "a") fails: nothing to repeat
  FN.regex_match("a$*", "a") fails: nothing to repeat
  FN.regex_match("(*a)", "a") fails: nothing to repeat
  [FN.regex_extract("id=(\w*)?", "id="), FN.regex_extract("id=(\w*)??", "id=7")] => ["","id="]
  [FN.regex_extract("b(?=a)+", "b ba"), FN.regex_extract("(?<!b){,2}a", "ba")] => ["b","a"]
  FN.regex_match("\1(a)", "a") fails: names no group
  FN.regex_match("(a)?(?(1)b|c)", "c") fails: cannot translate
  FN.deserialize_yaml("said: “yes”") => {"said":"“yes”"}
  FN.regex_match("\q", "a") fails: is not an escape
  FN.regex_match("(x+)+y", "x" * 80) fails: limit of 1 second
`);

describe("encodings", () => table`
  [FN.url_encode("é (a/b)~"), FN.url_encode("a/b!", "/!")] => ["%C3%A9%20%28a%2Fb%29~","a/b!"]
  FN.url_decode("a+%c3%a9%zz%FF") => "a+é%zz�"
  [FN.to_base64("é>>?"), FN.to_base64url("??>")] => ["w6k+Pj8=","Pz8-"]
  [FN.from_base64("a G k=="), FN.from_base64url("Pz8-")] => ["hi","??>"]
  FN.from_base64("aGk") fails: padding
  FN.from_base64("/w==") fails: UTF-8
  FN.hash_md5("abc") => "900150983cd24fb0d6963f7d28e17f72"
  FN.slice.map([FN.hash_sha1("abc"), FN.hash_sha256("abc"), FN.hash_sha512("abc")], 0, 8) => ["a9993e36","ba7816bf","ddaf35a1"]
  FN.uuid4() == FN.uuid4() => false
`);

describe("logic and numbers", () => table`
  [FN.is_equal(1, 1.0), FN.is_not_equal(1, 2), FN.less_than(2, 2), FN.greater_than_or_equal(2, 2)] => [true,true,false,true]
  [FN.is_null(0), FN.not_null(""), FN.not([]), FN.and(0, 1), FN.or(0, "x")] => [false,true,true,0,"x"]
  [FN.add([1], [2]), FN.sub(1, 3), FN.mul("a", 2), FN.div(4, 2), FN.mod(-1, 5)] => [[1,2],-2,"aa",2.0,4]
  [FN.pow(3, 40), FN.pow(2, -1), FN.pow(9, 0.5), FN.pow(-1, 99999999999999999999)] => [12157665459056928801,0.5,3.0,-1]
  FN.pow(-8, 0.5) fails: complex
  FN.pow(0, -1) fails: negative power
  FN.pow(10.0, 400) fails: too large
  [FN.sum([]), FN.sum([0.1] * 10), FN.sum([[1], [[2]]], [0])] => [0,1.0,[0,1,[2]]]
  FN.sum(["a"], "") fails: does not add text
  [FN.min(1.0, 1), FN.max("a", "b")] => [1.0,"b"]
`);

describe("lists and dicts", () => table`
  [FN.length("a😀"), FN.is_empty({}), FN.is_not_empty([None]), FN.at([1, 2], -1)] => [2,true,true,2]
  FN.is_empty(None) fails: not None
  [FN.contains("b", "abc"), FN.does_not_contain(1, [True])] => [true,false]
  [FN.contains_any_of([[1]], [[1.0]]), FN.contains_none_of("ab", {"b": 0})] => [true,false]
  [FN.compact([None, "", 0]), FN.drop_nulls([None, "", 0, [None]])] => [["",0],[0,[null]]]
  FN.flatten([[1, [2, []]], "ab", {"k": [3]}]) => [1,2,"ab",{"k":[3]}]
  FN.unique([2, "2", 2.0, {"a": 1, "b": 2}, {"b": 2, "a": True}]) => [2,"2",{"a":1,"b":2}]
  [FN.union("ba", "ac"), FN.intersection("cab", "bc"), FN.difference("aab", "b")] => [["b","a","c"],["c","b"],["a"]]
  FN.symmetric_difference([1, 2], [3, 2]) => [1,3]
  [FN.zip(), FN.zip("ab", [1, 2, 3]), FN.iter_product()] => [[],[["a",1],["b",2]],[[]]]
  FN.iter_product([1, 2], "xy") => [[1,"x"],[1,"y"],[2,"x"],[2,"y"]]
  [FN.range(5, 0, -2), FN.range(3, 3)] => [[5,3,1],[]]
  FN.range(9007199254740991, 9007199254740994, 2) => [9007199254740991,9007199254740993]
  FN.range(0, 1, 0) fails: cannot be zero
  FN.to_keys(FN.zip_map([2, "1", 2.0, None], "abc")) => [2,"1"]
  [FN.lookup({"a": 1}, "toString"), FN.to_values({"9": 1, "1": 2})] => [null,[1,2]]
  FN.merge([{"a": {"x": 1}, "b": 1}, {"a": {}, "__proto__": 2}]) => {"a":{},"b":1,"__proto__":2}
  FN.map_keys({"a": 1, "b": 2}, {"a": "z", "b": "z"}) => {"z":2}
  FN.map_keys({"a": 1}, {}) fails: no entry for the key "a"
  FN.flatten_dict('[{"a": {"b": [7, []]}}, null]') => {"[0].a.b[0]":7,"[1]":null}
  FN.flatten_dict({"a": {"b": 1}}, 0) fails: deeper than
  FN.flatten_dict("1") fails: an object or an array
  [FN.add.map([1, 2, 3], [10, 20]), FN.add.map("a", ["b"]), FN.length.map("abc")] => [[11,22],["ab"],[3]]
  FN.get_interaction.map() => [null]
`);

describe("formats", () => table`
  FN.serialize({"é": [1.0, FN.pow(2, 64), FN.minutes(90)]}) => "{\"é\":[1.0,18446744073709551616,\"PT1H30M\"]}"
  FN.prettify_json({"😀": [1, {}], "b": []}) => "{\n  \"\\ud83d\\ude00\": [\n    1,\n    {}\n  ],\n  \"b\": []\n}"
  FN.deserialize_json("[2.0, 12345678901234567890]") => [2.0,12345678901234567890]
  FN.is_json.map(["[1,]", "NaN", " null ", 1]) => [false,false,true,false]
  FN.deserialize_ndjson(TRIGGER.ndjson) => [{"n":1.0},[]]
  FN.deserialize_ndjson(TRIGGER.lines) fails: line 1: not JSON
  FN.deserialize_yaml(TRIGGER.yaml)["job"] => {"retries":16,"tls":false,"at":"2031-02-03T04:05:06.500000-05:00"}
  FN.deserialize_yaml(TRIGGER.yaml)[404] + FN.days(1) => "2031-02-04"
  FN.deserialize_yaml("[1") fails: not YAML
  FN.deserialize_yaml("&a [*a]") fails: cycle
  FN.serialize_yaml({"b": [[1, 2], {"y": {}, "x": "1:30"}], "a": {"k": "é"}}) => "a:\n  k: \"\\xE9\"\nb:\n- - 1\n  - 2\n- x: '1:30'\n  y: {}\n"
  FN.serialize_yaml([float("1e20"), float("-inf"), "it's", "- a", "2031-02-03"]) => "- 1.0e+20\n- -.inf\n- it's\n- '- a'\n- '2031-02-03'\n"
  FN.parse_csv(TRIGGER.csv) => [{"name":"ann","note":"two\nlines, \"quoted\""},{"name":"bob","note":null},{"name":"cy","note":"a","null":["b"]}]
  [FN.to_markdown_list([1, None], "y"), FN.to_markdown_tasks("ab")] => ["1. 1\n2. None","- [ ] a\n- [ ] b"]
  FN.to_markdown_table(TRIGGER.rows) => "|a|b|c|\n|-|-|-|\n|1|<x>||\n|||say \"hi\"|"
  [FN.tabulate(TRIGGER.rows, "csv"), FN.tabulate([{"a": ""}], "csv")] => ["a,b,c\r\n1,<x>,\r\n,,\"say \"\"hi\"\"\"\r\n","a\r\n\"\"\r\n"]
  FN.concat(FN.tabulate([], "html"), FN.replace(FN.tabulate([{"<": "'"}], "html"), "  ", "")) => "<table>\n<thead>\n<tr>\n<th>&lt;</th>\n</tr>\n</thead>\n<tbody>\n<tr>\n<td>&#x27;</td>\n</tr>\n</tbody>\n</table>"
  FN.tabulate([{"b": "&", "a": None}], "xml") => "<?xml version=\"1.0\" ?>\n<items>\n  <item>\n    <b>&amp;</b>\n    <a/>\n  </item>\n</items>\n"
  FN.tabulate([{"a b": 1}], "xml") fails: cannot name an XML element
  FN.tabulate([], "tsv") fails: must be ´markdown´
`);

describe("limits", () => table`
  FN.pow(10, 10000000) fails: 10,000,000 items
  FN.range(0, 10000001) fails: 10,000,000 items
  FN.iter_product(FN.range(0, 4000), FN.range(0, 4000)) fails: 10,000,000 items
  FN.replace("a" * 100000, "a", "b" * 1000) fails: 64 MiB
  FN.format("{:99999999}", 1) fails: 64 MiB
  FN.add.map([""] * 100, "a" * 1000000) fails: 64 MiB
`);
