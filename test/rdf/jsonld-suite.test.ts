import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import jsonld from "jsonld";
import { Parser, Writer } from "n3";
import { beforeAll, expect, it } from "vitest";
import { upliftRecords } from "../../src/index.js";
import { stringifyJson } from "../../src/json/stringify.js";
import { frameGraph } from "../../src/rdf/frame/frame-graph.js";
import { ContextFault } from "../../src/rdf/jsonld/active-context.js";
import { datasetOf, graphOf } from "../../src/rdf/transform/graph-of.js";
import { documentOf } from "../support/checks.js";
import { makeRegister } from "../support/folders.js";
import { describeShared, SHARED } from "../support/shared.js";

/** The tests of JSON-LD 1.1 that need no processor option but these. */
function suiteAt(name, manifest, options) {
  const folder = join(SHARED, "json-ld-test-suite", name);
  const text = (path) => readFileSync(join(folder, path), "utf8");
  const { baseIri, sequence } = JSON.parse(text(manifest));
  const applies = ({ specVersion, ...others } = {}) =>
    specVersion !== "json-ld-1.0" && Object.keys(others).every((it) => options.includes(it));
  const tests = sequence.filter(({ option }) => applies(option)).map((it) => ({ ...it, id: it["@id"].slice(2) }));
  return { folder, text, baseIri, tests };
}

const idsIn = (reasons) =>
  Object.values(reasons)
    .flatMap((ids) => ids.split(" "))
    .sort();
const idsOf = (rows) => rows.map(({ id }) => id).sort();

const DOUBLES = { "as in rdflib, 1.0 is a double and no integer": "rt01 tn02" };
const KEPT = {
  "an IRI with < and > is percent-encoded and not dropped, so that shapes see it": "li12",
  "as in rdflib, a list closes up around a dropped item, so that it stays a list": "li14",
};
/** The OGC pipeline assembles the same context. */
const LOST_IN_ASSEMBLY = {
  "a scoped null context": "c014 c018 pr19",
  "a term defined as {}": "c035",
  "one term with two meanings under nested @nest terms": "c038",
  "a default @language": "di02 e018 e022 e035 e041",
  "a @base or @vocab that is relative to an earlier one": "e091 e111 e112",
};

/** The same text for the same dataset, whatever its blank nodes are called. */
function canonical(nquads) {
  const lines = new Writer({ format: "N-Quads" }).quadsToString(new Parser({ format: "N-Quads" }).parse(nquads));
  const options = { inputFormat: "application/n-quads", canonizeOptions: { maxWorkFactor: 4 } };
  return jsonld.canonize([...new Set(lines.split("\n"))].join("\n"), options);
}

