import type { BlockDiff, DiffVerdict, SchemaDiff } from "./result.js";

/** The worst first. */
export const VERDICTS: DiffVerdict[] = ["breaking", "removed", "unknown", "additive", "compatible", "added", "same"];

const rankOf = (verdict: DiffVerdict): number => VERDICTS.indexOf(verdict);

/** The finding of the worst part, with the changes of all. Of equal ones, the first counts. */
export function worstOf(parts: SchemaDiff[]): SchemaDiff {
  const [worst] = parts.toSorted((a, b) => rankOf(a.verdict) - rankOf(b.verdict));
  const changes = new Map<string, SchemaDiff["changes"][number]>();
  for (const it of parts.flatMap((part) => part.changes)) {
    const key = JSON.stringify([it.message, it.old, it.new]);
    if (!changes.has(key)) changes.set(key, it);
  }
  return { verdict: "same", ...worst, changes: [...changes.values()] };
}

/** The worst of what a block's schema and its other aspects have become. */
export function overallVerdict({ verdict, aspects }: Pick<BlockDiff, "verdict" | "aspects">): DiffVerdict {
  if (verdict === "added" || verdict === "removed") return verdict;
  return [verdict, ...Object.values(aspects).map((it) => it.verdict)].sort(
    (a, b) => rankOf(a) - rankOf(b),
  )[0] as DiffVerdict;
}
