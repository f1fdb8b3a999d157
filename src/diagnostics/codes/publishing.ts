/** register.json, the site and the server. */
export const PUBLISHING_CODES = {
  "duplicate-identifier": "Two blocks have the same identifier, so that another register can reach only the first.",
  "entry-removed": "The pipeline's `register.json` listed a block that is no longer there.",
  "not-built": "A block's generated files are missing, so `register.json` does not link to them.",
  "base-url-overridden": "`--base-url` differs from `kit.base-url`, to which the next build goes back.",
  "not-published": "A file that a block needs is left out of the site.",
  "dead-link": "A link in a description leads to no block or published file.",
  "no-base-url": "The OGC viewer needs to know where the site stands, and no base URL is set.",
  "foreign-folder": "The site's folder holds files that `site` did not write.",
  "listen-failed": "The server cannot listen on that host and port.",
} as const;
