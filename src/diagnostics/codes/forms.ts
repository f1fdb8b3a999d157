export const FORMS_CODES = {
  "form-limit": "A form cannot check or show something that its source says. `bblocks forms -v` lists these.",
  "invalid-ui-hint": "An `x-ui` has an unknown key, or a value that cannot be used for its property.",
  "invalid-uischema": "A block's own `uischema.json` is no UI schema.",
} as const;
