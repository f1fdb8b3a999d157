import { stringifyJson } from "../../json/stringify.js";
import { keywordOf } from "../../schema/keywords.js";
import type { SchemaNode } from "../../schema/node.js";
import { conjunctsOf } from "../../schema/query/in-place.js";
import { declaredNames } from "../../schema/query/members.js";
import { constraintsOf } from "../../schema/same-schema.js";

/** Beyond so many pairs, what is left is paired in its order. */
const MAX_PAIRS = 2500;

function traitsOf(node: SchemaNode): Set<string> {
  const parts = conjunctsOf([node]);
  const stated = parts.flatMap((part) =>
    constraintsOf(part).flatMap((name) =>
      name === "$ref"
        ? []
        : keywordOf(name).holds === "data"
          ? [name, `${name} ${stringifyJson(part.data(name) ?? null)}`]
          : name,
    ),
  );
  const { document, pointer } = node.core.origin;
  const home = `${document.file.split("/").slice(-2).join("/")}#${pointer}`;
  const homes = node.core === node ? [] : ["1", "2", "3", "4"].map((weight) => weight + home);
  return new Set([...stated, ...declaredNames(parts).map((name) => `.${name}`), ...homes]);
}

export interface Pairing {
  pairs: [SchemaNode, SchemaNode][];
  removed: SchemaNode[];
  added: SchemaNode[];
}

/** Says which of the new subschemas each old one has become. Those that are unchanged are left out. */
export function pairUp(
  before: readonly SchemaNode[],
  after: readonly SchemaNode[],
  lookalike: (node: SchemaNode) => SchemaNode,
): Pairing {
  const changed = (some: readonly SchemaNode[], others: readonly SchemaNode[]): Set<SchemaNode> => {
    const kept = new Set(others.map(lookalike));
    return new Set(some.filter((node) => !kept.has(lookalike(node))));
  };
  const [removed, added] = [changed(before, after), changed(after, before)];
  const traits = new Map([...removed, ...added].map((node) => [node, traitsOf(node)]));
  const likeness = (a: SchemaNode, b: SchemaNode): number => {
    const [mine, theirs] = [traits.get(a), traits.get(b)] as [Set<string>, Set<string>];
    const shared = [...mine].filter((it) => theirs.has(it)).length;
    return shared / (mine.size + theirs.size - shared || 1);
  };
  const news = [...added];
  const candidates = [...removed].flatMap((a, index) =>
    (removed.size * added.size > MAX_PAIRS ? news.slice(index, index + 1) : news).map((b) => ({
      a,
      b,
      score: likeness(a, b),
    })),
  );
  const isOnlyPair = candidates.length === 1;
  const pairs: Pairing["pairs"] = [];
  for (const { a, b, score } of candidates.sort((x, y) => y.score - x.score)) {
    if (!removed.has(a) || !added.has(b) || (score < 0.3 && !(isOnlyPair && score > 0))) continue;
    pairs.push([a, b]);
    removed.delete(a);
    added.delete(b);
  }
  return { pairs, removed: [...removed], added: [...added] };
}
