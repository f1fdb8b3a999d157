import { describe, expect, it } from "vitest";
import { checkerOf } from "../support/checks.js";

const CASES = {
  date: [
    ["2024-02-29", "2000-02-29"],
    ["2023-02-29", "1900-02-29", "2024-13-01", "2024-1-01", "2024-01-01\n"],
  ],
  time: [
    ["08:30:06Z", "08:30:06.25-05:30", "23:59:60z", "01:29:60+01:30", "15:59:60-08:00"],
    ["08:30:06", "08:30:06+0100", "08:30:06+01", "24:00:00Z", "22:59:60Z", "08:30:06+24:00"],
  ],
  "date-time": [
    ["2024-05-01T10:00:00+01:00", "2024-05-01t10:00:00z"],
    ["2024-05-01T10:00:00+0100", "2024-05-01T10:00:00+01", "2024-05-01 10:00:00Z", "2024-05-01T10:00:00"],
  ],
  duration: [
    ["P4DT12H30M5S", "P2W", "PT0S", "P1Y2M"],
    ["P", "PT", "P1YT", "P1Y2W", "P2D1Y", "PT1H5S"],
  ],
  uri: [
    ["https://u:p@[2001:db8::7]:80/a%20b?q=/?#f", "urn:isbn:1", "file:///a", "a:", `data:,${"a".repeat(3e6)}`],
    ["//host/a", "a b", "https://h/é", "https://h/%zz", "https://h:port/", "https://h/a#b#c", "1a:b", "http://[::g]/"],
  ],
  "uri-reference": [
    ["", "../a?b#c", "//host"],
    ["a b", "\\\\share", '"a"', ":a", "é"],
  ],
  iri: [
    ["https://bücher.example/é?\ue000#ü", "urn:x:😀"],
    ["plain words", "/é", "é:a", "https://h/\ue000", "https://h/a b", "https://h/\ud800", "http://2001:db8::7/"],
  ],
  "iri-reference": [
    ["é", "#é", "//é/é"],
    ["é é", "#a\\b"],
  ],
  email: [
    ["a.b+c@example.org", '"a b@c"@example.org', "a@[127.0.0.1]", "a@[IPv6:::1]", "a@localhost"],
    ["a..b@example.org", ".a@example.org", "example.org", "a@b=c.org", "é@example.org", "a@[127.0.0.300]"],
  ],
  "idn-email": [
    ["é@bücher.example", "실례@실례.테스트"],
    ["é", "é é@example.org", "é@"],
  ],
  hostname: [
    ["a-b.example", "1host", "xn--bcher-kva.example"],
    ["", "a.", "-a", "a_b", "a".repeat(64), "é"],
  ],
  "idn-hostname": [
    ["bücher.example", "l·l", "실례.테스트", "ßς", "・ぁ"],
    ["a b", "a·l", "\u0300a", "é-", "・a", "a\u200db", "😀.example", "é".repeat(70)],
  ],
  "uri-template": [
    ["", "https://h/{a:1}/{a.b}{?x,y*}", "é{%41}"],
    ["{a", "a}", "{}", "{a..b}", "{a:0}", "{a b}", "a b", "%{a}41", "{{a}}", "\u007f"],
  ],
  ipv4: [["192.0.2.1"], ["192.0.2", "192.0.2.256", "192.0.02.1"]],
  ipv6: [
    ["::", "::1", "1:2:3:4:5:6:7:8", "::ffff:192.0.2.1"],
    ["1::2::3", "1:2:3:4:5:6:7", ":1", "192.0.2.1", "::1%eth0"],
  ],
  uuid: [["2EB8AA08-aa98-11ea-b4aa-73b441d16380"], ["urn:uuid:2eb8aa08-aa98-11ea-b4aa-73b441d16380", "2eb8aa08"]],
};

describe("the formats of JSON Schema", () => {
  it.each(Object.entries(CASES))("%s follows its RFC", async (format, [good, bad]) => {
    const check = await checkerOf({ format }, { formats: true });
    const passes = (value) => check(JSON.stringify(value)).length === 0;
    expect([...good, 12, null].filter((it) => !passes(it))).toEqual([]);
    expect(bad.filter(passes)).toEqual([]);
  });
});
