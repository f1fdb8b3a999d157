// P: a process that only parses the schema.yaml files under a folder with `yaml`.
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { parseDocument } from "yaml";

const sources = process.argv[2];
for (const name of readdirSync(sources, { recursive: true })) {
  // parseDocument lists a file's errors where parse would throw, so every file is read to its end.
  if (basename(name) === "schema.yaml") parseDocument(readFileSync(join(sources, name), "utf8")).toJS();
}
