import { join } from "node:path";
import { expect, it } from "vitest";
import { mergeShapes } from "../../src/index.js";
import { CONTEXT, PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readText } from "../support/folders.js";
import { judgesIn } from "./support.js";

/** The block `a` inherits the shapes of `b`. */
const registerOf = (a, b) =>
  makeRegister({
    "a/schema.yaml": { $ref: "../b/schema.yaml" },
    "a/context.jsonld": CONTEXT,
    "a/rules.shacl": PREFIXES + a,
    "b/schema.yaml": { type: "object" },
    "b/rules.shacl": PREFIXES + b,
  });
const needs = (key) => `sh:property [ sh:path ex:${key} ; sh:minCount 1 ]`;
const selects = (name, type) =>
  `ex:${name} sh:target [ a sh:SPARQLTarget ; sh:select "SELECT ?this WHERE { ?this a p:${type} }" ] ; ${needs("x")} .`;
const RECORDS = ["ex:A", "ex:B", "ex:S", "ex:other/B"].flatMap((type) =>
  [{}, { "ex:x": 1 }, { "ex:y": 1 }, { "ex:x": 1, "ex:y": 1 }].map((it) => ({ "@type": type, ...it })),
);

it.each([
  [
    "one name for two shapes",
    `ex:S sh:targetClass ex:A ; ${needs("x")} .`,
    `ex:S sh:targetClass ex:B ; ${needs("y")} .`,
  ],
  [
    "equal shapes that refer to different ones",
    `ex:S sh:targetClass ex:A ; sh:node ex:T . ex:T ${needs("x")} .`,
    `ex:S sh:targetClass ex:A ; sh:node ex:T . ex:T ${needs("y")} .`,
  ],
  [
    "a shape that only the other file defines",
    "ex:S sh:targetClass ex:A ; sh:node ex:T .",
    `ex:T sh:targetClass ex:B ; ${needs("y")} .`,
  ],
  ["a shape that one file switches off", "ex:S sh:deactivated true .", `ex:S sh:targetClass ex:B ; ${needs("y")} .`],
  [
    "two severities",
    `ex:S sh:targetClass ex:A ; sh:severity sh:Warning ; sh:class ex:B .`,
    "ex:S sh:targetClass ex:B ; sh:class ex:A .",
  ],
  [
    "a shape that is a class",
    `ex:S sh:targetClass ex:A ; ${needs("x")} .`,
    `ex:S a rdfs:Class, sh:NodeShape ; ${needs("y")} .`,
  ],
  [
    "one label for two blank nodes",
    "ex:S sh:targetClass ex:A ; sh:property _:p . _:p sh:path ex:x ; sh:minCount 1 .",
    "ex:T sh:targetClass ex:B ; sh:property _:p . _:p sh:path ex:y ; sh:minCount 1 .",
  ],
  [
    "queries with one prefix for two namespaces",
    `@prefix p: <http://example.org/> . ${selects("S", "A")}`,
    `@prefix p: <http://example.org/other/> . ${selects("T", "B")}`,
  ],
])("keeps the verdicts with %s", async (_, a, b) => {
  const root = registerOf(a, b);
  const { turtle, diagnostics } = await mergeShapes({ root, name: "a" });
  const judges = await judgesIn({ root })("a");
  const graphs = await Promise.all(RECORDS.map(judges.graphOf));
  const countsBy = async (check) => (await Promise.all(graphs.map(check))).map(({ counts }) => counts);
  const apart = await countsBy(judges.byOwnShapes);
  expect(new Set(apart.map(({ violations }) => violations === 0))).toEqual(new Set([true, false]));
  expect(await countsBy(await judges.byShapes(turtle))).toEqual(apart);
  expect(diagnostics.filter(({ severity }) => severity !== "info")).toEqual([]);
});

it("writes a shape once that two files define alike, and shows what lies in what", async () => {
  const shape = `ex:S sh:targetClass ex:A ; ${needs("x")} ; ${needs("y")} .`;
  const root = registerOf(shape, shape);
  expect(await runCli(["-C", root, "shapes", "a", "-o", join(root, "a.ttl")])).toMatchObject({
    code: 0,
    stdout: "",
    stderr: "",
  });
  const property = (key) => `    sh:property [\n        sh:path ex:${key} ;\n        sh:minCount 1\n    ]`;
  expect(readText(root, "a.ttl").split("# From _sources/a/rules.shacl\n\n")[1]).toBe(
    `ex:S sh:targetClass ex:A ;\n${property("x")} ;\n${property("y")} .\n`,
  );
});

it("warns where one file's rule would reach the other's shapes", async () => {
  const rule = "sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate ex:y ; sh:object 1 ]";
  const root = registerOf(`ex:S sh:targetClass ex:A ; ${rule} .`, `ex:T sh:targetClass ex:A ; ${needs("y")} .`);
  expect((await mergeShapes({ root, name: "a" })).diagnostics).toMatchObject([
    { code: "shapes-merge-differs", severity: "warning", file: "_sources/a/rules.shacl", line: 3 },
  ]);
});

it("prints nothing where one file cannot be read", async () => {
  const { code, stdout, stderr } = await runCli(["-C", registerOf("", "ex:S sh:class"), "shapes", "a"]);
  expect([code, stdout, stderr]).toEqual([2, "", expect.stringContaining("_sources/b/rules.shacl:3")]);
});
