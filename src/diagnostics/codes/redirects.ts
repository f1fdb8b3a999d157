export const REDIRECTS_CODES = {
  "invalid-htaccess": "A .htaccess has a line for which Apache refuses the whole file.",
  "directive-unmodelled": "A .htaccess has a directive, flag, variable or test that the predictions do not model.",
  "redirect-inactive": "The rewrite engine is not switched on, or a file or a condition has no rule.",
  "redirect-variable-unset": "A rule reads an environment variable that nothing in the file sets.",
  "redirect-hidden": "Earlier rules take every request that a rule would.",
  "redirect-missing": "No rule redirects a conformance URI.",
  "redirect-target-missing": "A target under the register's base URL names no file or block.",
  "redirect-target-fails": "With `--follow`: a target does not answer with success.",
  "redirect-differs": "With `--live`: the server does not answer as the file says.",
  "redirect-unchecked": "A check of the redirects was left out, for want of the register or its base URL.",
} as const;
