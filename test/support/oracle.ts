import { registerSchema, unregisterSchema, validate } from "@hyperjump/json-schema/draft-2020-12";
import "@hyperjump/json-schema/draft-2019-09";
import "@hyperjump/json-schema/draft-07";
import { removeUriSchemePlugin } from "@hyperjump/browser";

// The oracle sees the one document that it is given, and can fetch nothing.
for (const scheme of ["http", "https", "file"]) removeUriSchemePlugin(scheme);

const DIALECT = "https://json-schema.org/draft/2020-12/schema";
let serial = 0;

/** An independent validator for schemas given by their URIs, which starts from the first. */
export async function oracleOfFiles(schemas) {
  const uris = Object.keys(schemas);
  try {
    for (const uri of uris) registerSchema(schemas[uri], uri, DIALECT);
    const check = await validate(uris[0]);
    return (document) => check(document).valid;
  } finally {
    for (const uri of uris) unregisterSchema(uri);
  }
}

/** An independent validator that reads only this schema. */
export function oracle(schema) {
  return oracleOfFiles({ [`https://oracle.test/${serial++}`]: JSON.parse(JSON.stringify(schema)) });
}

export const SHAPES = ["inline", "flat", "structured"];
