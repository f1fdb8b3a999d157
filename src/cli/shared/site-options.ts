import type { OptionSpec } from "../command.js";

export const BASE_URL: OptionSpec = {
  flags: "--base-url <url>",
  help: "where the register is published (default: kit.base-url, or that of build/register.json)",
};

export const NO_SHACL: OptionSpec = { flags: "--no-shacl", help: "check the examples against their schemas only" };
