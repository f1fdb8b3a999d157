import { describe, expect, it } from "vitest";
import { diff } from "../../src/index.js";
import { PREFIXES } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { blockOf, edited, messagesOf, validity } from "./support.js";

const SCHEMA = `type: object
required: ["@type"]
properties:
  "@type": {const: "ex:Person"}
  "ex:name": {type: string}
  "ex:age": {type: integer}
  "ex:knows": {$ref: "#"}
`;
const BLOCK = { "person/schema.yaml": SCHEMA, "person/context.jsonld": { "@context": { ex: "http://example.org/" } } };

const person = (body) => `ex:S a sh:NodeShape ; sh:targetClass ex:Person ; ${body} .`;
const name = (body) => person(`sh:property [ sh:path ex:name ; ${body} ]`);
const age = (body) => person(`sh:property [ sh:path ex:age ; ${body} ]`);
const query = (where) => person(`sh:sparql [ sh:select """SELECT $this WHERE {\n${where}\n}""" ]`);
const knowing = (body) =>
  person(`sh:property [ sh:path ex:knows ; sh:node ex:S ], [ sh:path ex:name ; sh:minLength ${body} ]`);
const sidesOf = (before, after, more = {}) =>
  edited({ ...BLOCK, ...more, "person/rules.shacl": PREFIXES + before }, { "person/rules.shacl": PREFIXES + after });

describe("shapes that say the same", () => {
  it.each([
    [
      "layout and wording",
      name('sh:minCount 1 ; sh:message "a"'),
      `# A note.\n${name('sh:message "b" ;\n sh:minCount  1')}`,
    ],
    ["order", name('sh:in ("a" "b") ; sh:maxCount 1'), name('sh:maxCount 1 ; sh:in ("b" "a")')],
    [
      "a name for a part",
      name("sh:minCount 1"),
      `${person("sh:property ex:P")} ex:P sh:path ex:name ; sh:minCount 1 .`,
    ],
    ["another name for a recursive shape", knowing(2), knowing(2).replaceAll("ex:S", "ex:T")],
    [
      "sh:node for sh:property",
      name("sh:minCount 1"),
      person("sh:node [ sh:property [ sh:path ex:name ; sh:minCount 1 ] ]"),
    ],
    ["a rule that says nothing", name("sh:maxCount 1"), name("sh:maxCount 1 ; sh:minCount 0")],
    [
      "a query's layout, prefixes and variables",
      query("$this ex:age ?age . FILTER (?age > 9)"),
      query("# Too old.\n?this <http://example.org/age> ?n\nfilter(?n>9)"),
    ],
  ])("%s", async (_, before, after) => {
    const { blocks, passed } = await diff(...sidesOf(before, after), { strict: true });
    expect([passed, blocks[0].aspects.shapes, blocks[0].changes]).toEqual([true, { verdict: "same" }, []]);
  });
});

describe("a rule that is looser one way and stricter the other", () => {
  it.each([
    [
      name("sh:maxCount 1"),
      name("sh:maxCount 1 ; sh:minCount 1"),
      "`ex:name` of a `ex:Person` must now have at least 1 value",
    ],
    [name("sh:minLength 3"), name("sh:minLength 5"), "must now have at least 5 characters, and had to have at least 3"],
    [age("sh:maxInclusive 99"), age("sh:maxInclusive 98"), "must now be at most `98`, and had to be at most `99`"],
    [age("sh:minInclusive 0"), age("sh:minExclusive 0"), "must now be more than `0`"],
    [name('sh:in ("a" "b")'), name('sh:in ("a")'), 'may no longer be `"b"`'],
    [name('sh:pattern "^[a-z0-9]+$"'), name('sh:pattern "^[a-z]+$"'), "must now match `^[a-z]+$`"],
    [name("sh:minCount 1 ; sh:severity sh:Warning"), name("sh:minCount 1"), "is now a violation, and was a warning"],
    [name("sh:minCount 1 ; sh:deactivated true"), name("sh:minCount 1"), "must now have at least 1 value"],
    [
      name("sh:or ([sh:minLength 4] [sh:maxLength 1])"),
      name("sh:or ([sh:minLength 4])"),
      "may no longer have at most 1",
    ],
    [name("sh:not [sh:minLength 9]"), name("sh:not [sh:minLength 8]"), "within `sh:not`"],
    [knowing(2), knowing(3), "must now have at least 3 characters"],
    [
      person("sh:closed false"),
      person("sh:closed true ; sh:ignoredProperties (ex:name)"),
      "must now have only `ex:name`",
    ],
    [
      name("sh:minCount 1").replace("Class ex:Person", "Node ex:me"),
      name("sh:minCount 1 ] ; sh:targetNode ex:me ; ex:x ["),
      "now applies to a `ex:Person`",
    ],
  ])("%s to %s", async (loose, strict, words) => {
    const passing = (shapes) => shapes.replace("sh:targetNode ex:me", "sh:targetSubjectsOf ex:unused");
    const sides = sidesOf(passing(loose), passing(strict));
    const { blocks, passed } = await diff(...sides);
    const { verdict, witness } = blocks[0].aspects.shapes;
    expect([passed, blocks[0].verdict, verdict]).toEqual([false, "same", "breaking"]);
    expect(messagesOf(blocks[0]).join("\n")).toContain(words);
    expect([await validity(sides[0], "person", [witness]), await validity(sides[1], "person", [witness])]).toEqual([
      [true],
      [false],
    ]);
    const back = await diff(sides[1], sides[0], { strict: true });
    expect([back.passed, back.blocks[0].aspects.shapes]).toEqual([true, { verdict: "compatible" }]);
  });
});

