import { existsSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, it } from "vitest";
import { postprocess } from "../../src/index.js";
import { readJson, readText, snapshot } from "../support/folders.js";
import { describeShared, SHARED, WEB_REGISTERS } from "../support/shared.js";
import { againstPipeline, differing } from "./support.js";

const each = (names, spell) => names.split(" ").map(spell);
const ROUNDED = "rdflib writes 7 digits of a double, and the comparison rounds those again";

/** Every difference, by its cause. With the first three, the pipeline had other inputs than we have. */
const DIFFERENCES = {
  "the main register has since dropped a block that the schema refers to": {
    verdicts: [
      "vectorObservation example_1_1",
      "vectorObservationFeature example_1_1",
      "vectorObservationFeature example_2_1",
    ].map((it) => `ogc.bbr.examples.observation.${it}`),
    graphs: ["/example_1_1", "Feature/example_1_1", "Feature/example_2_1", "Feature/example_3_1"].map(
      (it) => `bbr/examples/observation/vectorObservation${it}.ttl`,
    ),
  },
  "the example is a Turtle file on the web, which has changed since": {
    verdicts: each("4 6 14 29 38", (it) => `ogc.model.cross-domain.sosa-spec-examples example_${it}_1`),
    graphs: each("3 4 6 7 21 25 29 33 34 39", (it) => `model/cross-domain/sosa-spec-examples/example_${it}_1.ttl`),
  },
  "the example names a context on the web, whose copy is older and lacks directed_references": {
    graphs: each(
      "cube cube-with-protrusion cube-with-void four-unit-parcel polyhedron tetrahedron",
      (it) => `geo/topo/features/topo-feature-multi-collection/${it}.ttl`,
    ),
  },
  "the pipeline of 2025 let @vocab win over a term that only an inherited property uses": {
    graphs: ["api/processes/v1/schemas/inputDescription/example_1_1.ttl"],
  },
  [ROUNDED]: {
    graphs: [
      ...each(
        "Collection/example_1_1 Collection/feature-fail Feature/example_1_1 Feature/feature-fail",
        (it) => `bbr/examples/linkeddata/forestStand${it}.ttl`,
      ),
      "geo/topo/features/topo-polyhedron/example_1_1.ttl",
    ],
  },
};
const pinned = (kind) =>
  Object.values(DIFFERENCES)
    .flatMap((it) => it[kind] ?? [])
    .sort();

