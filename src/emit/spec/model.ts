import type { Place } from "../../diagnostics/place.js";

/** Each kind of ModSpec block, with its name in a sentence. */
export const KINDS = {
  requirement: "requirement",
  recommendation: "recommendation",
  permission: "permission",
  abstract_test: "test",
  requirements_class: "requirements class",
  conformance_class: "conformance class",
} as const;

export type Kind = keyof typeof KINDS;

/** An identifier, where it is defined or referred to. */
export interface Mention {
  text: string;
  place?: Place;
}

/** What the identifier rules need of a block, whether it was read from a standard or made from a register. */
export interface Item {
  kind: Kind;
  place?: Place;
  identifier?: Mention;
  anchor?: string;
  members: Mention[];
  targets: Mention[];
  inherits: Mention[];
  /** The target types of a requirements class. */
  subjects: Mention[];
}

/** An item that is to be written. */
export interface Provision extends Item {
  identifier: Mention;
  /** This and the values of `fields` and `steps` are AsciiDoc, each of one line. */
  title: string;
  fields: [key: string, value: string][];
  steps: string[];
}

export function provision(kind: Kind, identifier: Mention, title: string, more: Partial<Provision> = {}): Provision {
  const lists = { members: [], targets: [], inherits: [], subjects: [], fields: [], steps: [] };
  return { kind, identifier, title, place: identifier.place, ...lists, ...more };
}

/** What one block adds to a standard. */
export interface Clause {
  /** AsciiDoc, as is `lead`. */
  title: string;
  anchor: string;
  lead?: string;
  provisions: Provision[];
}

export const isClass = ({ kind }: Item): boolean => kind.endsWith("_class");

/** `/req/a/b` of `https://example.org/spec/1.0/req/a/b`. */
export const tailOf = (identifier: string): string => /\/(req|rec|per|conf)\/.*/.exec(identifier)?.[0] ?? identifier;
