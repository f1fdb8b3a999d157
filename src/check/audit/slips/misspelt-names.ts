import { didYouMean } from "../../../diagnostics/suggest.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Name } from "../vocabulary/vocabulary.js";
import { differInside, likenessOf, mostLike } from "./near-miss.js";
import { bestOf, type Spelling, type Spellings, speltLike, where } from "./spellings.js";

/** A name that more files than this agree on is taken to be meant. */
const MAX_WEIGHT = 3;

/** Letters are dropped more often than added, so the longer of two names has a head start. */
const LONGER_WEIGHS = 0.8;

const isDeclaration = ({ side, expected }: Name): boolean => side !== "example" && side !== "shape" && !expected;

const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, "");

/** A key that nothing declares, where its object lacks a declared one that is much like it. */
function meantInPlace(name: Name, spellings: Spellings): Spelling | undefined {
  const own = spellings.of(name);
  const near = name.expected && !own.names.some(isDeclaration) ? spellings.around(own) : [];
  const expected = new Set(near.length > 0 ? name.expected?.() : []);
  const candidates = near.filter(({ names }) => names.some(({ text }) => expected.has(text)));
  return mostLike(own.local, candidates, ({ local }) => local, "close");
}

/** Whether the blocks that declare one name go on to use the other: in a shape, a context, or a key that is not declared. */
function isUsedInstead(own: Spelling, other: Spelling, spellings: Spellings): boolean {
  const declared = own.names.filter((it) => it.isOwn && isDeclaration(it));
  // A block that declares both has a use for both.
  if (
    other.names.some(
      (it) => isDeclaration(it) && declared.some(({ block, side }) => block === it.block && side === it.side),
    )
  )
    return false;
  return spellings
    .usesOf(other)
    .filter(({ side, isOwn, expected }) => isOwn && (side === "shape" || side === "context" || expected))
    .some((use) => declared.some(({ block, side }) => block === use.block && side !== use.side));
}

function isSlipFor(own: Spelling, other: Spelling, spellings: Spellings): boolean {
  const likeness = other.role === own.role && likenessOf(own.local, other.local);
  if (!likeness || likeness === "far") return false;
  // Two names that one object declares are two things.
  if (own.names.some(({ siblings }) => siblings && other.names.some(({ text }) => siblings.has(text)))) return false;
  const [weight, otherWeight] = [spellings.weightOf(own), spellings.weightOf(other)];
  // Names without a namespace belong to no one vocabulary: two schemas may each have their way to write `timeStamp`.
  const isStyle = own.namespace === "" && plain(own.local) === plain(other.local);
  const lead = otherWeight - weight + LONGER_WEIGHS * Math.sign(other.local.length - own.local.length);
  // Where nothing tells which of the two is wrong, the pair is still worth one warning.
  if (likeness === "typo" && !isStyle) return lead > 0 || (lead === 0 && other.local < own.local);
  // Such pairs are often two words, so it takes more: this one stands alone, and the other is much used, or used in its place.
  const isStray = own.namespace !== "" && otherWeight > MAX_WEIGHT && differInside(own.local, other.local);
  return weight <= 1 && otherWeight > weight && (isStray || isUsedInstead(own, other, spellings));
}

/** A rare name that is much like a better established one, anywhere in the register. */
function meantElsewhere(own: Spelling, spellings: Spellings): Spelling | undefined {
  // What an ontology or another register's schema has is no slip of this register's.
  const isOthers = own.names.some(({ side, isForeign }) => side === "data" || isForeign);
  if (isOthers || spellings.weightOf(own) > MAX_WEIGHT) return undefined;
  const candidates = spellings.around(own).filter((other) => isSlipFor(own, other, spellings));
  candidates.sort((a, b) => spellings.weightOf(b) - spellings.weightOf(a));
  return mostLike(own.local, candidates, ({ local }) => local, "close");
}

/** Each name of a schema, a context or an example that is a near miss, with the spelling that was meant. */
export function nearMissesIn(spellings: Spellings): Map<Name, Spelling> {
  const misses = new Map<Name, Spelling>();
  for (const own of spellings.all) {
    const names = own.names.filter(({ side, isOwn }) => isOwn && side !== "shape" && side !== "data");
    const elsewhere = names.length > 0 ? meantElsewhere(own, spellings) : undefined;
    for (const name of names) {
      const meant = elsewhere ?? meantInPlace(name, spellings);
      if (meant) misses.set(name, meant);
    }
  }
  // A key that is nearly what its schema declares is right, if it is the schema that has the slip.
  const wrong = new Set([...misses.keys()].filter(isDeclaration).map((name) => spellings.of(name)));
  for (const [name, meant] of misses) if (wrong.has(meant)) misses.delete(name);
  return misses;
}

export function misspeltName(name: Name, meant: Spelling, spellings: Spellings): AuditFinding {
  const other = bestOf(meant.names, name);
  const right = speltLike(name.text, spellings.of(name).local, meant.local);
  const what =
    name.role === "class" ? "class" : name.side === "example" ? "key" : name.side === "context" ? "term" : "property";
  const message = `the ${what} "${name.text}" is nearly "${right}", which ${where(other)} has`;
  return finding("name-misspelt", message, { ...name.place(), block: name.block.path, hint: didYouMean(right) });
}
