// schema.org's terms go by two namespaces. A record in the one that its profile does not use is converted as a whole.
import { memoized } from "../../cache.js";
import { joinPointer } from "../../json/pointer.js";
import { type Revision, revisionOfMember, withKeysRenamed, withMembers } from "../../json/revision.js";
import { previewJson } from "../../json/stringify.js";
import { isObject, type Json, keysOf, member } from "../../json/value.js";
import { SCHEMA_ORG, SCHEMA_ORG_HTTPS } from "../../rdf/jsonld/schema-org.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Conjuncts } from "../../schema/query/in-place.js";
import { reachable } from "../../schema/walk.js";
import { type Repair, repairOf } from "./repair.js";
import { entriesWithin } from "./surroundings.js";

const NAMESPACES = [SCHEMA_ORG, SCHEMA_ORG_HTTPS];
/** The namespace or one of its terms, and not another page of the site. */
const TERM = /^(https?:\/\/schema\.org\/)\w*$/;
const HOLD_IRIS = ["@context", "@id", "@type"];

const namespaceOf = (text: Json): string | undefined => (typeof text === "string" ? TERM.exec(text)?.[1] : undefined);

function onlyOne(namespaces: (string | undefined)[]): string | undefined {
  const [only, second] = NAMESPACES.filter((it) => namespaces.includes(it));
  return second ? undefined : only;
}

/** A text in the place of a context is that context's address, and no term. */
const isAddress = (key: string, value: Json): boolean => (key === "@context" || key === "@import") && !isObject(value);

const namespacesOfContext = (context: Json = null): (string | undefined)[] =>
  [...entriesWithin(context)].map(([key, value]) => (isAddress(key, value) ? undefined : namespaceOf(value)));

const demandedBy = memoized((schema: SchemaNode): string[] => {
  const constants = [...reachable([schema])].map((it) => it.data("const"));
  return NAMESPACES.filter((it) => constants.includes(it));
});

/** The namespace that schemas demand, or else that a context uses. Undefined for both or neither. */
export function schemaOrgFor(schemas: Conjuncts, context?: Json): string | undefined {
  const demanded = schemas.flatMap(demandedBy);
  return onlyOne(demanded.length > 0 ? demanded : namespacesOfContext(context));
}

/** The first prefix or `@vocab` of a record's own context that stands for schema.org. */
export function schemaOrgPrefix(record: Json): { pointer: string; namespace: string } | undefined {
  const context = member(record, "@context");
  for (const [index, part] of [context].flat().entries()) {
    for (const key in isObject(part) ? part : {}) {
      const namespace = member(part, key) as string;
      if (key === "@import" || !NAMESPACES.includes(namespace)) continue;
      return { pointer: joinPointer("/@context", ...(Array.isArray(context) ? [index] : []), key), namespace };
    }
  }
  return undefined;
}

/** The namespace of a record's contexts and keys. One that has both is taken to mean both. */
export function schemaOrgOfRecord(record: Json): string | undefined {
  const namespaces = new Set<string | undefined>();
  for (const [key, value] of entriesWithin(record)) {
    if (key === "@context") for (const it of namespacesOfContext(value)) namespaces.add(it);
    else namespaces.add(namespaceOf(key));
  }
  return onlyOne([...namespaces]);
}

/** Converts the terms in contexts, keys, types and identifiers. Any other text is the author's. Adds to `repairs`. */
export function withSchemaOrg(record: Revision, wanted: string, repairs: Repair[]): Revision {
  const converted = (text: Json, at: Revision, what = ""): string | undefined => {
    const namespace = namespaceOf(text);
    if (namespace === undefined || namespace === wanted) return undefined;
    const next = wanted + String(text).slice(namespace.length);
    repairs.push(repairOf("namespace", at, `changed ${what}${previewJson(text)} to ${previewJson(next)}`));
    return next;
  };
  const convert = (revision: Revision, holder: string, isInContext: boolean): Revision => {
    const { value, source } = revision;
    if (!isObject(value) && !Array.isArray(value)) {
      const isIri = !isAddress(holder, value) && (isInContext || HOLD_IRIS.includes(holder));
      const next = isIri ? converted(value, revision) : undefined;
      return next === undefined ? revision : { value: next, source };
    }
    const [changed, renamed] = [new Map<string, Revision>(), new Map<string, string>()];
    for (const key of isObject(value) ? keysOf(value) : Object.keys(value)) {
      if (key === "@value") continue;
      const before = revisionOfMember(revision, key);
      const name = converted(key, before, "the key ");
      if (name !== undefined) renamed.set(key, name);
      const after = convert(before, isObject(value) ? key : holder, isInContext || key === "@context");
      if (after !== before) changed.set(key, after);
    }
    return withKeysRenamed(withMembers(revision, changed), renamed);
  };
  return convert(record, "", false);
}
