export const TYPES_CODES = {
  "validator-inexact": "A generated validator cannot check a rule exactly.",
} as const;
