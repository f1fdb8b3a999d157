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

  it.each(REGISTERS)("shapes from the schemas of %s refuse nothing valid, in both engines", async (register) => {
    const options = optionsOf(register);
    const judgesOf = judgesIn(options);
    let count = 0;
    for (const [name, cases] of everyNth(25, [...verdictsOf(register)])) {
      const [{ turtle }, judges] = [await shapesFromSchema({ ...options, name }), await judgesOf(name)];
      const [ours, theirs] = [await judges.byShapes(turtle), secondEngine(turtle)];
      const { records: samples } = await sampleBlock(name, { ...options, count: 3, seed: 1 });
      const valid = cases.filter((it) => it.valid && keepsMeaning(it)).map(({ document }) => document);
      for (const record of [...everyNth(8, valid), ...samples]) {
        const graph = await judges.graphOf(record);
        if (!graph) continue;
        const verdicts = [(await ours(graph)).counts.violations, await theirs(graph)];
        expect(verdicts, `${name} ${JSON.stringify(record)}`).toEqual([0, true]);
        count++;
      }
    }
    tell(register, "valid records:", count);
    expect(count).toBeGreaterThan(10);
  });

  it.each(everyNth(2, REGISTERS))(
    "shapes from the schemas of %s catch four in five of the invalid removals",
    async (register) => {
      const [options, caught] = [optionsOf(register), []];
      const judgesOf = judgesIn(options);
      for (const [name, cases] of verdictsOf(register)) {
        if (!cases.some(isRemoval)) continue;
        const [{ turtle }, judges] = [await shapesFromSchema({ ...options, name }), await judgesOf(name)];
        const ours = await judges.byShapes(turtle);
        for (const { document } of cases.filter(isRemoval))
          caught.push((await ours(await judges.graphOf(document))).counts.violations > 0);
      }
      const count = caught.filter(Boolean).length;
      tell(register, "removals:", count, "of", caught.length);
      expect(count / caught.length).toBeGreaterThanOrEqual(0.8);
    },
  );
});
