import { nearest } from "../../diagnostics/suggest.js";
import type { SchemaNode } from "../../schema/node.js";
import type { Formula } from "../logic/formula.js";

/** A property that only one version declares. */
export interface Declaration {
  name: string;
  schemas: SchemaNode[];
  formula: Formula;
  /** Among the properties beside it. */
  position: number;
}

/** Beyond so many pairs, nothing is taken for a rename. */
const MAX_PAIRS = 10_000;

const plain = (name: string): string =>
  name
    .replace(/^.*[:/#]/, "")
    .replace(/[-_@]/g, "")
    .toLowerCase();

function wordsOf({ name, schemas }: Declaration): string {
  const texts = schemas.flatMap((it) => [it.data("title"), it.data("description")]);
  return texts.filter(Boolean).join(" ").replaceAll(name, "");
}

/** How sure it is that one property has become the other. 0 where they are two. */
function likeness(old: Declaration, now: Declaration, isOnlyPair: boolean): number {
  const [was, is] = [plain(old.name), plain(now.name)];
  const [oldWords, newWords] = [wordsOf(old), wordsOf(now)];
  const hasSchema = old.formula === now.formula;
  const hasWords = oldWords !== "" && oldWords === newWords;
  const hasOtherWords = oldWords !== "" && newWords !== "" && !hasWords;
  const isAlike =
    nearest(was, [is]) !== undefined || (Math.min(was.length, is.length) > 3 && (was.includes(is) || is.includes(was)));
  const isInPlace = !hasOtherWords && (isOnlyPair || old.position === now.position);
  const isRename =
    was === is || (hasSchema && (isAlike || hasWords || isInPlace)) || (hasWords && (isAlike || isInPlace));
  const signs = [was === is, was === is, hasSchema, hasWords, isAlike, old.position === now.position];
  return isRename ? signs.filter(Boolean).length : 0;
}

/** Says which of the properties that are gone have come back under another name. */
export function renamesAmong<T extends Declaration>(gone: T[], come: T[]): [T, T][] {
  if (gone.length * come.length > MAX_PAIRS) return [];
  const isOnlyPair = gone.length === 1 && come.length === 1;
  const candidates = gone.flatMap((old) => come.map((now) => ({ old, now, score: likeness(old, now, isOnlyPair) })));
  const taken = new Set<T>();
  return candidates
    .sort((a, b) => b.score - a.score)
    .flatMap(({ old, now, score }): [T, T][] => {
      if (score === 0 || taken.has(old) || taken.has(now)) return [];
      taken.add(old).add(now);
      return [[old, now]];
    });
}
