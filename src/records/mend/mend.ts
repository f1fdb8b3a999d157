// Mends the slips of form in a record. Nothing in this folder imports Node, so the browser's form runs it too.
import type { SchemaChecker } from "../../instance/schema-checker.js";
import { type Revision, revisionOfMember, withMembers } from "../../json/revision.js";
import { isObject, type Json, member } from "../../json/value.js";
import { type Conjuncts, possibleSchemas } from "../../schema/query/in-place.js";
import { declaredNames, requiredOf } from "../../schema/query/members.js";
import { Mender } from "./mender.js";
import { schemaOrgFor, schemaOrgOfRecord, withSchemaOrg } from "./namespace.js";
import { type Repair, repairOf } from "./repair.js";
import { type MendOptions, Surroundings } from "./surroundings.js";

export type { MendOptions };

/** `value` is the mended record. The given one is never changed. */
export interface Mended extends Revision {
  /** Empty for a record that has nothing to mend. */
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

function inSchemaOrgOf(schemas: Conjuncts, record: Mended, options: MendOptions): Mended {
  const wanted = options.schemaOrg ?? schemaOrgFor(schemas, options.context);
  if (!wanted || (schemaOrgOfRecord(record.value) ?? wanted) === wanted) return record;
  const repairs: Repair[] = [];
  const revision = withSchemaOrg(record, wanted, repairs);
  // Half a conversion would split the record between two vocabularies.
  const isFrozen = repairs.some(({ pointer }) => options.frozen?.has(pointer));
  return isFrozen ? record : { ...revision, repairs };
}

/** Declares the prefixes that the repairs use. Without that, an added class would be another IRI. */
function withNewPrefixes(record: Json, mended: Mended, options: MendOptions): Mended {
  const context = revisionOfMember(mended, "@context");
  if (!isObject(context.value) || options.frozen?.has(context.source ?? "")) return mended;
  const [before, after] = [new Surroundings(record, options).prefixesInUse(), new Surroundings(mended.value, options)];
  const added = [...after.prefixesInUse()]
    .filter(([name, uses]) => uses > (before.get(name) ?? 0) && member(context.value, name) === undefined)
    .map(([name]): [string, Revision] => [name, { value: after.namespaceOf(name) as string }]);
  if (added.length === 0) return mended;
  const repairs = added.map(([name, { value }]) => repairOf("prefix", context, `added "${name}": "${value}"`));
  const revision = withMembers(mended, new Map([["@context", withMembers(context, new Map(added))]]));
  return { ...revision, repairs: [...mended.repairs, ...repairs] };
}

/**
 * Mends a record so that it fits all the schemas, as far as the closed list of repairs goes. Mending the result
 * changes nothing. Throws a `BblocksError` where the record passes a limit.
 */
export function mendRecord(schemas: Conjuncts, record: Json, checker: SchemaChecker, options: MendOptions): Mended {
  const unchanged: Mended = { value: record, source: "", repairs: [] };
  const fitting = ({ value }: Mended): number => schemas.filter((it) => checker.accepts(it, value)).length;
  const unlessWorse = (before: Mended, after: Mended): Mended =>
    after === before || fitting(after) < fitting(before) ? before : after;
  let mended = unlessWorse(unchanged, inSchemaOrgOf(schemas, unchanged, options));
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const mender = new Mender(checker, new Surroundings(mended.value, options));
    const { revision, repairs, isValid } = mender.mend(schemas, mended, "data");
    if (!isValid && isForeign(schemas, mended.value)) return pass === 0 ? unchanged : mended;
    if (repairs.length === 0)
      return pass === 0 ? mended : unlessWorse(mended, withNewPrefixes(record, mended, options));
    mended = { ...revision, repairs: [...mended.repairs, ...repairs] };
  }
  // The schemas undo each other's repairs.
  return unchanged;
}
