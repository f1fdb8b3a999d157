import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { postprocess } from "../../src/index.js";
import { PREFIXES, told } from "../support/checks.js";
import { runCli } from "../support/cli.js";
import { makeRegister, readJson, readText } from "../support/folders.js";
import { EX, triplesOf } from "./support.js";

const registerWith = (transforms, more = {}, config = "") =>
  makeRegister(
    {
      "a/schema.yaml": {},
      "a/context.jsonld": { "@context": { id: "@id", n: `${EX}n` } },
      "a/examples.yaml": [{ snippets: [{ language: "json", code: `{"id": "${EX}x", "n": 1}` }] }],
      "a/transforms.yaml": { transforms },
      ...more,
    },
    config,
  );

/** The outputs of the transform "t", and what the json-full document says of them. */
async function run(transform, more = {}) {
  const root = registerWith([{ id: "t", ...transform }], more);
  const { written, diagnostics, results } = await postprocess({ root });
  expect(results.every(({ passed }) => passed)).toBe(true);
  const names = written.filter((name) => name.includes("/transforms/")).sort();
  const { snippets } = readJson(root, "build/generateddocs/json-full/a/index.json").examples[0];
  return {
    names: names.map((name) => name.replace(/.*\//, "")),
    texts: names.map((name) => readText(root, name)),
    outcomes: snippets.flatMap(({ transformResults }) => transformResults?.t ?? []),
    diagnostics,
  };
}

const RULE = `${PREFIXES} [] sh:targetSubjectsOf ex:n ;
  sh:rule [ a sh:TripleRule ; sh:subject sh:this ; sh:predicate ex:m ; sh:object [ sh:path ex:n ] ] .`;

describe("a transform", () => {
  it.each([
    ["sparql-construct", `CONSTRUCT { ?s <${EX}m> ?o } WHERE { ?s ?p ?o }`, 3, ["ex:x ex:m 1"]],
    ["sparql-update", `DELETE { ?s ?p ?o } INSERT { ?s ?p 2 } WHERE { ?s ?p ?o }`, 3, ["ex:x ex:n 2"]],
    ["shacl-af-rule", RULE, 3, ["ex:x ex:m 1", "ex:x ex:n 1"]],
    [
      "semantic-uplift",
      { transform: ".m = .n + 1", types: { $: "Thing" }, context: { $: { "@vocab": EX, id: "@id" } } },
      1,
      ["ex:x ex:m 2", "ex:x ex:n 1", "ex:x type ex:Thing"],
    ],
  ])("of type %s gives Turtle", async (type, code, snippet, triples) => {
    const { names, texts, diagnostics } = await run({ type, code });
    expect([names, texts.map(triplesOf), diagnostics]).toEqual([[`example_1_${snippet}.t.ttl`], [triples], []]);
  });

  it("of type jq gives JSON, or plain text, from code or a file", async () => {
    expect(
      (await run({ type: "jq", ref: "t.jq" }, { "a/t.jq": "{m: (.n + 1)}" })).texts.map((it) => JSON.parse(it)),
    ).toEqual([{ m: 2 }]);
    const csv = await run({ type: "jq", code: "[.n, 2] | @csv", outputs: { mediaTypes: ["text/csv"] } });
    expect([csv.names, csv.texts]).toEqual([["example_1_1.t.csv"], ["1,2"]]);
  });

  it("of type jsonld-frame frames the JSON-LD and the Turtle alike", async () => {
    const context = { "@vocab": EX, "@base": EX };
    const { names, texts } = await run({ type: "jsonld-frame", code: { "@context": context, n: {} } });
    expect(names).toEqual(["example_1_2.t.jsonld", "example_1_3.t.jsonld"]);
    for (const text of texts) expect(JSON.parse(text)).toEqual({ "@context": context, "@id": "x", n: 1 });
  });

  it.each([
    ["jq", ".n |", /jq: /],
    ["sparql-construct", "CONSTRUCT {", /cannot be/],
    ["jsonld-frame", '{"@embed": 1}', /"@embed" should be/],
  ])("of type %s that fails on %s is a warning at its place", async (type, code, message) => {
    const { names, outcomes, diagnostics } = await run({ type, code });
    expect([names, outcomes[0].success]).toEqual([[], false]);
    expect(diagnostics[0]).toMatchObject({
      code: "step-failed",
      severity: "warning",
      file: "_sources/a/transforms.yaml",
      line: 6,
      message: expect.stringMatching(message),
    });
  });

  it.each([
    ["jq", "{m: 1}", true],
    ["jq", '{m: "one"}', false],
    ["jq", "{m: 7}", false],
    ["sparql-construct", `CONSTRUCT { ?s <${EX}m> 1 } WHERE { ?s ?p ?o }`, true],
    ["sparql-construct", `CONSTRUCT { ?s <${EX}m> 7 } WHERE { ?s ?p ?o }`, false],
  ])("of type %s with %s passes as its profile: %s", async (type, code, result) => {
    const { outcomes, diagnostics } = await run(
      { type, code, outputs: { profiles: ["bblocks://test.b"] } },
      {
        "b/schema.yaml": { properties: { m: { type: "integer" } } },
        "b/context.jsonld": { "@context": { m: `${EX}m` } },
        "b/shapes.shacl": `${PREFIXES} [] sh:targetSubjectsOf ex:m ; sh:property [ sh:path ex:m ; sh:maxInclusive 5 ] .`,
      },
    );
    expect(outcomes).toMatchObject([{ success: true, profilesValidation: { "test.b": { result } } }]);
    expect(diagnostics.some(({ code }) => code === "transform-invalid")).toBe(!result);
  });

  it("whose profile is unknown does not pass, and fails the command only with --strict", async () => {
    const root = registerWith([{ id: "t", type: "jq", code: ".", outputs: { profiles: ["test.gone"] } }]);
    const [plain, strict] = [
      await runCli(["-C", root, "postprocess"]),
      await runCli(["-C", root, "postprocess", "--strict"]),
    ];
    expect([plain.code, strict.code]).toEqual([0, 1]);
    expect(plain.stderr).toMatch(/transform-invalid.*no block of this register or its imports is "test.gone"/);
  });
});

it("scripts and plugins are listed, reported once each, and never run", async () => {
  const root = registerWith(
    [
      { id: "py", type: "python", code: "open('ran', 'w')" },
      { id: "js", type: "node", code: "require('fs').writeFileSync('ran', '')" },
      { id: "xsl", type: "xslt", code: "<xsl:stylesheet/>" },
    ],
    {},
    "plugins:\n  transforms: [{pip: one, modules: [one]}]\n  validators: [{pip: two, modules: [two]}]\n",
  );
  const { code, stderr } = await runCli(["postprocess"], { cwd: root });
  expect([code, stderr.match(/ not-run: /g).length, existsSync(join(root, "ran"))]).toEqual([0, 5, false]);
  expect(readJson(root, "build/register.json")).toMatchObject({
    transformPlugins: [{ pip: "one" }],
    validatorPlugins: [{ pip: "two" }],
    bblocks: [{ transforms: [{ id: "py" }, { id: "js" }, { id: "xsl" }] }],
  });
});

it.each([
  [[{ type: "jq", code: "." }], "invalid-step"],
  [[{ id: "t", type: "jq" }], "invalid-step"],
  [[{ id: "t", type: "jq", ref: "gone.jq" }], "file-missing"],
  [[{ id: "t", type: "jq", ref: "../../../outside.jq" }], "outside-register"],
])("%j stops the run before it writes", async (transforms, code) => {
  const root = registerWith(transforms);
  const { diagnostics } = await postprocess({ root }).catch((thrown) => thrown);
  expect(told(diagnostics)).toEqual([expect.stringContaining(`error ${code} _sources/a/transforms.yaml:`)]);
  expect(existsSync(join(root, "build"))).toBe(false);
});
