import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";

function bare(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "")
    .replace(/(?<=.)profile$/, "");
}

/** The profiles that "all", a name or a part of one means: "discovery" finds `ACMEDiscoveryProfile`. */
export function findProfiles(register: Register, given: string): { profiles: Block[]; diagnostics: Diagnostic[] } {
  const profiles = register.select().filter(({ isProfile }) => isProfile);
  const paths = (blocks: Block[]): string => blocks.map(({ path }) => path).join(", ");
  if (profiles.length === 0) {
    throw new BblocksError(error("unknown-block", "this register has no profile", { hint: "name a block instead" }));
  }
  if (given.toLowerCase() === "all") return { profiles, diagnostics: [] };
  const wanted = bare(given);
  // Names often start with the register's own, which its identifiers hold too.
  const leads = register.settings.identifierPrefix.split(".").map(bare);
  const tests: ((block: Block) => boolean)[] = [
    ({ name, path, identifier }) => [name, path, identifier].includes(given.replaceAll("\\", "/")),
    ({ name }) => bare(name) === wanted,
    ({ name }) => leads.some((lead) => bare(name) === lead + wanted),
    ({ name }) => wanted !== "" && bare(name).endsWith(wanted),
    ({ name }) => wanted !== "" && bare(name).includes(wanted),
  ];
  const found = tests.map((test) => profiles.filter(test)).find(({ length }) => length > 0);
  if (found?.length === 1) {
    const isWholeName = found.some(tests[0] as (block: Block) => boolean);
    const others = isWholeName ? [] : profiles.filter((it) => it !== found[0] && tests.some((test) => test(it)));
    const message = `"${given}" is taken to mean ${paths(found)}; it also matches ${paths(others)}`;
    const hint = "give the profile's whole name";
    return { profiles: found, diagnostics: others.length > 0 ? [warning("also-matched", message, { hint })] : [] };
  }
  throw new BblocksError(
    found
      ? error("unknown-block", `"${given}" could mean ${paths(found)}`, { hint: "give the profile's whole name" })
      : error("unknown-block", `no profile is named "${given}"`, { hint: `candidates: ${paths(profiles)}` }),
  );
}
