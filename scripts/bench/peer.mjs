// The peer: ref-parser's `bundle` over the schema.yaml files under a folder. It neither inlines, merges nor writes.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { $RefParser } from "@apidevtools/json-schema-ref-parser";

const sources = process.argv[2];
let failed = 0;
for (const name of readdirSync(sources, { recursive: true }).filter((it) => basename(it) === "schema.yaml")) {
  await new $RefParser().bundle(join(sources, name), { resolve: { http: false } }).then(JSON.stringify, () => failed++);
}
if (failed > 0) console.log(`${failed} blocks failed`);
