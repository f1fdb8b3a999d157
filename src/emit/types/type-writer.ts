import { hasType } from "../../json/value.js";
import { commonTypes } from "../../schema/combine-values.js";
import type { SchemaNode } from "../../schema/node.js";
import { facetsOf, subschemasFor, unionsOf } from "../../schema/query/in-place.js";
import { declaredNames, isForbidden, requiredOf, schemasOfMember } from "../../schema/query/members.js";
import { constantsOf, DISJOINT_TYPES, statedTypes } from "../../schema/query/values.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { reachable } from "../../schema/walk.js";
import { hasOnlyOwnMembers, OBJECT_KEYWORDS, structureOf } from "./structure.js";
import { atom, intersectionOf, keyText, literalText, NEVER, type TypeText, UNKNOWN, unionOf } from "./type-syntax.js";

type Types = readonly string[];

const ALL: Types = [...new Set(["object", "array", ...DISJOINT_TYPES])];
/** TypeScript multiplies an intersection of unions out, and gives up at 100,000 members. */
const MAX_COMBINATIONS = 2000;

const ANY_OBJECT = "{ [key: string]: unknown }";
const PLAIN: Record<string, string> = { object: ANY_OBJECT, array: "unknown[]", integer: "number" };
const plain = (type: string): TypeText => atom(PLAIN[type] ?? type);

/** Whether a schema lists properties, and forgets to say that it means an object. */
function presumesObject(node: SchemaNode): boolean {
  const facets = facetsOf([node]);
  const onlyRequires = (branch: SchemaNode): boolean =>
    constraintsOf(branch).every((it) => OBJECT_KEYWORDS.includes(it));
  const hasChoice = unionsOf(facets).some(({ branches }) => !branches.every(onlyRequires));
  return node.has("properties") && !node.has("items") && !statedTypes(facets) && !hasChoice;
}

/** A schema's facets, and those of the branches of its unions. */
function objectFacets(node: SchemaNode): SchemaNode[] {
  const facets = new Set(facetsOf([node]));
  for (const facet of facets) {
    const inner = facet.has("properties") ? [] : unionsOf([facet]).flatMap(({ branches }) => branches);
    for (const found of facetsOf(inner)) facets.add(found);
  }
  return [...facets];
}

/** Whether a schema allows no members but those that it names, or has a pattern for. */
export function isClosed(node: SchemaNode): boolean {
  return (node.child("additionalProperties") ?? node.child("unevaluatedProperties"))?.core.always === false;
}

function excludes(node: SchemaNode, name: string): boolean {
  const isUnevaluated = isClosed(node) && hasOnlyOwnMembers(node) && schemasOfMember([node], name).length === 0;
  return isUnevaluated || isForbidden([node], name);
}

/** Whether a schema comes back to itself without reaching into the value. TypeScript refuses such an alias. */
function appliesToItself(node: SchemaNode): boolean {
  const inPlace = (it: SchemaNode): SchemaNode[] => subschemasFor(it, "value", "if", "not", "dependentSchemas");
  return reachable(inPlace(node), undefined, inPlace).has(node);
}

/** Writes the schemas of a merged graph as types that every valid value has. */
export class TypeWriter {
  /** Whether some unions were left out, since they combine in too many ways. */
  hasDroppedUnions = false;
  private readonly written = new Map<string, TypeText>();

  /** @param names has to cut every cycle */
  constructor(private readonly names: ReadonlyMap<SchemaNode, string>) {}

  /** What a named schema stands for. */
  declaration(node: SchemaNode): TypeText {
    return this.body(node, presumesObject(node) ? ["object"] : ALL);
  }

  /** @param allowed the types that the schemas around it leave */
  use(node: SchemaNode, allowed: Types = ALL): TypeText {
    const name = this.names.get(node);
    if (name !== undefined) {
      if (appliesToItself(node)) return UNKNOWN;
      const others = presumesObject(node) ? allowed.filter((type) => type !== "object") : [];
      return unionOf([atom(name), ...others.map(plain)]);
    }
    const key = `${node.id} ${allowed}`;
    const type = this.written.get(key) ?? this.body(node, allowed);
    this.written.set(key, type);
    return type;
  }

