import { cached, groupedBy } from "../../../cache.js";
import { describePlace } from "../../../diagnostics/place.js";
import { type Mention, type Name, type Side, splitName } from "../vocabulary/vocabulary.js";

/** One way to write a name, with all its mentions. */
export interface Spelling {
  /** "" for a name without a prefix. */
  namespace: string;
  local: string;
  role: Name["role"];
  names: [Name, ...Name[]];
}

/** A prefixed name goes by its IRI, since files may differ in their prefixes. */
const keyOf = ({ text, iri }: Name): string => (text.includes(":") ? (iri ?? text) : text);

const MAX_LETTERS = 80;

/** A name, and the name less each of its letters. Two names that are one slip apart share one of these. */
function stemsOf({ namespace, local }: Spelling): string[] {
  const word = local.toLowerCase();
  if (word.length > MAX_LETTERS) return [];
  const stems = Array.from({ length: word.length + 1 }, (_, at) => word.slice(0, at) + word.slice(at + 1));
  return stems.map((stem) => `${namespace} ${stem}`);
}

export class Spellings {
  readonly all: Spelling[];
  private readonly byName = new Map<Name, Spelling>();
  private readonly byIri: Map<string | undefined, Name[]>;
  private readonly byStem = new Map<string, Spelling[]>();
  private readonly weights = new Map<Spelling, number>();

  constructor(names: Name[]) {
    this.all = [...groupedBy(names, (it) => `${it.role} ${keyOf(it)}`).values()].map((same) => {
      const [namespace, local] = splitName(keyOf(same[0]));
      const spelling = { namespace, local, role: same[0].role, names: same };
      for (const name of same) this.byName.set(name, spelling);
      return spelling;
    });
    this.byIri = groupedBy(names, ({ iri }) => iri);
    // A plain key that only examples have may be data, such as the code of a station, and is no model for another.
    for (const it of this.all.filter(
      ({ namespace, names }) => namespace || names.some(({ side }) => side !== "example"),
    ))
      for (const stem of stemsOf(it)) cached(this.byStem, stem, () => []).push(it);
  }

  of(name: Name): Spelling {
    return this.byName.get(name) as Spelling;
  }

  meaning(iri: string | undefined): Name[] {
    return (iri && this.byIri.get(iri)) || [];
  }

  /** Its mentions, and those of its IRIs under other spellings. */
  usesOf({ names }: Spelling): Name[] {
    return [...new Set([...names, ...[...new Set(names.map(({ iri }) => iri))].flatMap((it) => this.meaning(it))])];
  }

  /** How well established it is. Examples are copied from one another, so those of one block count once, and less. */
  weightOf(spelling: Spelling): number {
    return cached(this.weights, spelling, () => {
      const sources = groupedBy(this.usesOf(spelling), (it) => (it.side === "example" ? it.block : it.file));
      const weightOf = (names: Name[]): number => (names.every(({ expected }) => expected) ? 0.75 : 1);
      return [...sources.values()].reduce((sum, names) => sum + weightOf(names), 0);
    });
  }

  /** The others of its namespace that may be one slip away. */
  around(spelling: Spelling): Spelling[] {
    return [...new Set(stemsOf(spelling).flatMap((stem) => this.byStem.get(stem) ?? []))].filter(
      (it) => it !== spelling,
    );
  }
}

const AUTHORITY: Side[] = ["schema", "context", "data", "shape", "example"];

/** The mention to show as the other place: the one that counts most, in the same block if there is a choice. */
export function bestOf<T extends Mention>(mentions: readonly T[], near: Mention): T {
  const rankOf = (it: T): number =>
    4 * AUTHORITY.indexOf(it.side) + (it.isOwn ? 0 : 2) + (it.block === near.block ? 0 : 1);
  return mentions.reduce((best, it) => (rankOf(it) < rankOf(best) ? it : best));
}

const SIDES: Record<Side, string> = {
  schema: "the schema",
  context: "the context",
  example: "the example",
  shape: "the shape",
  data: "the data",
};

/** "the schema at person/schema.yaml:12". */
export const where = (mention: Mention): string => `${SIDES[mention.side]} at ${describePlace(mention.place())}`;

/** Another local name, written with the prefix that a name has. */
export const speltLike = (text: string, local: string, other: string): string =>
  text.replace(/^<|>$/g, "").slice(0, -local.length) + other;
