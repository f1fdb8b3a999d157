import { once } from "../../cache.js";
import { type Json, member } from "../../json/value.js";
import type { Reasoner } from "../../reason/reasoner.js";
import type { SchemaNode } from "../../schema/node.js";
import { branchesOf, type Conjuncts, childrenOf, conjunctsFitting, conjunctsOf } from "../../schema/query/in-place.js";
import { declaredNames, schemasOfItem, schemasOfMember } from "../../schema/query/members.js";
import type { Meanings } from "../meanings.js";
import { Slot } from "./slot.js";

/** A place that the schema describes, with one branch taken where it has a choice. */
export interface Position {
  /** What a value has to fit to stand here. */
  schemas: Conjuncts;
  slot: Slot;
  parent?: Position;
  /** In the parent. Missing for an item of a list. */
  key?: string;
  /** Equal for places of which the schemas say the same, in any block. */
  signature: string;
  /** Equal where the names in them mean the same too. */
  likeness(): string;
}

/** Recursive schemas combine in endless ways. The nearest places come first. */
const MAX_POSITIONS = 4000;

/** The choices of a schema, each with what has to hold to take it. */
function choicesOf(node: SchemaNode): SchemaNode[][] {
  const conditional = node.has("if") ? [childrenOf([node], "if", "then"), childrenOf([node], "else")] : [];
  const alone = [...branchesOf(node), ...node.members("dependentSchemas").values()].map((it) => [it]);
  return [...alone, ...conditional].filter((it) => it.length > 0);
}

function positionOf(
  reasoner: Reasoner,
  schemas: Conjuncts,
  meanings: Meanings,
  parent?: Position,
  key?: string,
): Position {
  const term = key === undefined ? parent?.slot.term : parent?.slot.meanings().context.term(key);
  const ids = [...new Set(schemas.map((it) => reasoner.translator.lookalike(it).id))].sort();
  const [slot, signature] = [new Slot(schemas, meanings, term), `${meanings.under} ${ids}`];
  const likeness = once(() => {
    const names = [...slot.names(), ...slot.classNames()].map((it) => slot.meanings().context.expandName(it));
    return `${signature} ${term?.type} ${names}`;
  });
  return { schemas, slot, parent, key, signature, likeness };
}

/** Every place for a value in a block's records, each kind of place once. */
export function positionsOf(reasoner: Reasoner, root: SchemaNode, top: Meanings): Position[] {
  const found = new Map<string, [Position, added: Conjuncts]>();
  const add = (position: Position, added: Conjuncts): void => {
    if (found.size < MAX_POSITIONS && !found.has(position.signature)) found.set(position.signature, [position, added]);
  };
  add(positionOf(reasoner, [root], top), [root]);
  for (const [position, added] of found.values()) {
    const { schemas, slot, parent, key } = position;
    const [all, fresh] = [conjunctsOf(schemas), conjunctsOf(added)];
    for (const choice of fresh.flatMap(choicesOf))
      add(positionOf(reasoner, [...schemas, ...choice], slot.outer, parent, key), choice);
    for (const inner of childrenOf(fresh, "items", "contains").concat(fresh.flatMap((it) => it.list("prefixItems")))) {
      const items = inner.origin.pointer.endsWith("/contains") ? [inner, ...childrenOf(all, "items")] : [inner];
      add(positionOf(reasoner, items, slot.outer, position), items);
    }
    for (const name of declaredNames(fresh)) {
      const here = slot.meanings();
      if (!/^@(nest|list|set|graph|included)$/.test(here.keywordOf(name) ?? "") && !here.iriOf(name)) continue;
      const inner = schemasOfMember(all, name);
      add(positionOf(reasoner, inner, here.below(name), position, name), inner);
    }
  }
  return [...found.values()].map(([position]) => position);
}

/** The place of a value in a valid record, by the branches that the record takes on the way there. */
export function positionIn(
  reasoner: Reasoner,
  root: SchemaNode,
  top: Meanings,
  record: Json,
  keys: string[],
): Position {
  const fitting = (nodes: Conjuncts, it: Json): Conjuncts =>
    conjunctsFitting(nodes, it, (node) => reasoner.accepts(node, it));
  let [value, position] = [record, positionOf(reasoner, [root], top)];
  for (const key of keys) {
    const [all, isItem] = [fitting(position.schemas, value), Array.isArray(value)];
    const schemas = isItem ? schemasOfItem(all, Number(key)) : schemasOfMember(all, key);
    const meanings = isItem ? position.slot.outer : position.slot.meanings().below(key);
    position = positionOf(reasoner, schemas, meanings, position, isItem ? undefined : key);
    value = member(value, key) ?? null;
  }
  return position;
}
