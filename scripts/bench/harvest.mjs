// Harvests: copies of one record as JSON Lines, each with its own name and one in ten invalid.
import { closeSync, existsSync, openSync, readdirSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import jsonld from "jsonld";
import { CLI, here, measure } from "./measure.mjs";

const EXAMPLE = "exampleCDIFDiscovery.json";
const RECORDS = 30_000;

const nameOf = (at) => (at % 10 === 9 ? at : `Dataset ${at}`);

function writeLines(path, count, textOf) {
  const file = openSync(path, "w");
  for (let at = 0; at < count; at++) writeSync(file, `${textOf(at)}\n`);
  closeSync(file);
}

/** The record flattened, and as triples. `NAME` stands for its name. */
async function spellingsOf(record) {
  const named = { ...record, "schema:name": "NAME" };
  return {
    flat: JSON.stringify(await jsonld.flatten(named, { sdo: "http://schema.org/" })),
    triples: await jsonld.toRDF(named, { format: "application/n-quads" }),
  };
}

/** One record among many in a graph: each node that it describes gets a name of its own. */
function triplesOf(triples, at) {
  const described = new Set(triples.match(/^\S+/gm));
  const name = at % 10 === 9 ? `"${at}"^^<http://www.w3.org/2001/XMLSchema#integer>` : `"${nameOf(at)}"`;
  const renamed = (term) => (described.has(term) ? term.replace(/>?$/, (end) => `-${at}${end}`) : term);
  return triples.replace(/<[^>\s]*>|_:\w+/g, renamed).replace('"NAME"', name);
}

/** The cases, with the yardstick A first. None for a register without CDIF's Discovery example. */
export async function harvestCases(source, scratch) {
  const sources = join(source, "_sources");
  const example = readdirSync(sources, { recursive: true }).find((name) => basename(name) === EXAMPLE);
  if (!example) return [];
  const record = JSON.parse(readFileSync(join(sources, example), "utf8"));
  const { flat, triples } = await spellingsOf(record);
  const [records, schema] = [join(scratch, "harvest.jsonl"), join(scratch, "harvest-schema.json")];
  const bblocks = (...args) => measure([CLI, "-C", source, "--offline", ...args]);
  const prepare = () => {
    if (existsSync(records)) return;
    writeLines(records, RECORDS, (at) => JSON.stringify({ ...record, "schema:name": nameOf(at) }));
    const { profile } = JSON.parse(bblocks("validate", join(sources, example), "--json").stdout);
    // Of our three shapes, Ajv is fastest with this one.
    writeFileSync(schema, bblocks("resolve", profile, "--structured").stdout);
  };
  const counting =
    (run, count = RECORDS) =>
    () => {
      prepare();
      const result = run();
      const counts = `${count * 0.9} valid, ${count * 0.1} invalid`;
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
    ["--summary --shacl", 18],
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
  const framing = (name, count, textOf) =>
    counting(() => {
      const path = join(scratch, name);
      if (!existsSync(path)) writeLines(path, count, textOf);
      return bblocks("validate", "--frame", path, "--summary");
    }, count);
  const plain = Object.assign(cases[0], { unit: "× validate" });
  const flattened = {
    name: "harvest flattened, `validate --frame --summary`",
    run: framing("flattened.jsonl", RECORDS, (at) => flat.replace('"NAME"', JSON.stringify(nameOf(at)))),
    base: plain,
    runs: 1,
    target: 8,
  };
  const [small, large] = [300, 3000].map((count) => ({
    name: `${count} records in one graph, \`validate --frame --summary\``,
    run: framing(`graph-${count}.nt`, count, (at) => triplesOf(triples, at)),
  }));
  return [A, ...cases, flattened, Object.assign(small, { unit: "× 300" }), { ...large, base: small, target: 12 }];
}
