// A schema often wants a plain text where the graph has an IRI, a date or a text in a language. A term in the
// record's `@context` then says what the text is, and the graph stays the same.
import type { Json, JsonObject } from "../../json/value.js";
import { RDF } from "../../rdf/graph.js";
import { holdsAddress } from "../../rdf/jsonld/schema-org.js";
import type { Expectation } from "./expectation.js";
import type { Edge, Resource } from "./graph.js";
import type { Key } from "./layout.js";
import { exactNative, isNativeType, STRING } from "./literals.js";

export function kindOf({ object }: Edge): string {
  return object.termType === "Literal" ? `${object.datatype.value} ${object.language}` : object.termType;
}

/** Whether one definition suits all the values that these nodes have for an edge's predicate. */
export function isUniform(edge: Edge, nodes: Iterable<Resource>): boolean {
  const kind = kindOf(edge);
  // A node is written as an object, which no coercion touches.
  const agrees = (it: Edge): boolean => it.object.termType === "Resource" || kindOf(it) === kind;
  for (const node of nodes) if (!node.edges(edge.predicate).every(agrees)) return false;
  return true;
}

function plainly(
  { object, predicate }: Edge,
  { scope, term }: Key,
  expected: Expectation,
): [Json | undefined, JsonObject] {
  if (object.termType === "List") return [undefined, {}];
  if (object.termType === "Resource") {
    const { iri } = object;
    const inner = scope.under(term);
    // Where nothing says that a text is an address, a node in its place is a fault.
    const isMeant =
      iri !== undefined &&
      (expected.wantsIri || holdsAddress(predicate) || inner.constantsFor(iri, "id", expected).length > 0);
    return [isMeant ? inner.spell(iri, "id", expected) : undefined, { "@type": "@id" }];
  }
  const type = object.datatype.value;
  if (object.language || type === STRING) return [object.value, { "@language": object.language || null }];
  if (!isNativeType(type)) return [object.value, { "@type": type }];
  const untyped = exactNative(object, undefined);
  if (untyped !== undefined) return [untyped, {}];
  // Processors disagree on how a fraction of another type is spelt.
  const value = exactNative(object, type);
  return [typeof value === "number" && !Number.isInteger(value) ? undefined : value, { "@type": type }];
}

/** The plain value for an edge, and the definition under which its key gives that edge. */
export function coercionFor(
  edge: Edge,
  key: Key,
  expected: Expectation,
): { value: Json; definition: JsonObject } | undefined {
  const { name, iri, term } = key;
  if (
    edge.predicate === `${RDF}first` ||
    term?.isProtected ||
    term?.isReverse ||
    term?.container.some((it) => it !== "@set")
  )
    return undefined;
  const [value, coercion] = plainly(edge, key, expected);
  if (value === undefined) return undefined;
  // Of a value that is wrong anyway, the schema says more when it has the right type.
  const isOfType = expected.types.has(
    typeof value === "string" ? "string" : typeof value === "boolean" ? "boolean" : "integer",
  );
  if (!isOfType || (!expected.accepts(value) && expected.types.has("object") && edge.object.termType === "Resource"))
    return undefined;
  const scoped: JsonObject = term?.scoped === undefined ? {} : { "@context": term.scoped };
  return { value, definition: { ...(name.includes(":") ? {} : { "@id": iri }), ...coercion, ...scoped } };
}
