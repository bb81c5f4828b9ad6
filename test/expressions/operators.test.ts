import { describe } from "vitest";
import { table } from "./table.ts";

describe("arithmetic", () => table`
  2 + 3 * 4 - -1 => 15
  6 / 3 => 2.0
  1.5 + 1.5 => 3.0
  True + True => 2
  9007199254740992 + 1 => 9007199254740993
  4294967296 * 4294967296 - 18446744073709551615 => 1
  100000000000000000000000000001 / 3 => 3.3333333333333333e+28
  -7 % 3 => 2
  7.5 % -2 => -0.5
  -0.0 => -0.0
  0 * -1 => 0
  1 / 40000 => 2.5e-05
  "ab" * 2 + "c" * -1 => "abab"
  2 * [0] + [1] => [0,0,1]
  1 / 0 fails: division by zero
  1.0 % 0 fails: division by zero
  "port " + 22 fails: does not take str and int
  None + 1 fails: does not take NoneType and int
  -"a" fails: does not take str
`);

describe("printf", () => table`
  "%05d" % -42 => "-0042"
  "%.1f" % 0.25 => "0.2"
  "%#x%%" % 255 => "0xff%"
  "%-4s|" % "😀" => "😀   |"
  "%s" % [1, "a"] => "[1, 'a']"
  "%(n)r %(v).2e" % {"n": "x", "v": 12345} => "'x' 1.23e+04"
  "%d" % "1" fails: does not take str
  "%s %s" % 1 fails: more fields
  "none" % 1 fails: no field
`);

describe("comparison and logic", () => table`
  1 == 1.0 && True == 1 => true
  9007199254740993 == 9007199254740992.0 => false
  float("nan") == float("nan") => false
  {"a": 1, "b": [2]} == {"b": [2.0], "a": 1} => true
  "1" == 1 => false
  3 > 2 > 1 => false
  [1, "b"] < [1, "c"] && [1] < [1, 0] => true
  "～" < "😀" => true
  1 is 1.0 => false
  "a" in {"a": None} && "ell" in "hello" && 2 not in [1] => true
  0 || "" || "last" => "last"
  [] && 1 / 0 => []
  "yes" if "false" else 1 / 0 => "yes"
  None < 1 fails: cannot order
  1 in "123" fails: cannot look for int in str
`);

describe("indexing and casts", () => table`
  "a😀b"[-2] => "😀"
  {"k": [5, 6]}["k"][1] => 6
  [1][1] fails: out of range
  {}["constructor"] fails: has no key
  [1]["0"] fails: indexed by int
  int(" -1_000 ") + int(-2.9) => -1002
  int("٤٢") => 42
  float(".5e1") => 5.0
  [bool("TRUE"), bool("yes"), bool(" 1"), bool([0])] => [true,false,false,true]
  str([None, 1.0, "it's", {"k": True}]) => "[None, 1.0, \"it's\", {'k': True}]"
  1 + 2 -> str => "3"
  int("1.0") fails: cannot make an int
  int(float("inf")) fails: cannot make an int
`);

describe("limits", () => table`
  "ab" * 40000000 fails: 64 MiB
  [[0] * 10000] * 10000 fails: 10,000,000 items
  ["a" * 1000000] * 100 fails: 64 MiB
  "%999999999d" % 1 fails: 64 MiB
`);
