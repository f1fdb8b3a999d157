import { expect, it } from "vitest";
import { parseRecords } from "../../src/records/record-text.js";

const faultsOf = (file, text, line) =>
  parseRecords({ origin: { url: `file:///${file}`, file }, text, line })[0].diagnostics;

it("suggests one record a line only where a second value follows the first", () => {
  expect(faultsOf("a.json", '{"a": 1}\n{"a": 2}')[0].hint).toMatch(/one on each line/);
  const [fault] = faultsOf("a.yaml", "a: !<more%20text%20after> 1");
  expect([fault.code, fault.hint ?? ""]).toEqual(["syntax", expect.not.stringMatching(/each line/)]);
});

it("counts both lines of a duplicate key from the start of the file", () => {
  expect(faultsOf("a.json", '{\n"a": 1,\n"a": 2}', 10)).toMatchObject([
    { line: 12, message: 'duplicate key "a": it already stands on line 11' },
  ]);
});
