// Mends the slips of form in a record. Nothing in this folder imports Node, so the browser's form runs it too.
import type { SchemaChecker } from "../../instance/schema-checker.js";
import type { Revision } from "../../json/revision.js";
import { isObject, type Json } from "../../json/value.js";
import { type Conjuncts, possibleSchemas } from "../../schema/query/in-place.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { Mender } from "./mender.js";
import type { Repair } from "./repair.js";
import { type MendOptions, Surroundings } from "./surroundings.js";

export type { MendOptions };

/** `value` is the mended record. The given one is never changed. */
export interface Mended extends Revision {
  /** Empty for a valid record, and for one that has nothing to mend. */
  repairs: Repair[];
}

/** A repair can bring another condition of the schema into force. */
const MAX_PASSES = 6;

/** Whether a document shares no property with the schema: it is about something else, or in another spelling. */
function isForeign(schemas: Conjuncts, value: Json): boolean {
  const parts = schemas.flatMap(possibleSchemas);
  const names = new Set([...declaredNames(parts), ...requiredOf(parts)]);
  const isProperty = (key: string): boolean => key[0] !== "@" || key === "@graph";
  const keys = [value].flat().flatMap((it) => (isObject(it) ? Object.keys(it).filter(isProperty) : []));
  return keys.length > 0 && [...names].some(isProperty) && !keys.some((key) => names.has(key));
}

/**
 * Mends a record so that it fits all the schemas, as far as the closed list of repairs goes. Mending the result
 * changes nothing. Throws a `BblocksError` where the record passes a limit.
 */
export function mendRecord(schemas: Conjuncts, record: Json, checker: SchemaChecker, options: MendOptions): Mended {
  const unchanged: Mended = { value: record, source: "", repairs: [] };
  let mended = unchanged;
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const mender = new Mender(checker, new Surroundings(mended.value, options));
    const { revision, repairs, isValid } = mender.mend(schemas, mended, "data");
    if (repairs.length === 0 || (!isValid && isForeign(schemas, mended.value))) return mended;
    mended = { ...revision, repairs: [...mended.repairs, ...repairs] };
  }
  // The schemas undo each other's repairs.
  return unchanged;
}
