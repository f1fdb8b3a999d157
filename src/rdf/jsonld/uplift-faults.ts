import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { listed, quoted } from "../../instance/sketch.js";
import { type Path, pointerOf } from "./trace.js";
import type { Loss } from "./triples.js";

const WORDING: Record<Loss["kind"], (what: string) => [message: string, hint?: string]> = {
  key: (key) => [`the key ${key}: no context gives it an IRI`, "no shape sees what it holds"],
  iri: (iri) => [`the triples with ${iri}, which is no IRI`, iri.includes(" ") ? "write a space as %20" : undefined],
  nest: (key) => [`a value of ${key}: only an object can stand under a @nest term`],
  id: (key) => [`the value of ${key}: an @id should be a string`],
  "second-id": (key) => [`the value of ${key}: this node has another @id already`],
  "beside-value": (key) => [`the key ${key}: it stands beside a @value`],
  reverse: (key) => [`a value of ${key}: a @reverse property cannot hold a literal`],
};

function at(document: ParsedDocument, path: Path): Partial<Diagnostic> {
  const pointer = pointerOf(path);
  return { ...document.place(pointer), pointer };
}

/** One warning for each key or value that is lost, where it first stands; or one for all keys, where they are many. */
export function droppedBy(losses: Loss[], document: ParsedDocument): Diagnostic[] {
  const first = new Map<string, Loss>();
  for (const loss of losses) if (!first.has(loss.kind + loss.what)) first.set(loss.kind + loss.what, loss);
  first.delete("key$schema");
  const describe = ({ kind, what, path }: Loss): Diagnostic => {
    const [message, hint] = WORDING[kind](quoted(what));
    return warning("jsonld-dropped", `JSON-LD drops ${message}`, { ...at(document, path), hint });
  };
  const keys = [...first.values()].filter(({ kind }) => kind === "key");
  const others = [...first.values()].filter(({ kind }) => kind !== "key").map(describe);
  if (keys.length <= 3) return [...keys.map(describe), ...others];
  const names = keys.map(({ what }) => quoted(what));
  const message = `JSON-LD drops the keys ${listed(names, "and")}: no context gives them an IRI`;
  return [{ ...describe(keys[0] as Loss), message, hint: "no shape sees what they hold" }, ...others];
}

export function invalidJsonLd(cause: string, document: ParsedDocument, path: Path): BblocksError {
  return new BblocksError(error("invalid-jsonld", `not valid JSON-LD: ${cause}`, at(document, path)));
}

export function unreadContext(url: string, [cause]: Diagnostic[], document: ParsedDocument, path: Path): BblocksError {
  const message = `its context ${cause?.file ?? url}: ${cause?.message}`;
  return new BblocksError(
    error(cause?.code ?? "invalid-context", message, { ...at(document, path), hint: cause?.hint }),
  );
}
