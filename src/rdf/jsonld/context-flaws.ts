import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer } from "../../json/pointer.js";
import type { JsonObject } from "../../json/value.js";

/** A file that holds a context. Without `place`, it stands for a `@context` that any number of documents repeat. */
export type ContextFile = Pick<ParsedDocument, "url"> & Partial<Pick<ParsedDocument, "place">>;

/** Where a part of a context is written. */
export interface Home {
  file: ContextFile;
  pointer: string;
}

/** What is wrong in a context that is read all the same. */
export interface ContextFlaw {
  /** The cause, and how it is read. */
  message: string;
  hint?: string;
  /** Missing in a context that no file holds, such as an assembled one. */
  home?: Home;
  /** Other processors accept it too. */
  isAccepted?: boolean;
  /** It is no flaw once another context defines this name, or has a `@vocab`. */
  lacks?: string;
  /** It comes from the contexts that were in force before, and not from this one alone. */
  isOfProtection?: boolean;
}

const homes = new WeakMap<JsonObject, Home>();

export function setHome(terms: JsonObject, home: Home): void {
  homes.set(terms, home);
}

export function within(home: Home, ...keys: (string | number)[]): Home {
  return { file: home.file, pointer: joinPointer(home.pointer, ...keys) };
}

/** Where a map of terms that `usableContext` has given, or a key inside it, is written. */
export function homeOf(terms: JsonObject, ...keys: string[]): Home | undefined {
  const home = homes.get(terms);
  return home && within(home, ...keys);
}

export function describeFlaw(
  { message, hint, home, isAccepted }: ContextFlaw,
  place: Partial<Diagnostic> | undefined = home?.file.place?.(home.pointer),
): Diagnostic {
  const refusal = isAccepted ? "" : "; other JSON-LD processors refuse this context";
  return warning("invalid-context", message + refusal, { ...place, hint });
}
