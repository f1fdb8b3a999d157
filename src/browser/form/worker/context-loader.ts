import { BblocksError, error } from "../../../diagnostics/diagnostic.js";
import type { PackedRules } from "../../../emit/site/form/packed-rules.js";
import { type Json, member } from "../../../json/value.js";
import type { ContextSource } from "../../../rdf/jsonld/contexts.js";
import { isSchemaOrgContext, SCHEMA_ORG_TERMS } from "../../../rdf/jsonld/schema-org.js";

/** It has the contexts that the site was built with, and fetches none. */
export function loaderOf({ named }: PackedRules): ContextSource {
  const load = async (url: string): Promise<Json[]> => {
    const context = member(named, url) ?? (isSchemaOrgContext(url) ? [SCHEMA_ORG_TERMS] : undefined);
    if (context) return context as Json[];
    throw new BblocksError(error("fetch-failed", "is not at hand in this page", { file: url }));
  };
  return { load };
}
