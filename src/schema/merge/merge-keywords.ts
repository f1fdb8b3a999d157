import type { Json } from "../../json/value.js";
import { combineData, KEYWORDS, keywordOf } from "../keywords.js";
import { type Keywords, mapSubschemas, type SchemaNode } from "../node.js";
import { sameKeywords } from "../same-schema.js";
import { type MergeTarget, mergeByKey, mergeItems, mergeProperties } from "./merge-members.js";
import { type Expansion, isComposition } from "./parts.js";

const GROUPS = new Map<string, string[]>();
for (const [name, { group }] of KEYWORDS) if (group) GROUPS.set(group, [...(GROUPS.get(group) ?? []), name]);

export function mergeData(name: string, authors: SchemaNode[], target: Pick<MergeTarget, "keywords" | "leave">): void {
  const kept: { author: SchemaNode; value: Json }[] = [];
  for (const author of authors) {
    const value = author.data(name) as Json;
    const absorbed = kept.some((earlier) => {
      const combined = combineData(name, earlier.value, value);
      if (combined !== undefined) earlier.value = combined;
      return combined !== undefined;
    });
    if (!absorbed) kept.push({ author, value });
  }
  for (const [index, { author, value }] of kept.entries()) {
    if (index === 0) target.keywords.set(name, value);
    else target.leave(author, new Map([[name, value]]));
  }
}

/** For keywords of which two cannot be written as one: the first stays, and each different one is left over. */
function keepEach(names: string[], authors: SchemaNode[], target: MergeTarget): void {
  const kept: SchemaNode[] = [];
  for (const author of authors) {
    if (kept.some((earlier) => sameKeywords(names, earlier, author))) continue;
    const keywords: Keywords = kept.push(author) === 1 ? target.keywords : new Map();
    for (const [name, value] of author.keywords) {
      if (names.includes(name))
        keywords.set(
          name,
          mapSubschemas(name, value, (child) => target.merge([child])),
        );
    }
    if (keywords !== target.keywords) target.leave(author, keywords);
  }
}

/**
 * Fills `target` with the intersection of the parts, one keyword or group at a time.
 * @param counting which authors of a data keyword still count
 */
export function mergeKeywords(
  { parts, written }: Expansion,
  target: MergeTarget,
  counting: (name: string, authors: SchemaNode[]) => SchemaNode[],
): void {
  const done = new Set<string>();
  for (const [, name] of written) {
    if (done.has(name)) continue;
    const { group, holds } = keywordOf(name);
    const names = (group && GROUPS.get(group)) || [name];
    for (const member of names) done.add(member);
    const authors = parts.filter(({ keywords }) =>
      names.some((member) => keywords.has(member) && !isComposition(member, keywords.get(member) ?? null)),
    );
    if (group === "properties") {
      mergeProperties(
        authors,
        written.filter(([, key]) => key === "properties").map(([part]) => part),
        target,
      );
    } else if (group === "items") mergeItems(authors, target);
    else if (name === "dependentSchemas") mergeByKey(name, authors, target);
    else if (name === "propertyNames")
      target.keywords.set(name, target.merge(authors.flatMap((part) => part.child(name) ?? [])));
    else if (holds === "data" && !group) mergeData(name, counting(name, authors), target);
    else keepEach(names, authors, target);
  }
}
