import { describe } from "vitest";
import { table } from "./table.ts";

describe("addresses", () => table`
  FN.check_ip_version.map(["0.0.0.0", "::", "fe80::1%eth0", "::ffff:192.0.2.1"]) => [4,6,6,6]
  FN.check_ip_version("192.0.2.01") fails: not an IP address
  FN.check_ip_version("1:2:3:4::5:6:7:8") fails: not an IP address
  FN.ipv4_in_subnet.map("10.1.2.3", ["10.1.2.0/30", "10.1.2.4/30", "10.0.0.0/255.0.0.0", "10.1.2.3"]) => [true,false,true,true]
  FN.ipv4_in_subnet("10.1.2.3", "10.1.2.3/8") fails: host bits
  FN.ipv4_in_subnet("::1", "10.0.0.0/8") fails: not an IPv4 address
  FN.ipv6_in_subnet.map(["2001:DB8::1", "2001:db9::"], "2001:db8::/32") => [true,false]
  FN.ipv4_is_public.map(["100.127.0.1", "100.128.0.1", "192.0.0.8", "192.0.0.9", "224.0.0.1"]) => [false,true,false,true,true]
  FN.ipv6_is_public.map(["fd00::1", "2001:2::", "2001:3::", "::ffff:10.0.0.1", "::ffff:1.0.0.0"]) => [false,false,true,false,true]
  FN.normalize_email("Kim+a+b@Example.ORG") => "kim@example.org"
  FN.normalize_email("a@b@c") fails: exactly one
`);

describe("indicators", () => table`
  FN.extract_asns("AS64500, as1 éAS2 AS64500 AS3_") => ["AS64500"]
  FN.extract_cves("xCVE-2031-123456789 CVE-2031-123") => ["CVE-2031-1234567"]
  FN.extract_md5("f" * 33 + " " + "A0" * 16) => ["A0A0A0A0A0A0A0A0A0A0A0A0A0A0A0A0"]
  FN.length.map([FN.extract_sha1("a" * 40), FN.extract_sha256("a" * 64), FN.extract_sha512("a" * 64)]) => [1,1,0]
  FN.extract_mac("00-00-5E-00-53-01 00:00:5e:00:53:01 00:00-5e:00:53:02 00:00:5e:00:53:03:04") => ["00:00:5e:00:53:01"]
  FN.extract_ipv4("192[.]0[.]2[.]9 256.1.1.1 v1.2.3.4 (198.51.100.7:80)", True) => ["198.51.100.7","192.0.2.9"]
  FN.extract_ipv6("::1, fe80::%en0 std::abc :: 12:30:45 ::ffff:192.0.2.1.") => ["::1","fe80::","::ffff:192.0.2.1"]
  FN.extract_ipv6("1:2:3:4:5:6:7:8:9 1:2:3:4:5:6:192.0.2.1") => ["1:2:3:4:5:6:7:8","1:2:3:4:5:6:192.0.2.1"]
  FN.extract_ip("2001 colon db8 colon colon 5 then 192 dot 0 dot 2 dot 1", True) => ["192.0.2.1","2001:db8::5"]
  FN.extract_domains("a.example.org:8080 b.example.org/x jo.ko@c.example.org notes.txt d.xn--p1ai") => ["c.example.org","notes.txt","d.xn--p1ai"]
  FN.extract_domains("bad\.example(.)org", True) => ["bad.example.org"]
  FN.extract_emails("A+1@example.org, a+2@example.org: .b@example.org c@host.test", True) => ["a@example.org"]
  FN.extract_urls("udp://192.0.2.1:53, http://localhost/ https://example.org/a_(b)?. http://a.example:99999") => ["udp://192.0.2.1:53","https://example.org/a_(b)"]
  FN.extract_urls("xxp[:]//a[dot]example/x ftp://b.example", True, True) => ["http://a.example/x"]
`);

// Each of these would take minutes if a scan were quadratic.
describe("hostile text", () => table`
  FN.extract_emails("a" * 500000 + "@" + "a." * 50000) => []
  FN.extract_domains("a." * 50000 + "1" * 500000) => []
  FN.extract_ip("1:" * 3 + "f" * 500000 + ":" * 500000) => []
  FN.extract_urls("http://" + "a" * 500000) => []
`);
