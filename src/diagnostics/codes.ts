import { AUTHORING_CODES } from "./codes/authoring.js";
import { CORE_CODES } from "./codes/core.js";
import { EXPORTS_CODES } from "./codes/exports.js";
import { FORMS_CODES } from "./codes/forms.js";
import { PUBLISHING_CODES } from "./codes/publishing.js";
import { SCAFFOLDING_CODES } from "./codes/scaffolding.js";
import { VALIDATION_CODES } from "./codes/validation.js";

/** The closed list of diagnostic codes, each with its meaning. */
export const CODES = {
  ...CORE_CODES,
  ...VALIDATION_CODES,
  ...FORMS_CODES,
  ...EXPORTS_CODES,
  ...AUTHORING_CODES,
  ...SCAFFOLDING_CODES,
  ...PUBLISHING_CODES,
} as const;

export type Code = keyof typeof CODES;