/** @param inBlock whether each document's context is moved into a block, where it can be */
async function runToRdf(inBlock) {
  const { folder, text, baseIri, tests } = suiteAt("api", "toRdf-manifest.jsonld", ["base", "useJCS"]);
  const root = makeRegister({ "a/schema.yaml": { type: "object" } });
  const rows = [];
  for (const { id, input, expect: output, expectErrorCode, option } of tests) {
    let file = join(folder, input);
    if (inBlock) {
      const { "@context": context, ...record } = JSON.parse(text(input));
      const isWhole = [context].flat().every((it) => it && typeof it === "object");
      if (!isWhole || /"@(import|context)":"/.test(JSON.stringify(context))) continue;
      file = join(root, "record.json");
      writeFileSync(file, JSON.stringify(record));
      writeFileSync(join(root, "_sources/a/context.jsonld"), JSON.stringify({ "@context": context }));
    }
    const result = await upliftRecords({
      ...{ root, offline: true, urlMap: { [baseIri]: folder } },
      ...{ files: [file], profile: "a", format: "nquads", baseUri: option?.base ?? baseIri + input },
    });
    const said = result.diagnostics.filter(({ code, severity }) => code !== "no-context" && severity !== "info");
    const isRefused = result.failed > 0 || result.isIncomplete;
    const isValid = expectErrorCode === undefined;
    const isRight =
      isValid && !isRefused && (!output || (await canonical(result.text)) === (await canonical(text(output))));
    const isCalledInvalid = isRefused || said.some(({ message }) => message.includes("processors refuse"));
    rows.push({ id, isValid, isRight, isCalledInvalid, said });
  }
  return rows;
}

describeShared("the W3C suite from JSON-LD to RDF", () => {
  const runs = {};
  beforeAll(async () => {
    runs.document = await runToRdf(false);
    runs.block = await runToRdf(true);
  }, 120_000);

  it.each([
    ["document", 350, KEPT, DOUBLES],
    // Moving a context rewrites the document, and 1.0 with it.
    ["block", 292, { ...KEPT, ...LOST_IN_ASSEMBLY }, {}],
  ])(
    "with the context in the %s, %i valid documents give their graph, but for those named",
    (where, total, warned, silent) => {
      const valid = runs[where].filter(({ isValid }) => isValid);
      const wrong = valid.filter(({ isRight }) => !isRight);
      expect(valid).toHaveLength(total);
      expect(idsOf(wrong.filter(({ said }) => said.length > 0))).toEqual(idsIn(warned));
      expect(idsOf(wrong.filter(({ said }) => said.length === 0))).toEqual(idsIn(silent));
    },
  );

  it.each([
    ["document", 93, ""],
    // Assembly loses a "@protected" for the whole context, and the warning says that instead.
    ["block", 71, "pr03 pr04 pr05 pr09 pr12 pr17 pr18 pr20 pr21"],
  ])("with the context in the %s, the %i invalid documents are called so, and no others", (where, total, but) => {
    expect(runs[where].filter(({ isValid }) => !isValid)).toHaveLength(total);
    const miscalled = runs[where].filter(({ isValid, isCalledInvalid }) => isValid === isCalledInvalid);
    expect(idsOf(miscalled).join(" ")).toBe(but);
    for (const { said } of miscalled) expect(said[0].message).toContain('"@protected"');
  });

  it("each warning has a line", () => {
    const unplaced = ({ severity, line }) => severity === "warning" && line === undefined;
    expect(idsOf([...runs.document, ...runs.block].filter(({ said }) => said.some(unplaced)))).toEqual([]);
  });
});

const FRAMED_OTHERWISE = {
  "a frame works on triples, where the number 1 and the number 1 typed as xsd:integer are one literal": "p020",
};

/** Neither the order of keys and values, outside a `@list`, nor the labels of blank nodes are fixed. */
function normal(value, key?) {
  if (typeof value === "string") return value.replace(/^_:.*/, "_:");
  if (value === null || typeof value !== "object") return value;
  if (Array.isArray(value)) {
    const items = value.map((it) => JSON.stringify(normal(it)));
    return (key === "@list" ? items : items.sort()).map((it) => JSON.parse(it));
  }
  const keys = Object.keys(value).filter((it) => it !== "@context");
  return Object.fromEntries(keys.sort().map((it) => [it, normal(value[it], it)]));
}

describeShared("the W3C framing suite", () => {
  it("has 70 frames that give their document or are refused, but for those named", async () => {
    const { text, tests } = suiteAt("framing", "frame-manifest.jsonld", []);
    const [host, base, differing] = [{ loader: {} }, "file:///", []];
    for (const { id, input, frame, expect: output } of tests) {
      const graph = await graphOf({ document: documentOf(text(input)), base }, { contexts: [] }, host, []);
      const framed = await frameGraph(datasetOf(graph), documentOf(text(frame)), host.loader, [], base).then(
        (value) => normal(JSON.parse(stringifyJson(value))),
        (thrown) => (thrown instanceof ContextFault ? undefined : Promise.reject(thrown)),
      );
      if (JSON.stringify(framed) !== JSON.stringify(output && normal(JSON.parse(text(output))))) differing.push(id);
    }
    expect([tests.length, differing]).toEqual([70, idsIn(FRAMED_OTHERWISE)]);
  });
});
