import type { TextDocument } from "../diagnostics/place.js";
import type { Edit } from "./edit.js";
import { renameInTurtle } from "./rename/in-turtle.js";
import { IriRenaming } from "./rename/iri-renaming.js";
import { Passage } from "./rename/passage.js";
import { UsualPrefixes } from "./rename/prefixes.js";
import { Respeller } from "./rename/respeller.js";

/** Replaces a URI wherever it stands whole in one Turtle file: in values, messages and queries alike. */
export function renameUri(
  document: TextDocument,
  from: string,
  to: string,
  prefixes: Record<string, string> = {},
): Edit[] {
  const passage = Passage.ofFile(document);
  const respeller = new Respeller(new IriRenaming("uri", from, to, new UsualPrefixes()));
  renameInTurtle(
    respeller,
    passage,
    { syntax: "turtle", block: undefined, passage, namespaceOf: (it) => prefixes[it], prefixes: () => [] },
    false,
  );
  return passage.findings.edits;
}
