import { isError } from "../../../diagnostics/diagnostic.js";
import { describePlace } from "../../../diagnostics/place.js";
import { conjunctsOf } from "../../../schema/query/in-place.js";
import { declaredNames } from "../../../schema/query/members.js";
import { loadPackage } from "../../../source/load-package.js";
import { type AuditFinding, finding, listSome } from "../rules.js";
import type { Subject } from "../subject.js";

/** A search that takes more says nothing. */
const MAX_STEPS = 50_000;

/**
 * Asks the solver behind `bblocks sample` whether any record fits a block. That is slow beside the other rules, so it
 * is left out where an example has passed, or where a plain contradiction has been found.
 * @param found what the other rules have found in the block
 */
export async function checkSolvable(
  { link, isLinked, isLibrary, samples }: Subject,
  found: AuditFinding[],
): Promise<AuditFinding[]> {
  const failed = new Set(found.filter(isError).map(({ file }) => file));
  const hasPassed = samples.some(
    ({ example, document }) => example.kind === "example" && !example.schemaRef && !failed.has(document.file),
  );
  const root = link.schema?.root;
  if (!root || !isLinked || isLibrary || hasPassed || root.core.always === false) return [];
  if (found.some(({ code }) => code === "unsatisfiable")) return [];
  const { Reasoner } = await import("../../../reason/reasoner.js");
  const reasoner = new Reasoner(loadPackage);
  // Any string fits a schema that lists properties without `type: object`, and no record is a string.
  const conjuncts = conjunctsOf([root]);
  const kind = declaredNames(conjuncts).length > 0 && !conjuncts.some((it) => it.has("type")) ? "object" : undefined;
  const parts = [reasoner.formulaOf(root), ...(kind ? [reasoner.logic.kind(kind)] : [])];
  if (reasoner.solve(parts, MAX_STEPS).is !== "none") return [];
  const { clashingRules } = await import("../../../reason/sample/clash.js");
  const rules = clashingRules(root, loadPackage, kind).map(
    ({ node, keyword }) => `${keyword} (${describePlace(node.place(keyword === "false" ? undefined : keyword))})`,
  );
  const cause = rules.length > 0 ? `; these rules clash: ${listSome(rules)}` : "";
  return [finding("unsatisfiable", `no ${kind ?? "record"} can satisfy this schema${cause}`, root.place())];
}
