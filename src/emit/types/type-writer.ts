import { type JsonType, stringsOf } from "../../json/value.js";
import { commonTypes } from "../../schema/combine-values.js";
import type { SchemaNode } from "../../schema/node.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { constantsOf, facetsOf, hasType, schemasOfMember, statedTypes, unionsOf } from "../describe/facets.js";
import { docComment } from "./doc-comment.js";
import {
  atom,
  bracketed,
  EMPTY_OBJECT,
  intersectionOf,
  keyText,
  literalText,
  NEVER,
  objectText,
  print,
  type TypeText,
  UNKNOWN,
  unionOf,
} from "./type-syntax.js";

type Types = readonly string[];

const ALL: Types = ["object", "array", "string", "number", "boolean", "null"] satisfies JsonType[];
const OBJECT_KEYWORDS = ["properties", "required", "patternProperties", "additionalProperties"];
/** TypeScript multiplies an intersection of unions out, and gives up at 100,000 members. */
const MAX_COMBINATIONS = 2000;
const MAX_REPEATED_LENGTH = 120;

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
    const constants = constantsOf([node])?.filter((value) => types.some((type) => hasType(value, type)));
    if (constants) return unionOf(constants.map((value) => atom(literalText(value))));
    if (types.length === 0) return NEVER;

    const shapes = types.map((type) => this.shape(node, type));
    const hasShape = shapes.some(Boolean);
    const own = unionOf(types.map((type, index) => shapes[index] ?? plain(type)));
    const others = this.conjuncts(node, types, hasShape && types.join() === "object");
    // An inline conjunct has the types in it already, and a named one may not.
    const addsNothing = !hasShape && (!stated || (others.length > 0 && this.staysWithin(node, types)));
    return intersectionOf(addsNothing ? others : [own, ...others]);
  }

  private staysWithin(node: SchemaNode, types: Types): boolean {
    const isWithin = (part: SchemaNode): boolean =>
      statedTypes(facetsOf([part]))?.every((type) => commonTypes([type], types).includes(type)) ?? false;
    return unionsOf([node]).some(({ branches }) => branches.every(isWithin));
  }

  private conjuncts(node: SchemaNode, types: Types, besideObject: boolean): TypeText[] {
    const found = node.ref ? [this.use(node.ref, types)] : [];
    const branchType = (branch: SchemaNode): TypeText => {
      const onlyRequires = besideObject && constraintsOf(branch).join() === "required";
      const members = stringsOf(branch.data("required")).map((name) => `${keyText(name)}: unknown`);
      return onlyRequires && members.length > 0 ? atom(`{ ${members.join("; ")} }`) : this.use(branch, types);
    };
    const isUnionAlone = (part: SchemaNode): boolean => /^(anyOf|oneOf)$/.test(constraintsOf(part).join());
    const parts = node.list("allOf");
    for (const part of parts) if (!isUnionAlone(part)) found.push(this.use(part, types));
    let combinations = 1;
    for (const { branches } of unionsOf([node, ...parts.filter(isUnionAlone)])) {
      if (combinations > 1 && combinations * branches.length > MAX_COMBINATIONS) this.hasDroppedUnions = true;
      else {
        combinations *= branches.length;
        found.push(unionOf(branches.map(branchType)));
      }
    }
    return found.filter((type) => type !== UNKNOWN);
  }

  /** What the schema says of values of one type, if it says anything. */
  private shape(node: SchemaNode, type: string): TypeText | undefined {
    if (type === "object" && OBJECT_KEYWORDS.some((name) => node.has(name))) return this.object(node);
    if (type !== "array" || !(node.has("items") || node.has("prefixItems"))) return undefined;
    const items = node.child("items");
    const rest = items ? this.use(items) : UNKNOWN;
    const fewest = Number(node.data("minItems") ?? 0);
    const positions = node.list("prefixItems").map((it, at) => `${bracketed(this.use(it))}${at < fewest ? "" : "?"}`);
    if (positions.length === 0) return atom(`${bracketed(rest)}[]`);
    const isClosed = rest === NEVER || Number(node.data("maxItems")) <= positions.length;
    return atom(`[${[...positions, ...(isClosed ? [] : [`...${bracketed(rest)}[]`])].join(", ")}]`);
  }

  private object(node: SchemaNode): TypeText {
    const required = stringsOf(node.data("required"));
    const declared = node.members("properties");
    const memberTypes: TypeText[] = [];
    const members = [...new Set([...declared.keys(), ...required])].map((name) => {
      const [schema] = schemasOfMember([node], name);
      const type = schema ? this.use(schema) : UNKNOWN;
      const isOptional = !required.includes(name);
      // An object without a "constructor" of its own still has one.
      const shown = isOptional && name in Object.prototype ? unionOf([type, atom("Function")]) : type;
      memberTypes.push(shown, isOptional ? atom("undefined") : NEVER);
      return `${schema ? docComment(schema) : ""}${keyText(name)}${isOptional ? "?" : ""}: ${print(shown)};`;
    });
    const rest =
      node.child("additionalProperties") ?? (hasOnlyOwnMembers(node) ? node.child("unevaluatedProperties") : undefined);
    const patterned = [...node.members("patternProperties").values()].map((schema) => this.use(schema));
    const extra = unionOf([rest ? this.use(rest) : UNKNOWN, ...patterned]);
    if (extra === NEVER) return atom(members.length > 0 ? objectText(members) : EMPTY_OBJECT);
    // An index signature has to cover the named members too.
    const isShort = memberTypes.every((type) => print(type).length <= MAX_REPEATED_LENGTH);
    const signature = `[key: string]: ${print(isShort ? unionOf([extra, ...memberTypes]) : UNKNOWN)}`;
    return atom(members.length > 0 ? objectText([...members, `${signature};`]) : `{ ${signature} }`);
  }
}

/** Whether nothing but its own keywords can evaluate a member, so that "unevaluated" means "additional". */
function hasOnlyOwnMembers(node: SchemaNode): boolean {
  return !["$ref", "allOf", "anyOf", "oneOf", "if", "dependentSchemas"].some((name) => node.has(name));
}
