// A: one thread that reads JSON Lines with JSON.parse and validates with Ajv, explaining nothing.
import { createReadStream, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { Ajv2020 } from "ajv/dist/2020.js";

const [schemaPath, recordsPath] = process.argv.slice(2);
const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(
  JSON.parse(readFileSync(schemaPath, "utf8")),
);
const counts = { valid: 0, invalid: 0 };
for await (const line of createInterface({ input: createReadStream(recordsPath) })) {
  counts[validate(JSON.parse(line)) ? "valid" : "invalid"]++;
}
console.log(`${counts.valid} valid, ${counts.invalid} invalid`);
