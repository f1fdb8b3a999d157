import { groupedBy, memoized } from "../../cache.js";
import { BblocksError, error } from "../../diagnostics/diagnostic.js";
import type { Entry, Side } from "./side.js";

export interface Pair {
  before?: Entry;
  after?: Entry;
  isMove?: boolean;
}

const COMMON_LINE = /^\W*((\$schema|type)\b.*|properties|items|required|(all|any|one)Of|\$defs)?\W*$/;
const LEAST_SHARED = 0.6;

/** The pairs of entries that are alone with their key on both sides. They are taken out of the sets. */
function takePairs(old: Set<Entry>, now: Set<Entry>, keyOf: (entry: Entry) => unknown): Pair[] {
  const news = groupedBy(now, keyOf);
  return [...groupedBy(old, keyOf)].flatMap(([key, [before, rival]]) => {
    const [after, another] = news.get(key) ?? [];
    if (key === undefined || !before || !after || rival || another) return [];
    old.delete(before);
    now.delete(after);
    return { before, after };
  });
}

/** A block that was renamed and edited at once still has most lines of its schema, as git tells a renamed file. */
function takeAlike(old: Set<Entry>, now: Set<Entry>, texts: Map<Entry, string | undefined>): Pair[] {
  // A line such as `type: object` stands in most schemas, and says nothing of this one.
  const linesOf = memoized(
    (entry: Entry) =>
      new Set(
        texts
          .get(entry)
          ?.split(/[\r\n]+/)
          .map((it) => it.trim())
          .filter((it) => !COMMON_LINE.test(it)),
      ),
  );
  const candidates = [...old].flatMap((before) =>
    [...now].map((after) => {
      const shared = [...linesOf(before)].filter((it) => linesOf(after).has(it)).length;
      return { before, after, score: shared < 2 ? 0 : shared / Math.max(linesOf(before).size, linesOf(after).size) };
    }),
  );
  return candidates
    .filter(({ score }) => score >= LEAST_SHARED)
    .sort((a, b) => b.score - a.score)
    .flatMap(({ before, after }) =>
      old.has(before) && now.delete(after) && old.delete(before) ? { before, after, isMove: true } : [],
    );
}

/** Says which block each has become. One that is gone has moved if a new one has its name, its title or its schema. */
export async function pairEntries(before: Side, after: Side, filter?: string): Promise<Pair[]> {
  const [old, now] = [new Set(before.entries), new Set(after.entries)];
  const kept = [
    ...(before.published || after.published ? takePairs(old, now, ({ identifier }) => identifier) : []),
    ...takePairs(old, now, ({ path }) => path),
  ];
  const texts = new Map<Entry, string | undefined>();
  for (const entry of old.size > 0 && now.size > 0 ? [...old, ...now] : []) {
    const { schema } = await entry.link();
    // References are respelt when a block moves.
    texts.set(entry, schema?.root.keywords.size ? schema.document.text.replace(/(\.\.\/)+/g, "") : undefined);
  }
  const moveKeys = [
    ({ path }: Entry) => path.split("/").at(-1)?.toLowerCase(),
    (entry: Entry) => texts.get(entry),
    ({ block }: Entry) => block?.metadata.name,
  ];
  const moved = moveKeys.flatMap((keyOf) => takePairs(old, now, keyOf)).map((pair) => ({ ...pair, isMove: true }));
  const pairs: Pair[] = [
    ...kept,
    ...moved,
    ...takeAlike(old, now, texts),
    ...[...old].map((it) => ({ before: it })),
    ...[...now].map((it) => ({ after: it })),
  ];
  if (!filter) return pairs;
  const wanted = filter.replaceAll("\\", "/").toLowerCase();
  for (const key of ["path", "identifier"] as const) {
    const chosen = pairs.filter((pair) =>
      [pair.before, pair.after].some((it) => it?.[key]?.toLowerCase().includes(wanted)),
    );
    if (chosen.length > 0) return chosen;
  }
  throw new BblocksError(error("unknown-block", `no block's path holds "${filter}", on either side`));
}
