import type { OptionSpec } from "../command.js";

export const ALLOW_UNRESOLVED: OptionSpec = {
  flags: "--allow-unresolved",
  help: "warn of a $ref that cannot be followed, and leave it in place",
};
