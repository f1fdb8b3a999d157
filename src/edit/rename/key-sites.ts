// Which schemas speak of the key that a block declares, and which of another key with the same spelling.
import { cached, memoized } from "../../cache.js";
import { isObject, member, stringsOf } from "../../json/value.js";
import type { Block } from "../../register/block.js";
import type { Register } from "../../register/register.js";
import { aroundOf, writtenFileOf } from "../../schema/link/loader.js";
import type { Origin, SchemaNode } from "../../schema/node.js";
import { basesOf, type Conjuncts, conjunctsOf, possibleSchemas, subschemasFor } from "../../schema/query/in-place.js";
import { declaredNames, schemasOfMember } from "../../schema/query/members.js";
import { reachable } from "../../schema/walk.js";

/** Where a schema is written. Undefined for a part that is made up, as for `extends`. */
export function writtenAt({ document, pointer }: Origin): { path: string; pointer: string } | undefined {
  const { path, url } = writtenFileOf(document);
  const lead = aroundOf(document)?.pointer ?? "";
  const isWritten =
    path !== undefined && url.startsWith("file:") && !url.includes("?") && `${pointer}/`.startsWith(`${lead}/`);
  return isWritten ? { path, pointer: pointer.slice(lead.length) } : undefined;
}

/** Each entry is linked on its own, so one written schema may be several nodes. */
export const siteOf = memoized((node: SchemaNode): string => {
  const at = writtenAt(node.origin);
  return at ? `${at.path}#${at.pointer}` : `${node.origin.document.url} ${node.origin.pointer}`;
});

export const declares = (node: SchemaNode, key: string): boolean => node.members("properties").has(key);

export function speaksOf(node: SchemaNode, key: string): boolean {
  const dependent = node.data("dependentRequired");
  const names = isObject(dependent) ? Object.entries(dependent).flat(2) : [];
  return (
    declares(node, key) ||
    node.members("dependentSchemas").has(key) ||
    [...stringsOf(node.data("required")), ...names, member(node.data("discriminator"), "propertyName")].includes(key) ||
    namesIn(node.child("propertyNames")).includes(key)
  );
}

const namesIn = (node: SchemaNode | undefined): string[] =>
  [node?.data("enum"), node?.data("const")].flatMap(stringsOf);

const conditionalsOf = (node: SchemaNode): SchemaNode[] =>
  subschemasFor(node, "value").filter((it) => !basesOf(node).includes(it));

/**
 * Visits each set of schemas that apply to one value together: those that always do, and those with one branch added.
 * @param isWanted a set without such a schema is left out, with all below it
 */
function forEachValue(
  roots: SchemaNode[],
  isWanted: (node: SchemaNode) => boolean,
  visit: (schemas: Conjuncts, added: Conjuncts, outer: Conjuncts) => void,
): void {
  const seen = new Set<string>();
  const queue: [Conjuncts, Conjuncts][] = roots.map((root) => [[], [root]]);
  for (const [outer, starts] of queue) {
    const added = conjunctsOf(starts).filter((it) => !outer.includes(it));
    const schemas = [...outer, ...added];
    const key = schemas
      .map(({ id }) => id)
      .sort()
      .join();
    if (added.length === 0 || seen.has(key) || !schemas.some(isWanted)) continue;
    seen.add(key);
    visit(schemas, added, outer);
    for (const branch of added.flatMap(conditionalsOf)) queue.push([schemas, [branch]]);
    for (const name of declaredNames(added)) queue.push([[], schemasOfMember(schemas, name, () => false)]);
    for (const other of added.flatMap((it) => subschemasFor(it, "members", "properties"))) queue.push([[], [other]]);
    if (added.some((it) => subschemasFor(it, "items").length > 0))
      queue.push([[], schemas.flatMap((it) => subschemasFor(it, "items"))]);
  }
}

export interface KeySites {
  /** The schemas whose mention of the key is renamed, by `siteOf`. */
  renamed: Map<string, SchemaNode>;
  /** Those that apply to this block's key in one branch, and to another's in the next. */
  doubtful: SchemaNode[];
  /** Those of other blocks that describe the very same key of a value, and stay. */
  shared: SchemaNode[];
  /** Those that speak of the new key, for a value that has the old one. */
  clashing: SchemaNode[];
  /** The blocks that have a schema which speaks of the key and stays. */
  others: Map<SchemaNode, Block | undefined>;
}

