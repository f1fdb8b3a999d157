import { joinPointer } from "../json/pointer.js";
import { isObject, type Json, member } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import type { Block } from "./block.js";
import type { Register } from "./register.js";

/** A conformance URI that a schema demands of its records. */
export interface RequiredUri {
  uri: string;
  /** Other URIs that would do in its place, from an `enum` or the branches of a choice. */
  alternatives: string[];
  /** The block in whose file it is written; missing for a file of another register. */
  block?: Block;
  /** The subschema that spells it out, so that `node.place(keyword)` is its place. */
  node: SchemaNode;
  keyword: "const" | "enum";
  /** Of the URI's own string, in `node.origin.document`. */
  pointer: string;
  /** The `if` schemas of the root that a record has to meet, or to miss, for this demand to apply. Mostly none. */
  when: { condition: SchemaNode; holds: boolean }[];
}

/** A value of a record at the end of a property path. */
export interface DeclaredValue {
  value: string;
  /** Of the string in the record. */
  pointer: string;
}

type Demand = Omit<RequiredUri, "block">;

/** The strings at the end of a path. Any step may be a list, and a value may be `{"@id": ...}` or `{"@value": ...}`. */
export function valuesAlong(value: Json | undefined, path: readonly string[], pointer = ""): DeclaredValue[] {
  if (Array.isArray(value)) return value.flatMap((item, index) => valuesAlong(item, path, joinPointer(pointer, index)));
  const [name, ...rest] = path;
  if (!isObject(value)) return name === undefined && typeof value === "string" ? [{ value, pointer }] : [];
  const keys = name === undefined ? ["@id", "@value"] : [name];
  if (Object.hasOwn(value, "@list")) return valuesAlong(value["@list"], path, joinPointer(pointer, "@list"));
  return keys.flatMap((key) => valuesAlong(member(value, key), rest, joinPointer(pointer, key)));
}

/** The conformance URIs that a record declares. */
export function declaredUris(register: Register, record: Json): DeclaredValue[] {
  return valuesAlong(record, register.settings.conformsToPath);
}

/** What holds whichever branch is taken: the URIs common to all, or else one of theirs. */
function ofChoice(branches: Demand[][]): Demand[] {
  const [first = [], ...others] = branches;
  const isCommon = ({ uri }: Demand): boolean => others.every((other) => other.some((it) => it.uri === uri));
  const own = branches.map((branch) =>
    branch.filter((demand) => !first.some((it) => it.uri === demand.uri && isCommon(it))),
  );
  const [head, ...tail] = own.flat();
  if (!head || own.some((branch) => branch.length !== 1)) return first.filter(isCommon);
  const alternatives = [...head.alternatives, ...tail.flatMap((it) => [it.uri, ...it.alternatives])];
  return [...first.filter(isCommon), { ...head, alternatives }];
}

function demandsOf(root: SchemaNode, path: readonly string[]): Demand[] {
  const known = new Map<string, Demand[]>();
  const visit = (node: SchemaNode | undefined, depth: number): Demand[] => {
    if (!node) return [];
    const key = `${node.id} ${depth}`;
    if (!known.has(key)) {
      // A cycle adds nothing.
      known.set(key, []);
      known.set(key, [...new Set(gather(node, depth))]);
    }
    return known.get(key) as Demand[];
  };
  const gather = (node: SchemaNode, depth: number): Demand[] => {
    const spelt = (keyword: Demand["keyword"], value: Json | undefined, ...tokens: number[]): Demand[] =>
      valuesAlong(value, path.slice(depth), joinPointer(node.origin.pointer, keyword, ...tokens)).map(
        ({ value: uri, pointer }) => ({ uri, alternatives: [], node, keyword, pointer, when: [] }),
      );
    const listed = node.data("enum");
    const contains = node.data("minContains") === 0 ? undefined : node.child("contains");
    const inPlace = [node.ref, ...node.list("allOf"), contains, ...node.list("prefixItems")];
    // What every item may be is a vocabulary; only a single value is a demand.
    const ofItems = visit(node.child("items"), depth).filter(({ alternatives }) => alternatives.length === 0);
    const condition = depth === 0 ? node.child("if") : undefined;
    const consequences = (holds: boolean): Demand[] =>
      condition
        ? visit(node.child(holds ? "then" : "else"), 0).map((it) => ({
            ...it,
            when: [{ condition, holds }, ...it.when],
          }))
        : [];
    const next = depth > path.length ? undefined : node.members("properties").get(path[depth] ?? "@id");
    return [
      ...spelt("const", node.data("const")),
      ...(Array.isArray(listed) ? ofChoice(listed.map((value, index) => spelt("enum", value, index))) : []),
      ...inPlace.flatMap((inner) => visit(inner, depth)),
      ...ofItems,
      ...["anyOf", "oneOf"].flatMap((name) => ofChoice(node.list(name).map((branch) => visit(branch, depth)))),
      ...visit(next, depth + 1),
      ...consequences(true),
      ...consequences(false),
    ];
  };
  return visit(root, 0);
}

/**
 * The conformance URIs that a linked schema requires along `kit.conforms-to-path`, its own and those of what it
 * composes. A URI that is written in several places is listed for each.
 * @param conditional also list those under the root's `then` and `else`
 */
export function requiredUris(register: Register, root: SchemaNode, { conditional = false } = {}): RequiredUri[] {
  return demandsOf(root, register.settings.conformsToPath)
    .filter(({ when }) => conditional || when.length === 0)
    .map((demand) => ({ ...demand, block: register.blockOf(demand.node.origin.document) }));
}
