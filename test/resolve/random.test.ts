import { join } from "node:path";
import fc from "fast-check";
import { expect, it } from "vitest";
import { resolveSchema } from "../../src/index.js";
import { temporaryFolder, writeTree } from "../support/folders.js";
import { oracle, oracleOfFiles, SHAPES } from "../support/oracle.js";
import { document, schemaFiles } from "./random-schemas.js";

const seed = Number(process.env.SEED ?? 2026);
const numRuns = Number(process.env.RUNS ?? 80);

it.each([[[2020]], [[2020, 7]], [[2019, 7]]])(
  "random files of drafts %j and their outputs agree on random documents",
  async (drafts) => {
    const folder = temporaryFolder();
    const documents = fc.sample(document, { seed, numRuns: 120 });
    const verdicts = { true: 0, false: 0 };
    const agree = async (files) => {
      writeTree(files, folder);
      const byUri = Object.entries(files).map(([path, schema]) => [
        `https://sources.test/${path}`,
        JSON.parse(JSON.stringify(schema)),
      ]);
      const expected = documents.map(await oracleOfFiles(Object.fromEntries(byUri)));
      for (const verdict of expected) verdicts[verdict]++;
      for (const shape of SHAPES) {
        const accepts = await oracle(await resolveSchema(join(folder, "schema.json"), { shape }));
        expect(
          documents.filter((it, index) => accepts(it) !== expected[index]),
          shape,
        ).toEqual([]);
      }
    };
    await fc.assert(fc.asyncProperty(schemaFiles(drafts), agree), { seed, numRuns });
    // Schemas that reject everything would agree too.
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan((numRuns * documents.length) / 5);
  },
);
