// Compiles the official meta-schemas for the audit, which would else spend a twentieth of its time on loading Ajv for it.
import { mkdirSync, writeFileSync } from "node:fs";
import { Ajv } from "ajv";
import { Ajv2019 } from "ajv/dist/2019.js";
import { Ajv2020 } from "ajv/dist/2020.js";
import standalone from "ajv/dist/standalone/index.js";

const folder = new URL("../dist/meta-schemas/", import.meta.url);
mkdirSync(folder, { recursive: true });
for (const [draft, Validator] of Object.entries({ 7: Ajv, 2019: Ajv2019, 2020: Ajv2020 })) {
  const ajv = new Validator({ allErrors: true, strict: false, validateSchema: false, code: { source: true } });
  writeFileSync(new URL(`${draft}.cjs`, folder), standalone(ajv, ajv.getSchema(ajv.defaultMeta())));
}
