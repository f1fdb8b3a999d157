import { groupedBy } from "../../cache.js";
import { BblocksError, type Diagnostic, error, warning } from "../../diagnostics/diagnostic.js";
import { count } from "../../diagnostics/format.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { listed, quoted } from "../../instance/sketch.js";
import { type DocumentFlaw, wordsFor } from "./document-flaws.js";
import { type Path, pointerOf } from "./trace.js";

function at(document: ParsedDocument, path: Path): Partial<Diagnostic> {
  const pointer = pointerOf(path);
  return { ...document.place(pointer), pointer };
}

/**
 * One warning for each key or value at fault, where it first stands; or one for all dropped keys, where they are many.
 * @param needsEveryNode whether a dropped node is an error
 */
export function describeFlaws(flaws: DocumentFlaw[], document: ParsedDocument, needsEveryNode = false): Diagnostic[] {
  if (flaws.length === 0) return [];
  const groups = groupedBy(flaws, ({ kind, what }) => `${kind} ${what}`);
  groups.delete("key $schema");
  const describe = ([flaw, ...others]: [DocumentFlaw, ...DocumentFlaw[]]): Diagnostic => {
    const { code, message, hint } = wordsFor(flaw);
    const more =
      code === "jsonld-nonstandard" && others.length > 0 && `so too in ${count(others.length, "more place")}`;
    const details = { ...at(document, flaw.path), hint: [hint, more].filter(Boolean).join("; ") || undefined };
    return (needsEveryNode && flaw.kind === "node" ? error : warning)(code, message, details);
  };
  const keys = [...groups.values()].filter(([{ kind }]) => kind === "key");
  const others = [...groups.values()].filter(([{ kind }]) => kind !== "key").map(describe);
  if (!keys[0] || keys.length <= 3) return [...keys.map(describe), ...others];
  const names = keys.map(([{ what }]) => quoted(what));
  const message = `JSON-LD drops the keys ${listed(names, "and")}: no context gives them an IRI`;
  return [{ ...describe(keys[0]), message, hint: "no shape sees what they hold" }, ...others];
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
