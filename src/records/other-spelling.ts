// A record in another spelling would break every rule of its schema. One message says more than all of those.
import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../diagnostics/place.js";
import { isObject, type Json } from "../json/value.js";

const SPELLINGS = {
  rdf: "Turtle or another RDF syntax",
  html: "an HTML page",
  expanded: "expanded JSON-LD",
  graph: "JSON-LD with a @graph",
  terms: "JSON-LD with other terms or prefixes",
};

/** The properties that the schemas have for a record. */
export interface DeclaredNames {
  names: ReadonlySet<string>;
  localNames: ReadonlySet<string>;
  takesArrays: boolean;
}

/** What is left of a key without its prefix or namespace. */
export const localNameOf = (key: string): string =>
  key.slice(Math.max(...[":", "/", "#"].map((it) => key.lastIndexOf(it))) + 1);

export function needsFraming(spelling: keyof typeof SPELLINGS, details: Place & { pointer?: string }): Diagnostic {
  const hint = "`bblocks frame` writes it as the profile's JSON";
  return error(
    "needs-framing",
    `this is ${SPELLINGS[spelling]}, not the profile's JSON: check it with \`validate --frame\``,
    { ...details, hint },
  );
}

function spellingOf(
  value: Json,
  { names, localNames, takesArrays }: DeclaredNames,
): keyof typeof SPELLINGS | undefined {
  if (Array.isArray(value)) {
    const isExpanded = (it: Json): boolean =>
      isObject(it) && Object.keys(it).some((key) => key.includes("://") && !names.has(key));
    return !takesArrays && value.slice(0, 10).some(isExpanded) ? "expanded" : undefined;
  }
  if (!isObject(value)) return undefined;
  const [keys, others] = [Object.keys(value).filter((key) => key[0] !== "@"), [] as string[]];
  for (const key of keys) if (!names.has(key)) others.push(key);
  const own = keys.length - others.length;
  if (own === 0 && "@graph" in value && !names.has("@graph")) return "graph";
  if (others.length <= own || others.filter((key) => localNames.has(localNameOf(key))).length <= own) return undefined;
  return "@context" in value ? "terms" : others.some((key) => key.includes("://")) ? "expanded" : undefined;
}

/** The error for JSON-LD whose keys are mostly the schema's under other prefixes, or that wraps its nodes. */
export function otherSpelling(document: ParsedDocument, declared: DeclaredNames): Diagnostic | undefined {
  const spelling = spellingOf(document.value, declared);
  return spelling && needsFraming(spelling, { ...document.place(""), pointer: "" });
}
