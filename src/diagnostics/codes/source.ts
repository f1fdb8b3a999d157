export const SOURCE_CODES = {
  "file-missing": "A file does not exist.",
  "file-unreadable": "A file exists and cannot be read.",
  encoding: "A file is neither UTF-8 nor UTF-16 or UTF-32.",
  syntax: "A file is not well-formed YAML or JSON.",
  "duplicate-key": "A key stands twice in one object.",
  "limit-exceeded": "An input is past one of the stated limits.",
  "fetch-failed": "A URL could not be fetched, or its server answered with something other than what was asked for.",
  "stale-cache": "A URL could not be reached, so its cached copy was used.",
  "not-vendored": "The register has vendored files, and this URL is not among them.",
  "vendor-edited": "A vendored copy is missing, or is not what was fetched.",
  "vendor-lock": "`vendor/lock.json` is damaged, or of a later format.",
  "write-failed": "A file could not be written.",
} as const;
