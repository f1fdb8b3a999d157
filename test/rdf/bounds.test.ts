import { expect, it } from "vitest";
import { nodeEngine } from "../../src/model/shacl/node-engine.js";
import { parseTurtle } from "../../src/rdf/parse-turtle.js";
import { checkGraph } from "../../src/rdf/shacl/check-graph.js";
import { ShapesFile } from "../../src/rdf/shacl/shapes-file.js";
import { subjectOfTurtle } from "../../src/rdf/shacl/subject.js";
import { finishesWithin } from "../../src/source/time-limit.js";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister } from "../support/folders.js";

const SLOW_NAME = `${"a".repeat(57)}!`;
const PATTERN = '[] sh:targetSubjectsOf ex:name ; sh:path ex:name ;\n sh:pattern "^([A-Za-z]+ ?)+$" .';
const MANY = `ex:x ex:p ${Array.from({ length: 300 }, (_, index) => index)} .`;
const impatient = { ...nodeEngine, finishesWithin: (_, task) => finishesWithin(1, task) };
const read = (file, text) => parseTurtle({ file, text: PREFIXES + text });

it.each([
  [
    "counts",
    "SELECT $this (COUNT(*) AS ?n) { $this ex:p ?a, ?b, ?c, ?d, ?e } GROUP BY $this",
    impatient,
    "sh:sparql was stopped after 5 s",
  ],
  ["lists", "SELECT * { $this ex:p ?a, ?b, ?c, ?d, ?e }", nodeEngine, "this query was stopped at 13,000 results"],
])("stops a join that %s every combination, and checks the next document", async (_, query, engine, message) => {
  const files = [
    new ShapesFile(await read("rules.shacl", `[] sh:targetSubjectsOf ex:p ;\n sh:sparql [ sh:select "${query}" ] .`)),
  ];
  const check = async (data, by) =>
    checkGraph(subjectOfTurtle(await read("data.ttl", data)), { files, closure: [] }, by);
  await check("ex:x ex:p 1 .", nodeEngine);
  expect((await check(MANY, engine)).notes).toMatchObject([
    {
      code: "limit-exceeded",
      severity: "error",
      file: "data.ttl",
      rule: { file: "rules.shacl", line: 4 },
      message: expect.stringContaining(message),
    },
  ]);
  expect(await check("ex:x ex:p 1 .", nodeEngine)).toMatchObject({ counts: { violations: 1 }, notes: [] });
});

it("names the pattern and the record that take too long, and goes on", async () => {
  const root = makeRegister({
    "a/schema.yaml": "type: object",
    "a/context.jsonld": CONTEXT,
    "a/rules.shacl": PREFIXES + PATTERN,
  });
  const input = ["Ada", SLOW_NAME, "Bo Li"].map((name) => `${JSON.stringify({ "ex:name": name })}\n`).join("");
  const { code, stdout } = await runCli(["validate", "-", "-C", root, "-p", "a", "--shacl", "--json"], { input });
  const records = stdout
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line));
  expect([code, records.map(({ valid }) => valid)]).toEqual([1, [true, false, true]]);
  expect(records[1].diagnostics).toMatchObject([
    { code: "limit-exceeded", line: 2, rule: { file: "_sources/a/rules.shacl", line: 4 } },
  ]);
});
