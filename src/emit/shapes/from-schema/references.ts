/**
 * `{"@id": …}` and a description in place give the same triples, once the node is described anywhere in the record.
 * If a reference stood for any IRI, then "a reference or a Person" would let every faulty Person with an IRI through.
 */
import { type Draft, draft, type Named, replaced, type Value, valuesIn } from "./draft.js";
import { HOLDERS } from "./holders.js";

const REFERENCE = "shape:Reference";
const IDENTIFIED = "shape:IriOrLabel";
const ONE_WAY = "shape:HeldOneWay";
export const RESERVED_NAMES = ["Reference", "IriOrLabel", "HeldOneWay", "Links", "Record", "HasRecord"];

/** For an object that can have nothing but its `@id`. */
export const reference = (): Draft => ({ ...draft("a reference", ["node", REFERENCE]), classes: [] });
/** For one that must have an `@id`, and may have more. */
export const identified = (): Draft => draft("a node with an @id", ["node", IDENTIFIED]);

/** Where no description may stand in place of the reference, it does not matter where the node is described. */
export function withLenientReferences(shape: Draft): Draft {
  const describes = (it: Value): boolean =>
    typeof it === "string"
      ? /^shape:(?!Reference$|WholeNumber$)/.test(it)
      : "entries" in it &&
        !Array.isArray(it) &&
        it.entries.some(([keyword]) => keyword === "class" || keyword === "path");
  const values = valuesIn(shape);
  return values.includes(REFERENCE) && !values.some(describes)
    ? (replaced(shape, REFERENCE, IDENTIFIED) as Draft)
    : shape;
}

/**
 * @param parents the path to the nodes that a node lies in
 * @param steps from a node to its holders; missing where a node can be described without one, as in `@graph`
 */
export function referenceShapes(parents: Value, steps: Value[] | undefined): Named[] {
  const [iri, bare] = [draft("", ["nodeKind", "sh:IRI"]), draft("", ["closed", "true"])];
  const labelled = draft("", ["or", [iri, draft("", ["not", bare])]]);
  const onTop = draft("", ["path", parents], ["maxCount", "0"]);
  const elsewhere: Value[] = [
    draft("", ...iri.entries, ...bare.entries),
    draft("", ["path", HOLDERS], ["minCount", "2"]),
    draft("", ["not", ONE_WAY]),
    draft(
      "",
      ["path", draft("", ["oneOrMorePath", parents])],
      ["qualifiedValueShape", onTop],
      ["qualifiedMaxCount", "0"],
    ),
  ];
  const ways = (steps ?? []).map((step) => draft("", ["path", step], ["minCount", "1"]));
  return [
    {
      name: IDENTIFIED,
      shape: labelled,
      comment: "A node with an IRI, or one that is described and so may have had a label.",
    },
    {
      name: REFERENCE,
      shape: steps ? draft("", ["or", elsewhere]) : labelled,
      comment:
        "A reference: the node is not described, or is written somewhere else too, or has no outermost node above it, and so may be the record.",
    },
    { name: ONE_WAY, shape: draft("", ["xone", ways]), comment: "Exactly one property leads to the node." },
  ];
}
