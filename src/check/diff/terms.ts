import { isError } from "../../diagnostics/diagnostic.js";
import { joinPointer } from "../../json/pointer.js";
import { isObject, type Json } from "../../json/value.js";
import { Meanings } from "../../model/meanings.js";
import { quoted } from "../../reason/compare/edit.js";
import type { Block } from "../../register/block.js";
import { contextOf, ownContextOf } from "../../register/context.js";
import { lineageOf } from "../../register/lineage.js";
import { declaredNames } from "../../schema/query/members.js";
import { reachable } from "../../schema/walk.js";
import type { DiffChange, DiffLine } from "./result.js";
import { lineOn, type Side } from "./side.js";

export type BlockOn = [side: Side, block: Block];

async function irisOf([{ register }, block]: BlockOn): Promise<Map<string, string> | undefined> {
  const { context, diagnostics } = await contextOf(register, block);
  return diagnostics.some(isError) ? undefined : new Meanings().termsOf(context);
}

function pointerOfTerm(value: Json | undefined, term: string, pointer: string): string | undefined {
  if (isObject(value) && Object.hasOwn(value, term)) return joinPointer(pointer, term);
  const members = isObject(value) || Array.isArray(value) ? Object.entries(value) : [];
  return members
    .map(([key, inner]) => pointerOfTerm(inner, term, joinPointer(pointer, key)))
    .find((it) => it !== undefined);
}

/** Where a term is defined, in the contexts of a block and of those that it uses, nearest first. */
async function definitionsOf([side, block]: BlockOn, term: string): Promise<(DiffLine & { text?: string })[]> {
  const found = [];
  for (const ancestor of (await lineageOf(side.register, block)).ancestors) {
    const { contexts = [] } = ancestor.block ? await ownContextOf(side.register, ancestor.block) : {};
    for (const { value, document, pointer } of contexts) {
      const at = pointerOfTerm(value, term, pointer);
      if (at !== undefined)
        found.push({ ...lineOn(side, document.place(at)), text: document.place(at).excerpt?.trim() });
    }
  }
  return found;
}

/** The terms that mean something else now. One that only follows its prefix is left out. */
export async function changedTerms(before: BlockOn, after: BlockOn): Promise<DiffChange[]> {
  const old = await irisOf(before);
  const now = old?.size ? await irisOf(after) : old;
  if (!old || !now) return [{ kind: "term", message: "the terms are not compared, since a context cannot be read" }];
  const termOf = (path: string): string => (path.includes("://") ? path : (path.split("/").at(-1) as string));
  const lost = [...old.keys()].filter((path) => !now.has(path));
  const root = lost.length > 0 ? (await after[0].register.link(after[1])).schema?.root : undefined;
  // A term that left with its property, or went to another scope, has not changed its meaning.
  const declared = new Set(root ? declaredNames([...reachable([root])]) : []);
  const known = new Set([...now.keys()].map(termOf));
  const changed = [...old].flatMap(([path, was]) => {
    const [term, is] = [termOf(path), now.get(path)];
    return (is === undefined ? declared.has(term) && !known.has(term) : is !== was) ? { term, was, is } : [];
  });
  const changes: DiffChange[] = [];
  for (const { term, was, is } of changed) {
    const follows = (prefix: (typeof changed)[number]): boolean =>
      was.length > prefix.was.length && was.startsWith(prefix.was) && is === prefix.is + was.slice(prefix.was.length);
    if (changed.some(follows)) continue;
    const message = `the term ${quoted(term)} ${is ? `now means ${quoted(is)}` : "has no IRI any more"}, and meant ${quoted(was)}`;
    if (changes.some((it) => it.message === message)) continue;
    const [olds, news] = [await definitionsOf(before, term), await definitionsOf(after, term)];
    const edited = (some: typeof olds, others: typeof olds): DiffLine | undefined => {
      const it =
        some.find(({ file, text }) => !others.some((other) => other.file === file && other.text === text)) ?? some[0];
      return it && { file: it.file, line: it.line };
    };
    changes.push({ kind: "term", message, old: edited(olds, news), new: edited(news, olds) });
  }
  return changes;
}
