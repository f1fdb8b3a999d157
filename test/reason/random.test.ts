import { expect, it } from "vitest";
import { diffSchemas, sampleSchema } from "../../src/index.js";
import { oracle } from "../support/oracle.js";
import { RandomPairs } from "./random-pairs.js";

const FIRST = Number(process.env.BBLOCKS_RANDOM_SEED ?? 1);
const PAIRS = Number(process.env.BBLOCKS_RANDOM_PAIRS ?? 500);

const hasNames = (value) =>
  typeof value === "object" &&
  value !== null &&
  Object.entries(value).some(([, inner]) => !Array.isArray(value) || hasNames(inner));

/** Whether each name in a record is one that the root's own `properties` has, with nothing named below. */
const isPlainlyDeclared = (record, schema) =>
  !hasNames(record) ||
  (!Array.isArray(record) &&
    Object.entries(record).every(([name, inner]) => name in (schema.properties ?? {}) && !hasNames(inner)));

it("no record refutes a proof, and a second validator confirms each witness and sample", async () => {
  const tally = { same: 0, compatible: 0, additive: 0, breaking: 0, unknown: 0 };
  const wrong = [];
  for (let seed = FIRST; seed < FIRST + PAIRS; seed++) {
    const source = new RandomPairs(seed);
    const [before, after] = source.pair();
    const [wasValid, isValid] = [await oracle(before), await oracle(after)];
    const { verdict, witness, changes } = await diffSchemas(before, after);
    const complain = (what, record) => wrong.push(JSON.stringify({ seed, verdict, what, record, before, after }));
    tally[verdict]++;
    if (verdict === "additive" || verdict === "breaking") {
      if (!wasValid(witness) || isValid(witness)) complain("a false witness", witness);
      if (!changes.some((change) => change.refusesWitness)) complain("no cause", witness);
    }

    const [old, now] = [await sampleSchema(before, { count: 3, seed }), await sampleSchema(after, { count: 2, seed })];
    for (const record of old.records) if (!wasValid(record)) complain("an invalid sample", record);
    for (const record of (await sampleSchema(before, { invalid: true, seed })).records)
      if (wasValid(record)) complain("no fault", record);
    const isEmpty = old.diagnostics.some(({ code }) => code === "unsatisfiable");
    if (verdict === "breaking" && !isEmpty) continue;

    // Random records, and a walk among the valid ones.
    const pool = [...old.records, ...now.records, source.record()];
    for (let attempt = 0; attempt < 300; attempt++) {
      const record = attempt % 3 === 0 ? source.record() : source.near(source.random.pick(pool));
      const [was, is] = [wasValid(record), isValid(record)];
      if (was || is) pool.push(record);
      const isLoss =
        was && !is && (verdict === "compatible" || (verdict === "additive" && isPlainlyDeclared(record, before)));
      if (!(isLoss || (verdict === "same" && was !== is) || (isEmpty && was))) continue;
      complain("a false proof", record);
      break;
    }
  }
  expect(wrong).toEqual([]);
  expect(tally.unknown / PAIRS).toBeLessThan(0.02);
  for (const verdict of ["same", "compatible", "additive", "breaking"])
    expect(tally[verdict]).toBeGreaterThan(PAIRS / 100);
});
