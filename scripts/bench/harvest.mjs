// Harvests: copies of one record as JSON Lines, each with its own name and one in ten invalid.
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { CLI, here, measure } from "./measure.mjs";

const EXAMPLE = "exampleCDIFDiscovery.json";
const RECORDS = 30_000;

function writeHarvest(example, path) {
  const record = JSON.parse(readFileSync(example, "utf8"));
  const file = openSync(path, "w");
  for (let at = 0; at < RECORDS; at++) {
    writeSync(file, `${JSON.stringify({ ...record, "schema:name": at % 10 === 9 ? at : `Dataset ${at}` })}\n`);
  }
  closeSync(file);
}

/** The cases, with the yardstick A first. None for a register without CDIF's Discovery example. */
export function harvestCases(source, scratch) {
  const sources = join(source, "_sources");
  const example = readdirSync(sources, { recursive: true }).find((name) => basename(name) === EXAMPLE);
  if (!example) return [];
  const [records, schema] = [join(scratch, "harvest.jsonl"), join(scratch, "harvest-schema.json")];
  const bblocks = (...args) => measure([CLI, "-C", source, "--offline", ...args]);
  const prepare = () => {
    if (existsSync(records)) return;
    writeHarvest(join(sources, example), records);
    const { profile } = JSON.parse(bblocks("validate", join(sources, example), "--json").stdout);
    // Of our three shapes, Ajv is fastest with this one.
    writeFileSync(schema, bblocks("resolve", profile, "--structured").stdout);
  };
  const counting = (run) => () => {
    prepare();
    const result = run();
    const counts = `${RECORDS * 0.9} valid, ${RECORDS * 0.1} invalid`;
    if (!result.stdout.includes(counts)) throw new Error(`expected ${counts}:\n${result.stdout}`);
    return result;
  };
  const A = {
    name: "A: harvest, `JSON.parse` and Ajv",
    unit: "A",
    run: counting(() => measure([here("harvest-yardstick.mjs"), schema, records])),
  };
  const cores = availableParallelism();
  const cases = [
    ["--summary", 1.2],
    ["--summary --shacl", 35],
  ].flatMap(([flags, target]) =>
    [...new Set([cores, 1])].map((jobs) => ({
      name: `harvest, \`validate ${flags} --jobs ${jobs}\``,
      run: counting(() => bblocks("validate", records, ...flags.split(" "), "--jobs", String(jobs))),
      base: A,
      target: jobs === cores ? target : undefined,
      // Each takes minutes, which evens out the machine's slow moments.
      runs: flags.includes("--shacl") ? 1 : undefined,
    })),
  );
  return [A, ...cases];
}
