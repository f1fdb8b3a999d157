import { memoized } from "../../../cache.js";
// Valid records that use a term.
import { copyJson, isObject, type Json, member, stringsOf } from "../../../json/value.js";
import { type Formula, type Logic, TRUE } from "../../../reason/logic/formula.js";
import { holds } from "../../../reason/logic/holds.js";
import { shrink, withMember } from "../../../reason/members.js";
import { Random } from "../../../reason/random.js";
import { Enricher } from "../../../reason/sample/enricher.js";
import type { SchemaNode } from "../../../schema/node.js";
import { childrenOf, possibleSchemas } from "../../../schema/query/in-place.js";
import type { BlockPair } from "../block-pair.js";
import type { TermChange } from "./term-changes.js";

const STEPS_OF_A_USE = 20_000;
/** Of the places where a schema names a term, so many are tried. */
const MAX_USES = 8;

/** The way from the top of a record to a value. `undefined` stands for an item of a list. */
type Route = (string | undefined)[];

/** A property that a schema declares, or a text that it lists as a value. */
interface Use {
  text: string;
  route: Route;
  isValue?: boolean;
}

/** Nearest first. A schema that stands in several places counts once under each property. */
const usesIn = memoized((root: SchemaNode): Use[] => {
  const uses: Use[] = [];
  const seen = new Set<string>();
  const queue: [SchemaNode, Route][] = [[root, []]];
  for (const [node, route] of queue) {
    for (const part of possibleSchemas(node)) {
      if (seen.size === seen.add(`${part.id} ${route.findLast(Boolean)}`).size) continue;
      for (const text of stringsOf([part.data("const") ?? null, part.data("enum") ?? null].flat()))
        uses.push({ text, route, isValue: true });
      const properties = part.members("properties");
      for (const text of new Set([...properties.keys(), ...stringsOf(part.data("required"))])) {
        if (text === "@context") continue;
        uses.push({ text, route: [...route, text] });
        if (properties.has(text)) queue.push([properties.get(text) as SchemaNode, [...route, text]]);
      }
      for (const item of [...childrenOf([part], "items", "contains"), ...part.list("prefixItems")])
        queue.push([item, [...route, undefined]]);
    }
  }
  return uses;
});

export const declaresNames = (root: SchemaNode): boolean => usesIn(root).some(({ isValue }) => !isValue);

export const usesPrefix = (root: SchemaNode, prefix: string): boolean =>
  usesIn(root).some(({ text }) => text.startsWith(`${prefix}:`));

export function isUseOf({ term, followers }: TermChange, text: string): boolean {
  return term[0] === "@" || text === term || text.startsWith(`${term}:`) || followers.includes(text);
}

function along(logic: Logic, route: Route, value: Formula): Formula {
  return route.reduceRight(
    (inner, key) => (key === undefined ? logic.someItems(0, 1, inner) : logic.member(key, inner)),
    value,
  );
}

/** Makes the records that might show what a change of a term does. Each is valid for the old schema. */
export class TermUses {
  /** Whether a place that the schema has for the term could not be tried. */
  isIncomplete = false;
  private readonly uses: Use[];

  constructor(
    private readonly pair: BlockPair,
    private readonly change: TermChange,
  ) {
    const isInScope = ({ route }: Use): number => Number(change.scope.every((it) => route.includes(it)));
    this.uses = usesIn(pair.roots[0])
      .filter(({ text, isValue }) => isUseOf(change, text) && (change.term[0] !== "@" || !(isValue || text[0] === "@")))
      .sort((a, b) => isInScope(b) - isInScope(a) || Number(a.isValue ?? 0) - Number(b.isValue ?? 0));
  }

  get isDeclared(): boolean {
    return this.uses.length > 0;
  }

  /** A coercion shows on a text, a container on a map, and `@reverse` on a named node. `null` and `[]` give no triple. */
  private get values(): Formula[] {
    const { logic } = this.pair.reasoner;
    const some = logic.any([
      logic.size("string", 1),
      logic.kind("number"),
      logic.kind("boolean"),
      logic.kind("object"),
    ]);
    const text = logic.size("string", 1);
    const named = logic.member("@id", text);
    return [
      logic.any([text, logic.someItems(0, 1, text)]),
      logic.any([some, logic.someItems(0, 1, some)]),
      logic.size("object", 1),
      logic.any([named, logic.someItems(0, 1, named)]),
    ];
  }

  /** A record's own `@context` hides the block's, so one without is tried first. */
  private recordWith(use: Formula, models: readonly Json[]): Json | undefined {
    const { reasoner, roots } = this.pair;
    const { logic } = reasoner;
    const [old, now] = roots.map((it) => reasoner.formulaOf(it)) as [Formula, Formula];
    const bare = logic.member("@context").not;
    const inline = logic.member("@context", logic.kind("object").not).not;
    for (const wishes of [[now, bare], [now, inline], [bare], [inline]]) {
      const goal = logic.all([old, use, ...wishes]);
      const answer = reasoner.solve([goal], STEPS_OF_A_USE);
      this.isIncomplete ||= answer.is === "stuck";
      if (answer.is !== "found") continue;
      const fits = (it: Json): boolean => holds(goal, it);
      const spot = { nodes: [roots[0]], fits, models, name: "", depth: 0 };
      return copyJson(new Enricher(reasoner, new Random(1)).enrich(shrink(answer.value, fits), spot));
    }
    return undefined;
  }

  /** Records that use the term where the schema names it, then the examples. */
  *declared(examples: readonly Json[]): Generator<Json | undefined> {
    const { logic } = this.pair.reasoner;
    for (const { text, route, isValue } of this.uses.slice(0, MAX_USES)) {
      for (const value of isValue ? [logic.among([text])] : this.values)
        yield this.recordWith(along(logic, route, value), examples);
    }
    for (const example of examples) {
      yield example;
      const own = member(example, "@context");
      if (own === undefined) continue;
      yield withMember(example, "@context", undefined);
      if (isObject(own)) yield withMember(example, "@context", withMember(own, this.change.term, undefined));
    }
  }

  /** Records that use the term where the schema merely allows it. */
  *undeclared(examples: readonly Json[]): Generator<Json | undefined> {
    const { logic } = this.pair.reasoner;
    const { term, scope } = this.change;
    const names = term[0] === "@" ? ["name"] : [`${term}:name`, term];
    const typed = (name: string): Formula =>
      logic.member("@type", logic.any([logic.among([name]), logic.someItems(0, 1, logic.among([name]))]));
    const withAName = logic.someMember(logic.among(["@id", "@context"]).not, TRUE);
    const uses = names.flatMap((name) => [
      ...this.values.map((value) => logic.member(name, value)),
      typed(name),
      logic.all([logic.member("@id", logic.among([name])), withAName]),
    ]);
    for (const use of uses) {
      yield this.recordWith(along(logic, scope, use), examples);
      const type = scope.at(-1);
      if (type) yield this.recordWith(along(logic, scope.slice(0, -1), logic.all([use, typed(type)])), examples);
    }
  }
}
