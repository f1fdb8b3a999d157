// schema.org's terms go by two namespaces, which differ in one letter and are different IRIs.
import { BblocksError, type Diagnostic, error, info, warning } from "../../diagnostics/diagnostic.js";
import { TYPE } from "../../rdf/graph.js";
import { SCHEMA_ORG, SCHEMA_ORG_HTTPS } from "../../rdf/jsonld/schema-org.js";
import type { SourceGraph } from "./graph.js";
import { withNamespace } from "./read-graph.js";
import type { Vocabulary } from "./vocabulary.js";

/** The one that the vocabularies use, unless they use both or neither. */
export function schemaOrgOf(vocabularies: readonly Vocabulary[]): string | undefined {
  const [only, second] = [SCHEMA_ORG, SCHEMA_ORG_HTTPS].filter((it) =>
    vocabularies.some((vocabulary) => vocabulary.uses(it)),
  );
  return second ? undefined : only;
}

/** The graph in the register's namespace. Throws where it is wholly in the other one, and may not be converted. */
export function inNamespace(source: SourceGraph, wanted: string, converts: boolean, notes: Diagnostic[]): SourceGraph {
  const other = wanted === SCHEMA_ORG ? SCHEMA_ORG_HTTPS : SCHEMA_ORG;
  const { statements } = source;
  const first = statements.findIndex(({ quad: { predicate, object } }) => {
    const iri = predicate.value;
    return iri.startsWith(other) || (iri === TYPE && object.value.startsWith(other));
  });
  if (first < 0) return source;
  const place = source.placeOf(first, "key");
  if (converts) {
    notes.push(info("mended", `changed the namespace ${other} to ${wanted}`, { ...place, excerpt: undefined }));
    return withNamespace(source, other, wanted);
  }
  const details = { ...place, hint: "`bblocks frame --fix` converts it" };
  if (!statements.some(({ quad }) => quad.predicate.value.startsWith(wanted)))
    throw new BblocksError(
      error("other-namespace", `the record uses ${other}, and this register uses ${wanted}`, details),
    );
  notes.push(warning("other-namespace", `some terms use ${other}, and this register uses ${wanted}`, details));
  return source;
}
