// Small inputs on which a careless reader or search takes quadratic time. Each should be answered in about a second.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { CLI, measure } from "./measure.mjs";

const exactly = (count, items) => ({ type: "array", items, minItems: count, maxItems: count });
const doubles = { type: "number", minimum: 2.2250738585072014e-308, maximum: Number.MAX_VALUE };

export function awkwardCases(scratch, P) {
  const root = join(scratch, "awkward");
  let files = 0;
  const file = (content, name = `${files++}.json`) => {
    const path = join(root, name);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, typeof content === "string" ? content : JSON.stringify(content));
    return path;
  };
  file("imports: []\n", "bblocks-config.yaml");
  file({ name: "Station" }, "_sources/station/bblock.json");
  file({ properties: { name: {}, serials: { uniqueItems: true } } }, "_sources/station/schema.json");
  const row = (name, expected, ...args) => {
    const run = () => {
      const result = measure([CLI, "--offline", ...args]);
      if (!expected.test(result.stdout)) throw new Error(`${name}: the answer is not the expected one`);
      return result;
    };
    return { name, run, base: P, target: 2.5 };
  };
  const validate = (name, record) =>
    row(`\`validate\`, ${name}`, /1 valid/, "-C", root, "validate", "-p", "station", file(record));
  const serials = Array.from({ length: 20_000 }, (_, index) => 10n ** 20n + BigInt(index));
  return [
    validate("one key 100,000 times", `{${Array(100_000).fill('"name":"a"')}}`),
    validate("20,000 unique integers of 21 digits", `{"serials": [${serials}]}`),
    row("`diff`, the bounds of a double", /1 breaking/, "diff", file({ type: "number", minimum: 0 }), file(doubles)),
    row("`sample`, a grid of 256 by 256", /^\[\[/, "sample", file(exactly(256, exactly(256, { type: "integer" })))),
  ];
}
