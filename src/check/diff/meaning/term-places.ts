import { joinPointer } from "../../../json/pointer.js";
import { isObject, type Json } from "../../../json/value.js";
import { ownContextOf } from "../../../register/context.js";
import { lineageOf } from "../../../register/lineage.js";
import type { DiffChange, DiffLine } from "../result.js";
import { type BlockOn, lineOn } from "../side.js";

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

/** The line on each side that defines a term. Of several, one that was edited. */
export async function placesOfTerm(
  [before, after]: [BlockOn, BlockOn],
  term: string,
  newTerm = term,
): Promise<Pick<DiffChange, "old" | "new">> {
  const [olds, news] = [await definitionsOf(before, term), await definitionsOf(after, newTerm)];
  const edited = (some: typeof olds, others: typeof olds): DiffLine | undefined => {
    const it =
      some.find(({ file, text }) => !others.some((other) => other.file === file && other.text === text)) ?? some[0];
    return it && { file: it.file, line: it.line };
  };
  return { old: edited(olds, news), new: edited(news, olds) };
}
