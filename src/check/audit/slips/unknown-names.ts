import { groupedBy } from "../../../cache.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { RDF, RDFS, SH, TYPE } from "../../../rdf/graph.js";
import { hasSchema } from "../../../register/block.js";
import { type AuditFinding, finding } from "../rules.js";
import { type Effect, type Name, splitName, type Vocabulary } from "../vocabulary/vocabulary.js";
import { differInside, isNamespaceVariant, likenessOf, mostLike } from "./near-miss.js";
import { bestOf, type Spelling, speltLike, where } from "./spellings.js";

/** JSON-LD itself gives these, or they are about the shapes. */
const isBuiltIn = (iri: string): boolean => iri.startsWith(RDF) || iri.startsWith(SH) || iri === `${RDFS}subClassOf`;

/** The names that shapes look for, and that nothing gives. A name that is itself a slip gives nothing. */
export function unknownNamesIn({ names }: Vocabulary, misses: Map<Name, Spelling>): Name[] {
  const given = new Set(names.filter((it) => it.side !== "shape" && !misses.has(it)).map(({ iri }) => iri));
  return names.filter(({ side, iri = "" }) => side === "shape" && !given.has(iri) && !isBuiltIn(iri));
}

const EFFECTS: Record<Effect, string> = {
  "selects-nothing": ", so nothing is selected here",
  "always-fails": ", and this shape demands it",
  "checks-nothing": ", so this shape checks nothing",
  optional: "",
  unwanted: "",
};

/** What is given, by IRI, the most used first. */
function knownIn({ names }: Vocabulary, misses: Map<Name, Spelling>): Spelling[] {
  const given = names.filter((it) => it.side !== "shape" && it.iri && !misses.has(it));
  const known = [...groupedBy(given, ({ iri }) => iri as string)].map(([iri, same]) => {
    const [namespace, local] = splitName(iri);
    return { namespace, local, role: same[0].role, names: same };
  });
  return known.sort((a, b) => b.names.length - a.names.length);
}

/**
 * A near miss is a warning wherever it stands. Any other unknown name is one only where the shape is of no use without
 * it, since shapes often allow for more than the schemas offer.
 */
export function* checkUnknownNames(
  unknown: Name[],
  vocabulary: Vocabulary,
  misses: Map<Name, Spelling>,
): Iterable<AuditFinding> {
  const known = unknown.length > 0 ? knownIn(vocabulary, misses) : [];
  const byNamespace = groupedBy(known, ({ namespace }) => namespace);
  const describesRecords = vocabulary.isComplete && vocabulary.names.some(({ side, iri }) => side === "schema" && iri);
  const strangeNamespaces = new Set<string>();
  for (const name of unknown) {
    const { role, text, effect = "optional", block, file } = name;
    const [namespace, local] = splitName(name.iri as string);
    const near = byNamespace.get(namespace) ?? [];
    const alike = mostLike(local, near, (it) => it.local, "far");
    const moved = known.find((it) => it.local === local && it.role === role);
    const isMoved = near.length === 0 && moved !== undefined && effect !== "unwanted";
    // One wrong namespace is one slip, however many names have it.
    if (isMoved && strangeNamespaces.size === strangeNamespaces.add(`${file} ${namespace}`).size) continue;
    // Nobody types `hasResult-off` for `hasResult` by accident.
    const isSwitchedOff = near.some((it) => local.startsWith(`${it.local}-`) || local.startsWith(`${it.local}_`));
    const isNeeded = EFFECTS[effect] !== "" && describesRecords && hasSchema(block) && !isSwitchedOff;
    const likeness = alike && likenessOf(local, alike.local);
    const isTypo =
      likeness === "typo" || (likeness === "close" && (EFFECTS[effect] !== "" || differInside(local, alike?.local)));
    const isSlip =
      isNeeded || isTypo || (isMoved && (EFFECTS[effect] !== "" || isNamespaceVariant(namespace, moved.namespace)));
    if (!isSlip && (effect === "unwanted" || !describesRecords)) continue;

    const isDeclared = isMoved || moved?.names.some(({ side }) => side !== "example");
    const meant = isSlip ? (alike ?? (isDeclared ? moved : undefined)) : undefined;
    const other = meant && bestOf(meant.names, name);
    const right = meant && (meant === alike ? speltLike(text, local, meant.local) : `<${other?.iri}>`);
    const cause = `no schema, context or example gives the ${role} ${isMoved ? `<${name.iri}>` : text}${EFFECTS[effect]}`;
    const asValue = vocabulary.constants.filter(
      (it) => it.iri === name.iri && it.side !== "shape" && it.property !== TYPE,
    );
    const valueAt =
      !other && asValue.length > 0 ? `; ${where(bestOf(asValue, name))} has it as the value of another property` : "";
    const message = other ? `${cause}; ${where(other)} has ${right}` : cause + valueAt;
    const details = { ...name.place(), block: block.path, hint: didYouMean(right) };
    yield finding(isSlip ? "shape-name-unknown" : "shape-name-unused", message, details);
  }
}
