import { AUDIT_CODES } from "./codes/audit.js";
import { BUILD_CODES } from "./codes/build.js";
import { CLI_CODES } from "./codes/cli.js";
import { CONFORMS_TO_CODES } from "./codes/conforms-to.js";
import { EXAMPLES_CODES } from "./codes/examples.js";
import { FORMS_CODES } from "./codes/forms.js";
import { FRAME_CODES } from "./codes/frame.js";
import { INIT_CODES } from "./codes/init.js";
import { JSONLD_CODES } from "./codes/jsonld.js";
import { NEW_CODES } from "./codes/new.js";
import { OPENAPI_CODES } from "./codes/openapi.js";
import { REDIRECTS_CODES } from "./codes/redirects.js";
import { REGISTER_CODES } from "./codes/register.js";
import { RENAME_CODES } from "./codes/rename.js";
import { SAMPLE_CODES } from "./codes/sample.js";
import { SCHEMA_CODES } from "./codes/schema.js";
import { SHACL_CODES } from "./codes/shacl.js";
import { SHAPES_CODES } from "./codes/shapes.js";
import { SHEETS_CODES } from "./codes/sheets.js";
import { SITE_CODES } from "./codes/site.js";
import { SOURCE_CODES } from "./codes/source.js";
import { SPEC_CODES } from "./codes/spec.js";
import { TYPES_CODES } from "./codes/types.js";
import { VALIDATE_CODES } from "./codes/validate.js";
import { ZARR_CODES } from "./codes/zarr.js";

/** The closed list of diagnostic codes, each with its meaning, under the headings of docs/codes.md. */
export const CODE_GROUPS = {
  "Any command": CLI_CODES,
  "Reading and writing files": SOURCE_CODES,
  Registers: REGISTER_CODES,
  "Generated files": BUILD_CODES,
  Schemas: SCHEMA_CODES,
  "Examples and their report": EXAMPLES_CODES,
  Records: VALIDATE_CODES,
  Framing: FRAME_CODES,
  Samples: SAMPLE_CODES,
  "JSON-LD": JSONLD_CODES,
  SHACL: SHACL_CODES,
  "Shapes and schemas": SHAPES_CODES,
  Forms: FORMS_CODES,
  Types: TYPES_CODES,
  OpenAPI: OPENAPI_CODES,
  "Tables and trees": SHEETS_CODES,
  "Conformance URIs": CONFORMS_TO_CODES,
  Renaming: RENAME_CODES,
  Audit: AUDIT_CODES,
  "New blocks": NEW_CODES,
  "New registers": INIT_CODES,
  Redirects: REDIRECTS_CODES,
  "Site and server": SITE_CODES,
  Standards: SPEC_CODES,
  "Zarr stores": ZARR_CODES,
} as const;

type Groups = typeof CODE_GROUPS;

export type Code = { [Title in keyof Groups]: keyof Groups[Title] }[keyof Groups];

export const CODES: Record<Code, string> = Object.assign({}, ...Object.values(CODE_GROUPS));
