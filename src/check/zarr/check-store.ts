import { resolve } from "node:path";
import { type Diagnostic, error, isError } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import { nodesOf } from "../../records/read-zarr-store.js";
import type { Register } from "../../register/register.js";
import { Conventions } from "./conventions.js";
import { Links } from "./links.js";

export interface NodeResult {
  file: string;
  /** The names of the blocks that it was checked against. */
  profile: string | null;
  valid: boolean;
  /** Each of those blocks, with the verdict of the whole node. */
  profiles: { name: string; valid: boolean }[];
  unchecked: string[];
  diagnostics: Diagnostic[];
}

/**
 * One result for each node that declares a convention or has a fault. `diagnostics` are about the blocks.
 * @param profile a block that the store's root has to fit, whatever it declares
 */
export async function checkZarrStore(
  register: Register,
  folder: string,
  { profile, formats }: { profile?: string; formats?: boolean },
): Promise<{ results: NodeResult[]; diagnostics: Diagnostic[] }> {
  const forced = profile === undefined ? undefined : register.find(profile);
  const nodes = [...nodesOf(register.store, resolve(folder))];
  const [conventions, links] = [await Conventions.open(register, formats), new Links(nodes)];
  const results: NodeResult[] = [];
  for (const node of nodes) {
    const checked = await conventions.check(node, node.path === "" ? forced : undefined);
    const diagnostics = [...node.diagnostics, ...checked.diagnostics, ...links.of(node)];
    if (checked.names.length + diagnostics.length === 0) continue;
    const valid = !diagnostics.some(isError);
    results.push({
      file: node.file,
      profile: checked.names.join(", ") || null,
      valid,
      profiles: checked.names.map((name) => ({ name, valid })),
      unchecked: [],
      diagnostics,
    });
  }
  if (results.every((it) => it.profile === null && !it.diagnostics.some(({ code }) => code === "zarr-convention"))) {
    const file = register.store.nameOf(resolve(folder));
    const cause =
      nodes.length === 0
        ? "it has no zarr.json, .zgroup or .zarray"
        : `none of its ${count(nodes.length, "node")} declares a convention`;
    const hint =
      nodes.length === 0 ? undefined : "only dimensions and links were checked; -p names a block for its root";
    const unchecked = {
      file,
      profile: null,
      valid: false,
      profiles: [],
      unchecked: [],
      diagnostics: [error("not-checked", `the store is not checked: ${cause}`, { file, hint })],
    };
    return { results: [...results.filter(({ valid }) => !valid), unchecked], diagnostics: [] };
  }
  return { results, diagnostics: [...conventions.diagnostics] };
}
