import { memoized } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { isObject, type Json, member } from "../../json/value.js";
import type { ActiveContext } from "./active-context.js";
import { type ContextFlaw, describeFlaw } from "./context-flaws.js";
import { ContextSyntax } from "./context-syntax.js";

/** A context as a list, with absolute addresses, and without what has no reading. Adds a warning for each flaw. */
export function usableContext(
  value: Json,
  file: Pick<ParsedDocument, "url" | "place">,
  pointer: string,
  diagnostics: Diagnostic[],
): Json[] {
  const syntax = new ContextSyntax();
  const parts = syntax.parts(value, { file, pointer });
  for (const flaw of syntax.flaws) diagnostics.push(describeFlaw(flaw));
  return parts;
}

/**
 * The flaws that show once a context is applied. As in other processors, that includes its scoped contexts, used or
 * not. One that names a file waits until it is used, so that nothing is fetched for it.
 */
export const flawsOf: (context: ActiveContext) => ContextFlaw[] = memoized((context) => [
  ...context.flaws,
  ...[...context.ownTerms.values()].flatMap((term) =>
    term.scoped === undefined || namesFile(term.scoped)
      ? []
      : flawsOf(context.derive(term, term.scoped, "property", () => [])),
  ),
]);

function namesFile(context: Json): boolean {
  return [context].flat().some((part) => typeof part === "string" || member(part, "@import") !== undefined);
}

/** The addresses of other contexts, at any depth. */
export function addressesIn(context: Json): string[] {
  if (typeof context === "string") return [context];
  if (Array.isArray(context)) return context.flatMap(addressesIn);
  const inner = isObject(context)
    ? Object.values(context).map((definition) => member(definition, "@context") ?? null)
    : [];
  return [member(context, "@import"), ...inner].flatMap((it) => (it ? addressesIn(it) : []));
}

/** Reads the contexts that other contexts and documents name. */
export interface ContextSource {
  /** @param beside the path of the document, whose folder may also hold its context */
  load(url: string, beside: string | undefined, diagnostics: Diagnostic[]): Promise<Json[]>;
}