async function rootsOf(register: Register, block: Block): Promise<SchemaNode[]> {
  const { schema } = await register.link(block);
  return schema ? [schema.root, ...schema.definitions.values()] : [];
}

/** The block's own declarations of a key. One that only narrows another block's key further down is that block's. */
export async function declarationsIn(register: Register, block: Block, key: string): Promise<SchemaNode[]> {
  const roots = await rootsOf(register, block);
  const isOwn = (node: SchemaNode): boolean =>
    writtenAt(node.origin) !== undefined && (register.blockOf(node.origin.document) ?? block) === block;
  const own = [...reachable(roots)].filter((node) => isOwn(node) && declares(node, key));
  const narrowing = new Set<SchemaNode>();
  forEachValue(roots, isOwn, (schemas) => {
    if (schemas.some((it) => !isOwn(it) && declares(it, key))) for (const it of schemas) narrowing.add(it);
  });
  const atTop = roots[0] ? possibleSchemas(roots[0]) : [];
  const original = own.filter((it) => atTop.includes(it) || !narrowing.has(it));
  return original.length > 0 ? original : own;
}

/** Follows a block's declarations of a key into each block that uses it. */
export async function findKeySites(
  register: Register,
  declarations: SchemaNode[],
  key: string,
  newKey: string,
): Promise<KeySites> {
  const declared = new Set(declarations.map(siteOf));
  const renamed = new Map(declarations.map((it) => [siteOf(it), it]));
  const [doubtful, beside, all] = [new Map<string, SchemaNode>(), new Map<string, SchemaNode>(), new Set<SchemaNode>()];
  const isDeclaration = (node: SchemaNode): boolean => declared.has(siteOf(node));
  const clashing = new Set<SchemaNode>();
  for (const block of register.blocks) {
    const roots = await rootsOf(register, block);
    const nodes = reachable(roots);
    const parents = new Map<SchemaNode, SchemaNode[]>();
    for (const node of nodes) {
      if (speaksOf(node, key)) all.add(node);
      for (const child of node.children) cached(parents, child, () => []).push(node);
    }
    const leading = reachable([...nodes].filter(isDeclaration), undefined, (it) => parents.get(it) ?? []);
    const isOwn = (node: SchemaNode): boolean =>
      writtenAt(node.origin) !== undefined && (register.blockOf(node.origin.document) ?? block) === block;
    const [certain, inBranch, rivalled] = [new Set<SchemaNode>(), new Set<SchemaNode>(), new Set<SchemaNode>()];
    forEachValue(
      roots,
      (it) => leading.has(it),
      (schemas, added, outer) => {
        const speaking = schemas.filter((it) => speaksOf(it, key));
        if (!schemas.some(isDeclaration)) {
          if (added.some((it) => !isOwn(it) && declares(it, key))) for (const it of outer) rivalled.add(it);
          return;
        }
        const isByBranch = !outer.some(isDeclaration);
        // What holds for all branches may be about another branch's key.
        for (const it of schemas)
          if (declares(it, newKey) || (speaksOf(it, newKey) && !(isByBranch && outer.includes(it)))) clashing.add(it);
        for (const it of speaking) {
          if (!isOwn(it)) beside.set(siteOf(it), it);
          else (isByBranch && outer.includes(it) ? inBranch : certain).add(it);
        }
      },
    );
    for (const it of [...certain, ...inBranch])
      (certain.has(it) || !rivalled.has(it) ? renamed : doubtful).set(siteOf(it), it);
  }
  const stays = (node: SchemaNode): boolean => !renamed.has(siteOf(node));
  return {
    renamed,
    doubtful: [...doubtful.values()].filter(stays),
    shared: [...beside.values()].filter(stays),
    clashing: [...clashing],
    others: new Map([...all].filter(stays).map((it) => [it, register.blockOf(it.origin.document)])),
  };
}
