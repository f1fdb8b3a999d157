export const CONFORMS_TO_CODES = {
  "uri-not-found": "The URI that `conforms-to --replace` is to rename stands nowhere.",
  "edit-refused": "A change cannot be made without touching other text, or the file is not the register's.",
} as const;
