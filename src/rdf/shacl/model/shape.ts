/** A shape as plain data. Nothing here looks at a data graph. */
import type { Term } from "@rdfjs/types";
import type { Place } from "../../../diagnostics/place.js";
import { SH } from "../../graph.js";
import type { Bindings } from "../../sparql/sparql.js";
import type { PropertyPath } from "./path.js";

const LEVELS = ["Violation", "Warning", "Info"] as const;
export type Level = (typeof LEVELS)[number];

/** One keyword of a shape, with one of its values. */
export interface Statement {
  /** A local name of SHACL, such as "minCount", or else the IRI of a parameter. */
  keyword: string;
  parameter: Term;
  /** The node with the `sh:select` or `sh:ask`, and each way to bind its parameters. */
  query?: { holder: Term; calls: Bindings[] };
  place(): Place;
}

/** A shape that is a class targets its instances: it has a `targetClass` of itself. */
export interface Target extends Statement {
  keyword: "targetNode" | "targetClass" | "targetSubjectsOf" | "targetObjectsOf" | "target";
}

export interface Constraint extends Statement {
  /** The IRI of its constraint component. */
  component: string;
  /** The members of its list, where it holds one. For `closed`, the properties that are allowed. */
  members?: Term[];
  /** The shapes that it applies to each value. */
  shapes: Term[];
  /** For a qualified count: a value that fits one of these shapes does not count. */
  siblings?: Term[];
  /** For `pattern`. */
  flags?: string;
  /** False for one that is switched off or lacks a part, such as a `minCount` without a path. */
  hasEffect: boolean;
}

/** A node shape, or with a path a property shape. */
export interface ShaclShape {
  node: Term;
  level: Level;
  isActive: boolean;
  path?: PropertyPath;
  /** What `sh:path` holds. A shape with more than one is not evaluated. */
  pathNodes: Term[];
  /** Its `sh:message`, in English or without a language where there is a choice. */
  message?: string;
  targets: Target[];
  /** In the file's order, but those of components that the file defines come last. */
  constraints: Constraint[];
}

export const isTrue = (term: Term | undefined): boolean => term?.value === "true";

/** A severity of another vocabulary counts as a violation; `sh:info` is plainly `sh:Info`. */
export function levelOf(severity: Term | undefined): Level {
  return LEVELS.find((level) => severity?.value.toLowerCase() === (SH + level).toLowerCase()) ?? "Violation";
}

export const preferredMessage = (messages: Term[]): string | undefined =>
  (messages.find((it) => it.termType === "Literal" && /^(en\b|$)/i.test(it.language)) ?? messages[0])?.value;

/** The constraints or targets of some keywords, in the order of the keywords. */
export const withKeyword = <T extends Statement>(statements: T[], ...keywords: string[]): T[] =>
  keywords.flatMap((keyword) => statements.filter((it) => it.keyword === keyword));
