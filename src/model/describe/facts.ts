// What holds of an alternative whichever schema reaches it. It is worked out once, and serves every block of a run.
import { cached, once } from "../../cache.js";
import { escapeToken } from "../../json/pointer.js";
import { hasType } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf } from "../../schema/query/in-place.js";
import { declaredNames, isForbidden, requiredOf, schemasOfMember } from "../../schema/query/members.js";
import { classesOf, constantsOf, containedConstants, impliedTypes, statedTypes } from "../../schema/query/values.js";
import { acceptsAll } from "../../schema/same-schema.js";
import type { Alternative } from "./alternatives.js";
import { conditionalOf } from "./conditions.js";
import { type Kind, keyOf, type Option, type Property } from "./description.js";
import { mayBe } from "./satisfiable.js";

/** The schemas of one value. */
export interface Subject {
  key: string;
  nodes: Conjuncts;
  /** Schemas of which one applies besides. */
  cases: Conjuncts;
}

export const subjectOf = (nodes: Conjuncts, cases: Conjuncts = []): Subject => ({
  key: `${keyOf(nodes)}|${keyOf(cases)}`,
  nodes,
  cases,
});

export type PropertyFacts = Omit<Property, "value"> & { subject: Subject };

/** One kind of value that an alternative allows. */
export interface KindFacts extends Pick<Option, "key" | "kind" | "format" | "constants" | "mustContain" | "classes"> {
  isPossible: boolean;
  /** For an array. */
  items?: Subject;
  properties(): PropertyFacts[];
  otherProperties: PropertyFacts[];
}

function isDeclarationOf(name: string, pointer: string): boolean {
  return pointer.endsWith(`/properties/${escapeToken(name)}`);
}

function propertiesOf(alternative: Alternative): PropertyFacts[] {
  const { facets } = alternative;
  const { conditions, declared } = conditionalOf(alternative);
  const required = requiredOf(facets);
  const always = declaredNames(facets);
  const names = new Set([...always, ...required, ...declared.keys(), ...conditions.keys()]);
  return [...names]
    .filter((name) => !isForbidden(facets, name))
    .map((name) => {
      const cases = always.includes(name) ? [] : (declared.get(name) ?? []);
      const written = [...facets.flatMap((facet) => facet.members("properties").get(name) ?? []), ...cases];
      const own = written.flatMap((node) => node.parts.filter(({ origin }) => isDeclarationOf(name, origin.pointer)));
      return {
        name,
        subject: subjectOf(schemasOfMember(facets, name), cases),
        required: required.includes(name),
        conditions: required.includes(name) ? [] : [...(conditions.get(name)?.values() ?? [])],
        origins: [...new Set(own.length > 0 ? own : written)],
      };
    });
}

function otherPropertiesOf(facets: Conjuncts): PropertyFacts[] {
  const patterned = facets.flatMap((facet) => [...facet.members("patternProperties")]);
  const rest = childrenOf(facets, "additionalProperties").filter((schema) => !acceptsAll(schema));
  const entries = patterned.map(([pattern, schema]): [string, SchemaNode[]] => [`/${pattern}/`, [schema]]);
  if (rest.length > 0) entries.push(["*", rest]);
  return entries
    .filter(([, origins]) => origins.every(({ core }) => core.always !== false))
    .map(([name, origins]) => ({ name, subject: subjectOf(origins), required: false, conditions: [], origins }));
}

/** A tuple is described by what its positions hold. */
function itemsOf(facets: Conjuncts): Subject {
  const rest = childrenOf(facets, "items");
  const positions = facets.flatMap((facet) => facet.list("prefixItems"));
  return positions.length > 0 ? subjectOf([], [...positions, ...rest]) : subjectOf(rest);
}

function factsOf(alternative: Alternative, kind: Kind, isPossible: boolean): KindFacts {
  const { facets, refinements } = alternative;
  const isObject = kind === "object" || kind === "reference" || kind === "list";
  const format = facets.map((facet) => facet.data("format")).findLast((it) => typeof it === "string");
  return {
    key: `${kind}|${keyOf(facets)}|${keyOf(refinements.flatMap(({ branches }) => branches))}`,
    kind,
    isPossible,
    format: isObject || kind === "array" || kind === "null" ? undefined : format,
    constants: constantsOf(facets)?.filter((value) => hasType(value, [isObject ? "object" : kind])),
    mustContain: kind === "array" ? containedConstants(facets) : [],
    classes: isObject ? classesOf(facets) : [],
    items: kind === "array" ? itemsOf(facets) : undefined,
    properties: once(() => (isObject ? propertiesOf(alternative) : [])),
    otherProperties: kind === "object" ? otherPropertiesOf(facets) : [],
  };
}

function kindsAnew(alternative: Alternative): KindFacts[] {
  const { facets, refinements } = alternative;
  const types = statedTypes(facets) ?? impliedTypes(facets);
  if (types.length === 0) return [factsOf(alternative, refinements.length > 0 ? "object" : "any", true)];
  const names = [...new Set([...declaredNames(facets), ...requiredOf(facets)])];
  const only = names.filter((name) => !isForbidden(facets, name)).join();
  const ofObject = only === "@id" ? "reference" : only === "@list" ? "list" : "object";
  const possible = types.length < 2 ? types : types.filter((type) => mayBe(type, facets));
  return types.map((type) =>
    factsOf(alternative, type === "object" ? ofObject : type, possible.length === 0 || possible.includes(type)),
  );
}

/** Alternatives that differ only in their `types` share one list of facets. */
const known = new WeakMap<Conjuncts, KindFacts[]>();

export const kindsOf = (alternative: Alternative): KindFacts[] =>
  cached(known, alternative.facets, () => kindsAnew(alternative));
