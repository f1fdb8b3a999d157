import { type AuditFinding, finding } from "../rules.js";
import { byUsage } from "../vocabulary/read-vocabulary.js";
import type { Binding, Vocabulary } from "../vocabulary/vocabulary.js";

const NAMESPACE = "http://schema.org/";

export const isSchemaOrg = ({ iri }: Binding): boolean => /^https?:\/\/(www\.)?schema\.org\/?#?$/.test(iri);

/** schema.org publishes its terms under both schemes, so a register may choose `https`. */
export function choosesHttps({ bindings }: Vocabulary): boolean {
  return byUsage(bindings.filter(isSchemaOrg))[0]?.[0].iri === "https://schema.org/";
}

/** It has no fix: with another namespace, the records that exist would mean something else. */
export function* checkSchemaOrg({ bindings }: Vocabulary): Iterable<AuditFinding> {
  for (const { prefix, iri, beside, block, place } of bindings.filter(isSchemaOrg)) {
    // A second prefix beside the right one is there on purpose.
    if (iri === NAMESPACE || (beside.includes(NAMESPACE) && prefix !== "schema" && prefix !== "@vocab")) continue;
    const message = `the namespace of schema.org should be "${NAMESPACE}": with "${iri}" its terms are other IRIs`;
    yield finding("schema-org-namespace", message, { ...place(), block: block.path });
  }
}