describe("bblocks diff", () => {
  it("calls a stricter warning compatible, since it refuses no record", async () => {
    const sides = sidesOf(
      name("sh:minLength 1 ; sh:severity sh:Warning"),
      name("sh:minLength 9 ; sh:severity sh:Warning"),
    );
    expect((await diff(...sides)).blocks[0]).toMatchObject({
      aspects: { shapes: { verdict: "compatible" } },
      changes: [{ effect: "unchecked" }],
    });
  });

  it("shows the changed lines of a query for which it has no witness", async () => {
    const sides = sidesOf(query("$this ex:age ?n .\nFILTER (?n > 9)"), query("$this ex:age ?n .\nFILTER (?n > 10)"));
    const { code, stdout } = await runCli(["diff", ...sides]);
    expect([code, stdout]).toEqual([
      0,
      expect.stringMatching(/- FILTER \(\?n > 9\)\n +\+ FILTER \(\?n > 10\)[\s\S]*1 block: 1 unknown/),
    ]);
    expect((await diff(...sides, { strict: true })).passed).toBe(false);
  });

  it("takes an example that a changed query refuses as the witness", async () => {
    const example = { "person/examplePerson.json": { "@type": "ex:Person", "ex:name": "Ada", "ex:age": 40 } };
    const result = await diff(
      ...sidesOf(query("$this ex:age ?n FILTER (?n > 90)"), query("$this ex:age ?n FILTER (?n > 30)"), example),
    );
    expect(result.blocks[0]).toMatchObject({
      aspects: { shapes: { verdict: "breaking" } },
      failingExamples: [{ example: "examplePerson.json" }],
    });
    expect(result.causes).toMatchObject([{ breaks: true, witness: { "@type": "ex:Person", "ex:age": 40 } }]);
  });

  it("reaches the blocks that inherit the shapes, each with a witness of its own", async () => {
    const team = {
      "team/schema.yaml":
        "type: object\nproperties:\n  ex:lead: {$ref: ../person/schema.yaml}\nadditionalProperties: false\n",
    };
    const sides = sidesOf(name("sh:minLength 3"), name("sh:minLength 4"), team);
    const result = await diff(...sides);
    const { witness } = blockOf(result, "team").aspects.shapes;
    expect([await validity(sides[0], "team", [witness]), await validity(sides[1], "team", [witness])]).toEqual([
      [true],
      [false],
    ]);
    expect(result.causes).toMatchObject([
      { blocks: ["person", "team"], shownBy: "person", new: { file: "_sources/person/rules.shacl", line: 3 } },
    ]);
  });

  it("does not take shapes that no longer parse for looser ones", async () => {
    const { blocks, passed } = await diff(...sidesOf(name("sh:minCount 1"), "ex:S sh:targetClass ["));
    expect([passed, blocks[0].aspects.shapes.verdict, blocks[0].changes[0].kind]).toEqual([false, "unknown", "source"]);
  });

  it("warns of a misspelt keyword that has made a shape looser", async () => {
    const { diagnostics } = await diff(...sidesOf(name("sh:minCount 1"), name("sh:minCont 1")));
    expect(diagnostics).toMatchObject([{ message: expect.stringMatching(/^on the new side: .*sh:minCont/) }]);
  });

  it("proves nothing past a changed rule that infers triples", async () => {
    const inferring = (text) =>
      name(
        `sh:minLength 3 ] ; sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate ex:name ; sh:object "${text}"`,
      );
    expect((await diff(...sidesOf(inferring("long"), inferring("x")))).blocks[0].aspects.shapes.verdict).toMatch(
      /breaking|unknown/,
    );
    expect((await diff(...sidesOf(inferring("long"), inferring("longer")))).blocks[0].aspects.shapes.verdict).toBe(
      "unknown",
    );
  });
});

it("tells a prefix that has moved as one change, beside a rule that has changed too", async () => {
  const shapes = (prefix, least) =>
    `@prefix v: <http://${prefix}.example/> .\n${person(
      `sh:property [ sh:path v:a ; sh:minLength 1 ; sh:maxCount 1 ], [ sh:path v:b ; sh:datatype v:T ],
        [ sh:path ex:age ; sh:minInclusive ${least} ] ;
       sh:sparql [ sh:select "SELECT $this { $this <http://${prefix}.example/c> 1 ; v:d 2 }" ]`,
    )}`;
  const { blocks } = await diff(...sidesOf(shapes("old", 1), shapes("new", 0)));
  expect(blocks[0].changes.filter(({ kind }) => kind === "shapes")).toMatchObject([
    { message: "the prefix `v` now means `http://new.example/`, and meant `http://old.example/`", effect: "stricter" },
    { message: expect.stringContaining("`ex:age` of a `ex:Person` must now be at least `0`"), effect: "looser" },
  ]);
});

it("finds a witness under a property that only a target's query names", async () => {
  const shapes = (least) => `ex:S sh:target [ sh:select "SELECT ?this { ?this a ex:Person . ?s ex:boss ?this }" ] ;
    sh:property [ sh:path ex:name ; sh:minLength ${least} ] .`;
  const sides = sidesOf(shapes(3), shapes(5));
  const { verdict, witness } = (await diff(...sides)).blocks[0].aspects.shapes;
  expect(verdict).toBe("breaking");
  expect([await validity(sides[0], "person", [witness]), await validity(sides[1], "person", [witness])]).toEqual([
    [true],
    [false],
  ]);
});
