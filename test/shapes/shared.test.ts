// Each sweep takes a part of the real blocks. SHAPES_ALL=1 takes all, and prints the figures of docs/shapes.md.
import { expect, it } from "vitest";
import { checkShapes, mergeShapes, sampleBlock, shapesFromSchema } from "../../src/index.js";
import { describeShared, sharedRegister, URL_MAP, verdictsOf } from "../support/shared.js";
import { everyNth, findingsOf, judgesIn, secondEngine } from "./support.js";

const REGISTERS = ["cdif-2026-03", "cdif-2026-08"];
const optionsOf = (name) => ({ root: sharedRegister(name), offline: true, urlMap: URL_MAP });
const tell = (...figures) => process.env.SHAPES_ALL && console.log(...figures);
const isRemoval = ({ valid, change }) => !valid && typeof change?.remove?.at(-1) === "string";
/** A record that binds a prefix anew speaks of other properties. */
const keepsMeaning = ({ change }) => change?.set?.[0] !== "@context";

describeShared("shapes on real registers", () => {
  it.each(REGISTERS)("the merged files of %s give the verdicts of their sources", async (register) => {
    const [options, verdicts] = [optionsOf(register), []];
    const judgesOf = judgesIn(options);
    for (const [name, cases] of everyNth(20, [...verdictsOf(register)])) {
      const [{ turtle, diagnostics }, judges] = [await mergeShapes({ ...options, name }), await judgesOf(name)];
      expect(diagnostics.filter(({ code }) => code === "shapes-merge-differs")).toEqual([]);
      const byMerged = await judges.byShapes(turtle);
      for (const { document, change } of cases.filter((it, at) => !it.change || at % 8 === 0)) {
        const graph = await judges.graphOf(document);
        if (!graph) continue;
        // A shape that two files define alike gives its results once.
        const levels = ({ counts }) => Object.values(counts).map((count) => count > 0);
        const apart = levels(await judges.byOwnShapes(graph));
        expect(levels(await byMerged(graph)), `${name} ${JSON.stringify(change)}`).toEqual(apart);
        verdicts.push(apart[0]);
      }
    }
    tell(register, "merged:", verdicts.length, "records");
    expect(new Set(verdicts)).toEqual(new Set([true, false]));
  });

  it.each(REGISTERS)("each witness in %s passes the schema and fails its file of shapes, once", async (register) => {
    const options = optionsOf(register);
    const name = process.env.SHAPES_ALL ? undefined : "cdifCore";
    const [found, judgesOf] = [
      findingsOf(await checkShapes({ ...options, name }), "shape-stricter"),
      judgesIn(options),
    ];
    expect(found.length).toBeGreaterThan(10);
    for (const { block, witness, file, message } of found) {
      const judges = await judgesOf(block);
      expect(judges.accepts(witness), message).toBe(true);
      const { reports } = await judges.byOwnShapes(await judges.graphOf(witness));
      const refusing = reports.filter(({ diagnostics }) => diagnostics.some(({ severity }) => severity === "error"));
      expect(
        refusing.map((it) => it.file),
        message,
      ).toContain(file);
    }
    const pairs = found.map((it) => [it.file, it.line, it.column, it.rule.file, it.rule.line].join());
    expect(new Set(pairs).size).toBe(pairs.length);
    tell(register, "witnesses:", found.length);
  });

  it.each(REGISTERS)("shapes from the schemas of %s refuse nothing valid, and most removals", async (register) => {
    const [options, caught] = [optionsOf(register), []];
    const judgesOf = judgesIn(options);
    for (const [name, cases] of everyNth(15, [...verdictsOf(register)])) {
      const [{ turtle }, judges] = [await shapesFromSchema({ ...options, name }), await judgesOf(name)];
      const [ours, theirs] = [await judges.byShapes(turtle), secondEngine(turtle)];
      const passes = async (record) => {
        const graph = await judges.graphOf(record);
        return graph && [(await ours(graph)).counts.violations === 0, await theirs(graph)];
      };
      const { records: samples } = await sampleBlock(name, { ...options, count: 3, seed: 1 });
      const valid = everyNth(
        4,
        cases.filter((it) => it.valid && keepsMeaning(it)),
      ).map(({ document }) => document);
      for (const record of [...valid, ...samples])
        expect((await passes(record)) ?? [], `${name} ${JSON.stringify(record)}`).not.toContain(false);
      for (const { document } of cases.filter(isRemoval)) caught.push(await passes(document));
    }
    const counts = [0, 1].map((engine) => caught.filter((it) => it?.[engine] === false).length);
    tell(register, "removals:", caught.length, "caught by each engine:", counts);
    expect(counts[0] / caught.length).toBeGreaterThanOrEqual(0.8);
  });
});
