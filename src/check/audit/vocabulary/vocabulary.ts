/** Every name, constant and prefix of a register, with where it is written. The slips are found by comparing them. */
import type { Place } from "../../../diagnostics/place.js";
import type { Block } from "../../../register/block.js";

/** `data` is RDF that comes with a block: an ontology, a closure, an example in Turtle, or what a rule infers. */
export type Side = "schema" | "context" | "example" | "shape" | "data";

export interface Mention {
  side: Side;
  /** The block through which it was reached. */
  block: Block;
  file: string;
  /** Whether it stands in a file of that block, where it can be corrected. */
  isOwn: boolean;
  /** Whether it stands in a schema that is no block's of this register. */
  isForeign?: boolean;
  place(): Place;
}

/** A property or a class. */
export interface Name extends Mention {
  role: "property" | "class";
  /** As its file spells it. */
  text: string;
  iri: string | undefined;
  /** For a key that is not declared where it stands: the names that are declared there, and that its object lacks. */
  expected?: () => string[];
  /** For a declared property: the names that are declared with it. */
  siblings?: ReadonlyMap<string, unknown>;
  effect?: Effect;
}

/**
 * What comes of it if no record has a name that a shape looks for. An `optional` name is one of several that would do,
 * and an `unwanted` one is what the shape is there to refuse.
 */
export type Effect = "selects-nothing" | "always-fails" | "checks-nothing" | "optional" | "unwanted";

/** A value of a property that is, or reads like, an IRI. */
export interface Constant extends Mention {
  property: string;
  kind: "text" | "iri";
  text: string;
  /** For a text, the IRI that it spells. */
  iri: string;
  /** In a shape: the query or the file that holds it. One that has both kinds accepts both on purpose. */
  holder?: unknown;
  /** In a schema: it stands in one branch of a union, and another branch may allow the other kind. */
  isChoice?: boolean;
}

/** A prefix, or `@vocab`, with its namespace. */
export interface Binding extends Mention {
  prefix: string;
  iri: string;
  /** The namespaces that are declared with it. */
  beside: readonly string[];
}

/** A property of a block's own schema that its context gives no IRI. */
export interface Unmapped extends Name {
  /** Its entry in `names`. */
  name: Name;
  /** The terms in force there that no property beside it uses. */
  spare: string[];
  /** How many of the properties that are declared with it have an IRI, and how many have none. */
  mapped: number;
  unmapped: number;
}

export class Vocabulary {
  readonly names: Name[] = [];
  readonly constants: Constant[] = [];
  readonly bindings: Binding[] = [];
  readonly unmapped: Unmapped[] = [];
  /** The namespace that most files give each prefix. */
  readonly namespaces = new Map<string, string>();
  /** False where a schema, a context or a file of data could not be read, and so may give any name. */
  isComplete = true;

  /** What a prefixed name is meant to be, whether or not its prefix is declared where it stands. */
  guess(text: string): string | undefined {
    const colon = text.indexOf(":");
    if (colon < 1 || /\s/.test(text)) return undefined;
    const namespace = this.namespaces.get(text.slice(0, colon));
    if (text.startsWith("//", colon + 1) || text.startsWith("urn:")) return text;
    return namespace && namespace + text.slice(colon + 1);
  }
}

/** An IRI as its namespace and its local name. A name without a prefix has the namespace "". */
export function splitName(name: string): [namespace: string, local: string] {
  const start = Math.max(...["#", "/", ":"].map((sign) => name.lastIndexOf(sign))) + 1;
  return [name.slice(0, start), name.slice(start)];
}
