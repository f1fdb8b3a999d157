import type { LoadPackage } from "../../instance/ajv-checks.js";
import { copyJson, isObject, type Json, keysOf, member, objectFrom } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { holds } from "../logic/holds.js";
import { type Fits, keysIn, memberAt, withMember } from "../members.js";
import { Reasoner } from "../reasoner.js";
import { type Samples, sampleRecords } from "./sample.js";

/** A value that fits, with as much of the wanted one as it can take. */
function graft(valid: Json, wanted: Json, fits: Fits): Json {
  if (fits(wanted)) return wanted;
  let best = valid;
  const attempt = (candidate: Json): boolean => {
    const isBetter = fits(candidate);
    if (isBetter) best = candidate;
    return isBetter;
  };
  if (Array.isArray(valid) && Array.isArray(wanted)) {
    for (const item of wanted) attempt([...(best as Json[]), item]);
    // The made-up items go, where real ones have taken their part.
    const hasReal = keysIn(best).length > valid.length;
    for (const index of hasReal ? keysIn(valid).reverse() : []) attempt(withMember(best, index, undefined));
  }
  if (!isObject(valid) || !isObject(wanted)) return best;
  for (const key of keysOf(wanted)) {
    const [whole, inner] = [best, memberAt(wanted, key)];
    const fitsHere: Fits = (it) => fits(withMember(whole, key, it));
    const starts = [inner, member(whole, key), Array.isArray(inner) ? [] : undefined, isObject(inner) ? {} : undefined];
    const start = starts.find((it) => it !== undefined && fitsHere(it));
    if (start !== undefined) best = withMember(whole, key, graft(start, inner, fitsHere));
  }
  const keys = new Set([...keysOf(wanted), ...keysIn(best).map(String)]);
  return objectFrom([...keys].flatMap((key) => (member(best, key) === undefined ? [] : [[key, memberAt(best, key)]])));
}

/**
 * Makes each record valid: what the schema refuses is left out, and what it misses is sampled. A valid record stays as
 * it is. Where the schema has no record, there are none, and an error says why.
 */
export function mendRecords(root: SchemaNode, records: readonly Json[], load: LoadPackage): Samples {
  const reasoner = new Reasoner(load);
  if (records.every((it) => reasoner.accepts(root, it))) return { records: [...records], diagnostics: [] };
  const {
    records: [least],
    diagnostics,
  } = sampleRecords(root, { minimal: true }, load, records);
  if (least === undefined) return { records: [], diagnostics };
  const formula = reasoner.formulaOf(root);
  const mended = records.map((record) => copyJson(graft(least, record, (it) => holds(formula, it))));
  return { records: mended.map((it) => (reasoner.accepts(root, it) ? it : least)), diagnostics };
}
