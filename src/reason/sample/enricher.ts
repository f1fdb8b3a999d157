import { cached } from "../../cache.js";
import { diagnosticsOf } from "../../diagnostics/diagnostic.js";
import { fingerprintOf } from "../../instance/assertions.js";
import type { LibraryChecks } from "../../instance/evaluate.js";
import { isObject, type Json, keysOf, member, objectFrom, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { regExpOf } from "../../schema/pattern.js";
import { childrenOf, conjunctsOf } from "../../schema/query/in-place.js";
import { declaredNames, schemasOfItem } from "../../schema/query/members.js";
import { type Formula, type Kind, kindOf, TRUE } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import { type Fits, type Key, keysIn, memberAt, weightOf, withMember } from "../members.js";
import { likelyMatches } from "../patterns/matches.js";
import type { Random } from "../random.js";
import type { Reasoner } from "../reasoner.js";
import { givenValues, madeUpValues } from "./plausible.js";

/** A place in a record. */
export interface Spot {
  nodes: readonly SchemaNode[];
  /** Whether the whole record is still what is wanted, with this value here. */
  fits: Fits;
  /** What real records have here. */
  models: readonly Json[];
  name: string;
  depth: number;
}

export interface EnrichOptions {
  /** How many members may be added. With none, the record keeps its outline. */
  growth?: number;
  /** Prefer the values that this check of `format` accepts. */
  formats?: LibraryChecks;
}

const STEPS_OF_A_VALUE = 20_000;
/** By depth: how likely an optional member is. */
const CHANCES = [0.6, 0.4, 0.25, 0.1, 0.05];
/** A list that weighs more, or an object with more properties, is changed in bulk. */
const MAX_MEMBERS = 200;
/** Each single change has the whole record tested, so a heavy value gets few: this, divided by its weight. */
const EFFORT = 200_000;
/** Beyond so many different members, those of a long value stay bare. */
const MAX_MEMBERS_IN_BULK = 20_000;
const KIND_BY_KEYWORD: [RegExp, Kind][] = [
  [/[pP]roperties$|^required$/, "object"],
  [/[iI]tems$|^contains$/, "array"],
  [/imum$|^multipleOf$/, "number"],
];

const isScalar = (value: Json): boolean => !Array.isArray(value) && !isObject(value);

/** Makes a bare value look real, one place at a time, and keeps only the changes after which it still fits. */
export class Enricher {
  private growth: number;

  constructor(
    private readonly reasoner: Reasoner,
    private readonly random: Random,
    private readonly options: EnrichOptions = {},
  ) {
    this.growth = options.growth ?? 0;
  }

  enrich(bare: Json, spot: Spot): Json {
    const mayGrow = this.growth > 0 && spot.depth < CHANCES.length;
    const other = mayGrow ? this.invent(spot.nodes) : undefined;
    const value = other !== undefined && spot.fits(other) ? other : bare;
    const parts = this.reasoner.conjunctsFitting(spot.nodes, value);
    const given = this.random.shuffled(givenValues(parts));
    if (isScalar(value)) return this.scalar(value, parts, spot, given);
    const within = { ...spot, models: [...spot.models, ...given] };
    const isLong = (Array.isArray(value) ? weightOf(value) : keysIn(value).length) > MAX_MEMBERS;
    const inBulk = isLong ? this.inBulk(value, parts, within) : undefined;
    const isDone = inBulk !== undefined && spot.fits(inBulk);
    const singly = isLong ? Math.min(MAX_MEMBERS, 1 + EFFORT / weightOf(value)) : MAX_MEMBERS;
    let enriched = isDone ? inBulk : value;
    for (const key of isDone ? [] : keysIn(value).slice(0, singly)) {
      const inner = this.enrich(memberAt(enriched, key), this.spotOf(enriched, key, parts, within));
      enriched = withMember(enriched, key, inner);
    }
    if (mayGrow) enriched = this.grow(enriched, parts, within);
    if (!isObject(enriched)) return enriched;
    const keys = new Set([
      ...declaredNames(parts).filter((key) => member(enriched, key) !== undefined),
      ...keysOf(enriched),
    ]);
    return objectFrom([...keys].map((key) => [key, memberAt(enriched, key)]));
  }

  /** Tests each member against its own schemas alone. Equal items share a few results, in turn. */
  private inBulk(value: Json, parts: SchemaNode[], outer: Spot): Json {
    const isList = Array.isArray(value);
    const members = isList ? value : keysIn(value).map((key) => memberAt(value, key));
    const tail = isList ? Math.max(0, ...parts.map((it) => it.list("prefixItems").length)) : members.length;
    const taken = isList && parts.some((it) => it.data("uniqueItems")) ? new Set(value.map(fingerprintOf)) : undefined;
    const results = new Map<Json, Json[]>();
    let left = MAX_MEMBERS_IN_BULK;
    const keys = keysIn(value);
    const enriched = members.map((bare, index) => {
      const earlier = index < tail ? [] : cached(results, bare, () => []);
      if (earlier.length >= (weightOf(bare) > MAX_MEMBERS ? 3 : 8)) return earlier[index % earlier.length] as Json;
      if (left-- <= 0) return bare;
      const spot = this.spotOf(value, keys[index] as Key, parts, outer);
      const own = this.reasoner.formulaOf(...spot.nodes);
      const result = this.enrich(bare, { ...spot, fits: (it) => holds(own, it) && !taken?.has(fingerprintOf(it)) });
      taken?.add(fingerprintOf(result));
      earlier.push(result);
      return result;
    });
    return isList ? enriched : objectFrom(enriched.map((it, index) => [keys[index] as string, it]));
  }

  private scalar(value: Json, parts: SchemaNode[], { fits, models, name }: Spot, given: Json[]): Json {
    const { formats, growth } = this.options;
    const isWellFormed = (it: Json): boolean =>
      parts.every((part) => !part.has("format") || !formats?.format(part, it));
    const suits = (it: Json): boolean => kindOf(it) === kindOf(value) && isWellFormed(it) && fits(it);
    const real = [...models.slice(0, 20), ...given];
    // A sample that always took the default would never vary.
    const varies = growth !== undefined && parts.some((part) => part.has("enum")) && this.random.next() < 0.7;
    for (const candidate of varies ? [] : real) if (suits(candidate)) return candidate;
    for (const candidate of madeUpValues(parts, value, name, this.random)) if (suits(candidate)) return candidate;
    return value;
  }

  private spotOf(whole: Json, key: Key, parts: SchemaNode[], outer: Spot): Spot {
    const fits: Fits = (inner) => outer.fits(withMember(whole, key, inner));
    const depth = outer.depth + (typeof key === "string" ? 1 : 0.5);
    if (typeof key === "string") {
      const models = outer.models.flatMap((it) => (isObject(it) && Object.hasOwn(it, key) ? [memberAt(it, key)] : []));
      return { nodes: this.reasoner.schemasOfMember(parts, key), fits, models, name: key, depth };
    }
    const item = member(whole, String(key));
    const matched = childrenOf(parts, "contains").filter(
      (it) => item !== undefined && holds(this.reasoner.formulaOf(it), item),
    );
    const models = outer.models.flatMap((it) => (Array.isArray(it) ? [...it.slice(key), ...it.slice(0, key)] : [it]));
    return { nodes: [...schemasOfItem(parts, key), ...matched], fits, models, name: outer.name, depth };
  }

  /** A bare value in a branch and of a type picked at random. A schema that only lists properties means an object. */
  private invent(nodes: readonly SchemaNode[]): Json | undefined {
    const { reasoner, random } = this;
    const parts = conjunctsOf(nodes, (node) =>
      ["anyOf", "oneOf"].flatMap((keyword) => (node.list(keyword).length > 0 ? random.pick(node.list(keyword)) : [])),
    );
    const types = parts.flatMap((part) => stringsOf(part.data("type"))).filter((type) => type !== "null");
    const keywords = parts.flatMap((part) => [...part.keywords.keys()]);
    const implied = KIND_BY_KEYWORD.find(([names]) => keywords.some((name) => names.test(name)))?.[1];
    const kind = types.length > 0 ? (random.pick(types).replace("integer", "number") as Kind) : implied;
    const wishes: Formula[][] = [[reasoner.formulaOf(...parts), kind ? reasoner.logic.kind(kind) : TRUE], []];
    for (const wish of wishes) {
      const answer = reasoner.solve([reasoner.formulaOf(...nodes), ...wish], STEPS_OF_A_VALUE);
      if (answer.is === "found") return weightOf(answer.value) > EFFORT ? undefined : answer.value;
    }
    return undefined;
  }

  /** The keys that an object might get. */
  private optionalKeys(value: Json, parts: SchemaNode[], chance: number): string[] {
    const { random } = this;
    const names = declaredNames(parts);
    const isMap = names.length === 0 && childrenOf(parts, "additionalProperties").some((it) => it.keywords.size > 0);
    const matching = parts
      .flatMap((part) => [...part.members("patternProperties").keys()])
      .flatMap((source) => regExpOf(source) ?? [])
      .flatMap((pattern) => [...likelyMatches(pattern, random, 1)]);
    const own = isMap ? (madeUpValues([], "", "id", random).next().value as string) : [];
    // An empty object shows nothing of its schema.
    const least = keysIn(value).length === 0 ? 1 : 0;
    return random
      .shuffled([names, matching, own].flat())
      .filter((key) => member(value, key) === undefined)
      .filter((_, index) => index < least || random.next() < chance);
  }

  private grow(value: Json, parts: SchemaNode[], spot: Spot): Json {
    const chance = CHANCES[Math.floor(spot.depth)] ?? 0;
    const more = Array.isArray(value) ? Number(value.length === 0) + Number(this.random.next() < chance) : 0;
    let grown = value;
    for (const name of isObject(value)
      ? this.optionalKeys(value, parts, chance)
      : Array.from({ length: more }, () => undefined)) {
      const key = name ?? (grown as Json[]).length;
      if (this.growth <= 0) break;
      try {
        const inner = this.spotOf(grown, key, parts, spot);
        const bare = this.invent(inner.nodes);
        if (bare === undefined || !inner.fits(bare)) continue;
        this.growth--;
        grown = withMember(grown, key, this.enrich(bare, inner));
      } catch (thrown) {
        // An optional member whose schema cannot be applied is left out.
        diagnosticsOf(thrown);
      }
    }
    return grown;
  }
}
