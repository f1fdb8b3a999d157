import { AUTHORING_CODES } from "./codes/authoring.js";
import { CORE_CODES } from "./codes/core.js";
import { EXPORTS_CODES } from "./codes/exports.js";
import { FORMS_CODES } from "./codes/forms.js";
import { PUBLISHING_CODES } from "./codes/publishing.js";
import { SCAFFOLDING_CODES } from "./codes/scaffolding.js";
import { VALIDATION_CODES } from "./codes/validation.js";

/** The closed list of diagnostic codes, each with its meaning, under the headings of docs/codes.md. */
export const CODE_GROUPS = {
  "Reading, resolving and writing": CORE_CODES,
  Validation: VALIDATION_CODES,
  Forms: FORMS_CODES,
  Exports: EXPORTS_CODES,
  Audit: AUTHORING_CODES,
  "Scaffolding and redirects": SCAFFOLDING_CODES,
  Publishing: PUBLISHING_CODES,
} as const;

type Groups = typeof CODE_GROUPS;

export type Code = { [Title in keyof Groups]: keyof Groups[Title] }[keyof Groups];

export const CODES: Record<Code, string> = Object.assign({}, ...Object.values(CODE_GROUPS));
