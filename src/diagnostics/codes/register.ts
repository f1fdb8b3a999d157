export const REGISTER_CODES = {
  "no-register": "No register was found at or above the folder.",
  "unknown-block": "No block has that name, or several do.",
  "invalid-setting": "A setting has a value that cannot be used.",
  "unknown-setting": "A key under `kit` is no setting.",
  "invalid-metadata": "`bblock.json` or an imported `register.json` does not have the expected layout.",
  "outside-register": "A path leads out of the register's folder.",
  "duplicate-identifier": "Two blocks have the same identifier, so that another register can reach only the first.",
  "entry-removed": "The pipeline's `register.json` listed a block that is no longer there.",
  "base-url-overridden": "`--base-url` differs from `kit.base-url`, to which the next build goes back.",
} as const;