  private body(node: SchemaNode, allowed: Types): TypeText {
    const stated = statedTypes([node]);
    const types = stated ? commonTypes(stated, allowed) : allowed;
    const constants = constantsOf([node])?.filter((value) => hasType(value, types));
    if (constants) return unionOf(constants.map((value) => atom(literalText(value))));
    if (types.length === 0) return NEVER;

    const structures = types.map((type) => structureOf(node, type, (inner) => this.use(inner)));
    const hasStructure = structures.some(Boolean);
    const own = unionOf(types.map((type, index) => structures[index] ?? plain(type)));
    const others = this.conjuncts(node, types, hasStructure && types.join() === "object");
    // An inline conjunct has the types in it already, and a named one may not.
    const addsNothing = !hasStructure && (!stated || (others.length > 0 && this.staysWithin(node, types)));
    return intersectionOf(addsNothing ? others : [own, ...others]);
  }

  private staysWithin(node: SchemaNode, types: Types): boolean {
    const isWithin = (part: SchemaNode): boolean =>
      statedTypes(facetsOf([part]))?.every((type) => commonTypes([type], types).includes(type)) ?? false;
    return unionsOf([node]).some(({ branches }) => branches.every(isWithin));
  }

  private conjuncts(node: SchemaNode, types: Types, besideObject: boolean): TypeText[] {
    const isUnionAlone = (part: SchemaNode): boolean => /^(anyOf|oneOf)$/.test(constraintsOf(part).join());
    const parts = node.list("allOf");
    const whole = [...(node.ref ? [node.ref] : []), ...parts.filter((part) => !isUnionAlone(part))];
    const found = whole.map((part) => this.use(part, types));
    const unions = unionsOf([node, ...parts.filter(isUnionAlone)]).map(({ branches }) =>
      branches.map((branch) => this.branch(branch, branches, types, besideObject)),
    );
    let combinations = 1;
    for (const branches of [...unions, this.outcomes(node, types)]) {
      if (combinations > 1 && combinations * branches.length > MAX_COMBINATIONS) this.hasDroppedUnions = true;
      else {
        combinations *= branches.length;
        found.push(unionOf(branches));
      }
    }
    return found.filter((type) => type !== UNKNOWN);
  }

  private branch(branch: SchemaNode, all: readonly SchemaNode[], types: Types, besideObject: boolean): TypeText {
    const required = requiredOf([branch]);
    if (besideObject && constraintsOf(branch).join() === "required" && required.length > 0) {
      return atom(`{ ${required.map((name) => `${keyText(name)}: unknown`).join("; ")} }`);
    }
    const facets = facetsOf([branch]);
    const own = commonTypes(statedTypes(facets) ?? ALL, types);
    if (!facets.some(isClosed) || !own.includes("object")) return this.use(branch, types);
    // In a union, TypeScript lets a closed object have the members of the others, and so pass for a faulty one of them.
    const others = all.flatMap(objectFacets);
    const members = [...new Set([...requiredOf(others), ...declaredNames(others.filter(isClosed))])]
      .filter((name) => facets.some((facet) => excludes(facet, name)) && !(name in Object.prototype))
      .map((name) => `${keyText(name)}?: never`);
    if (members.length === 0) return this.use(branch, types);
    const asObject = intersectionOf([this.use(branch, ["object"]), atom(`{ ${members.join("; ")} }`)]);
    const rest = own.filter((type) => type !== "object");
    // A name would bring the object back, without those members.
    const asOther = facets.some((it) => this.names.has(it)) ? UNKNOWN : this.use(branch, rest);
    return unionOf([asObject, ...(asOther === UNKNOWN ? rest.map(plain) : [asOther])]);
  }

  /** The two ways past an `if`. A type cannot be negated, but it can say that a member is absent. */
  private outcomes(node: SchemaNode, types: Types): TypeText[] {
    const [test, met, unmet] = ["if", "then", "else"].map((name) => node.child(name));
    if (!test || !met) return [UNKNOWN];
    if (unmet) return [met, unmet].map((outcome, _, both) => this.branch(outcome, both, types, false));
    const required = requiredOf([test]);
    const asksOnlyPresence = /^(required|type,required|required,type)$/.test(constraintsOf(test).join());
    const isPlain = asksOnlyPresence && (statedTypes([test])?.includes("object") ?? true);
    if (!isPlain || required.some((name) => name in Object.prototype)) return [UNKNOWN];
    const absent = required.map((name) => atom(`{ ${keyText(name)}?: never; [key: string]: unknown }`));
    return [this.use(met, types), ...absent, ...types.filter((type) => type !== "object").map(plain)];
  }
}