describeShared("nine OGC registers, against what the pipeline published", () => {
  const runs = {};
  const all = (kind) => Object.values(runs).flatMap(({ rows }) => rows[kind]);
  beforeAll(async () => {
    for (const address of WEB_REGISTERS) {
      const run = await againstPipeline(join(SHARED, "web", address), `https://${address}/`);
      runs[address.split("/")[1]] = { ...run, address, rows: run.compare() };
    }
  });

  it.each([
    ["verdicts", 208, 216],
    ["graphs", 172, 198],
    ["transforms", 3, 3],
  ])("%s: %i of %i are equal, and each other has its cause", (kind, equal, total) => {
    expect(differing(all(kind))).toEqual(pinned(kind));
    expect([all(kind).length - pinned(kind).length, all(kind).length]).toEqual([equal, total]);
  });

  it.each(["ogcapi-sosa", "bblocks-ogcapi-records"])("%s is equal in full", (name) => {
    expect(differing(Object.values(runs[name].rows).flat())).toEqual([]);
  });

  it("entries have the pipeline's dependencies, and annotated schemas no bblocks:// address", () => {
    const dependencies = (root) =>
      Object.fromEntries(
        readJson(root, "build/register.json").bblocks.map(({ itemIdentifier, dependsOn = [] }) => [
          itemIdentifier,
          dependsOn.map((it) => it.replace("bblocks://", "")).sort(),
        ]),
      );
    for (const { root, address } of Object.values(runs)) {
      expect(dependencies(root)).toEqual(dependencies(join(SHARED, "web", address)));
      const folder = join(root, "build/annotated");
      const files = existsSync(folder) ? Object.entries(snapshot(folder)) : [];
      expect(files.filter(([, text]) => text.includes("bblocks://")).map(([name]) => name)).toEqual([]);
    }
  });

  it("every context, graph and json-full document has the pipeline's name", () => {
    const { root, address } = runs["bblocks-ogcapi-records"];
    const theirs = readdirSync(join(SHARED, "web", address, "build"), { recursive: true });
    const wanted = theirs.filter((name) => /\.(jsonld|ttl)$|(schema|index)\.(json|yaml)$/.test(name));
    expect(wanted.length).toBeGreaterThan(40);
    expect(wanted.filter((name) => !existsSync(join(root, "build", name)))).toEqual([]);
  });

  it("a second run changes no file", async () => {
    const { root, options } = runs["bblocks-examples"];
    const before = snapshot(root);
    expect(await postprocess(options)).toMatchObject({ written: [], removed: [] });
    expect(snapshot(root)).toEqual(before);
  });

  it("the graphs that differ by rounding are equal once ours have 7 digits too", () => {
    const { graphs } = DIFFERENCES[ROUNDED];
    for (const { root, compare } of [runs["bblocks-examples"], runs["topo-feature"]]) {
      for (const path of graphs.map((name) => join(root, "build/tests", name)).filter(existsSync)) {
        const doubles = /"(-?\d+\.\d+)"\^\^xsd:double|(?<=[\s(])(-?\d\.\d+E-?\d+)/g;
        writeFileSync(
          path,
          readText(path).replace(doubles, (_, typed, bare) => Number(typed ?? bare).toExponential(6)),
        );
      }
      expect(differing(compare().graphs).filter((name) => graphs.includes(name))).toEqual([]);
    }
  });
});

/** Those that docs/from-pipeline.md lists. */
const PROBE_DIFFERENCES = {
  "the pipeline's `extends` is broken": ["t.ext ok.json", "t.extpath good.json"],
  "rules.shacl counts beside shapes.shacl": ["t.both a.ttl"],
  "YAML examples meet the shapes": ["t.yml a.yaml"],
  "a document with @graph is checked whole": ["t.graph a.json", "t.graph2 a.json", "t.j_named a.json"],
  "a syntax error satisfies no must-fail test": ["t.syntaxfail a-fail.ttl"],
  "an example without triples does not fail": ["t.empty a.json", "t.j_space a.json"],
  "an IRI that Turtle cannot hold is percent-encoded": ["t.j_badiri a.json", "j_badiri/a.ttl"],
  // The pipeline fails these too, but with no error in its report, which the comparison reads as a pass.
  "a query that SHACL forbids is an error": ["t.q_minus a.ttl", "t.q_values a.ttl"],
};

describeShared("the pipeline's probes", () => {
  const folder = join(SHARED, "pipeline-probes");
  const [rows, contexts] = [[], []];
  beforeAll(async () => {
    for (const name of readdirSync(folder)) {
      const { root, compare } = await againstPipeline(join(folder, name));
      rows.push(...Object.values(compare()).flat());
      for (const file of readdirSync(join(folder, name, "build"), { recursive: true }))
        if (file.endsWith("context.jsonld"))
          contexts.push([root, join(folder, name)].map((it) => join(it, "build", file)));
    }
  });

  it("agree, but for the listed differences", () => {
    expect(rows).toHaveLength(74);
    expect(differing(rows)).toEqual(Object.values(PROBE_DIFFERENCES).flat().sort());
  });

  it("have the pipeline's assembled contexts", () => {
    expect(contexts.length).toBeGreaterThan(20);
    for (const [ours, theirs] of contexts) expect.soft(readJson(ours), theirs).toEqual(readJson(theirs));
  });
});
