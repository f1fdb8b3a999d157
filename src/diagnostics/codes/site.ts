export const SITE_CODES = {
  "not-published": "A file that a block needs is left out of the site.",
  "dead-link": "A link in a description, or a relative address in an API, leads to no block or file.",
  "no-base-url": "The OGC viewer needs to know where the site stands, and no base URL is set.",
  "foreign-folder": "The site's folder holds files that `site` did not write.",
  "listen-failed": "The server cannot listen on that host and port.",
} as const;
