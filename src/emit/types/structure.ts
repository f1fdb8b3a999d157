import { stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { schemasOfMember } from "../../schema/query/members.js";
import { docComment } from "./doc-comment.js";
import {
  atom,
  bracketed,
  EMPTY_OBJECT,
  keyText,
  NEVER,
  objectText,
  print,
  type TypeText,
  UNKNOWN,
  unionOf,
} from "./type-syntax.js";

export const OBJECT_KEYWORDS = ["properties", "required", "patternProperties", "additionalProperties"];
const MAX_REPEATED_LENGTH = 120;

type Use = (node: SchemaNode) => TypeText;

/** What the schema says of values of one type, if it says anything. */
export function structureOf(node: SchemaNode, type: string, use: Use): TypeText | undefined {
  if (type === "object" && OBJECT_KEYWORDS.some((name) => node.has(name))) return objectStructure(node, use);
  if (type !== "array" || !(node.has("items") || node.has("prefixItems"))) return undefined;
  const items = node.child("items");
  const rest = items ? use(items) : UNKNOWN;
  const fewest = Number(node.data("minItems") ?? 0);
  const positions = node.list("prefixItems").map((it, at) => `${bracketed(use(it))}${at < fewest ? "" : "?"}`);
  if (positions.length === 0) return atom(`${bracketed(rest)}[]`);
  const isClosed = rest === NEVER || Number(node.data("maxItems")) <= positions.length;
  return atom(`[${[...positions, ...(isClosed ? [] : [`...${bracketed(rest)}[]`])].join(", ")}]`);
}

function objectStructure(node: SchemaNode, use: Use): TypeText {
  const required = stringsOf(node.data("required"));
  const declared = node.members("properties");
  const memberTypes: TypeText[] = [];
  const members = [...new Set([...declared.keys(), ...required])].map((name) => {
    const [schema] = schemasOfMember([node], name);
    const type = schema ? use(schema) : UNKNOWN;
    const isOptional = !required.includes(name);
    // An object without a "constructor" of its own still has one.
    const shown = isOptional && name in Object.prototype ? unionOf([type, atom("Function")]) : type;
    memberTypes.push(shown, isOptional ? atom("undefined") : NEVER);
    return `${schema ? docComment(schema) : ""}${keyText(name)}${isOptional ? "?" : ""}: ${print(shown)};`;
  });
  const rest =
    node.child("additionalProperties") ?? (hasOnlyOwnMembers(node) ? node.child("unevaluatedProperties") : undefined);
  const patterned = [...node.members("patternProperties").values()].map((schema) => use(schema));
  const extra = unionOf([rest ? use(rest) : UNKNOWN, ...patterned]);
  if (extra === NEVER) return atom(members.length > 0 ? objectText(members) : EMPTY_OBJECT);
  // An index signature has to cover the named members too.
  const isShort = memberTypes.every((type) => print(type).length <= MAX_REPEATED_LENGTH);
  const signature = `[key: string]: ${print(isShort ? unionOf([extra, ...memberTypes]) : UNKNOWN)}`;
  return atom(members.length > 0 ? objectText([...members, `${signature};`]) : `{ ${signature} }`);
}

/** Whether nothing but its own keywords can evaluate a member, so that "unevaluated" means "additional". */
export function hasOnlyOwnMembers(node: SchemaNode): boolean {
  return !["$ref", "allOf", "anyOf", "oneOf", "if", "dependentSchemas"].some((name) => node.has(name));
}
