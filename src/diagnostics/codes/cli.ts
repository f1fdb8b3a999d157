export const CLI_CODES = {
  usage: "A flag or argument is missing, unknown or has a value that cannot be used.",
  internal: "A fault in bblocks-kit itself. `BBLOCKS_DEBUG=1` shows where.",
} as const;
