import { groupedBy } from "../../../cache.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { choosesHttps, isSchemaOrg } from "../checks/schema-org.js";
import { type AuditFinding, finding } from "../rules.js";
import { byUsage } from "../vocabulary/read-vocabulary.js";
import type { Binding, Name, Vocabulary } from "../vocabulary/vocabulary.js";
import { isNamespaceVariant } from "./near-miss.js";
import { bestOf, where } from "./spellings.js";

/** Whether a binding gives a name its IRI. One in `examples.yaml` or in a context serves the other files of its block. */
function serves({ side, file, block, iri }: Binding, name: Name): boolean {
  const isShared = side === "context" || side === "schema" || /\.ya?ml$/.test(file);
  return isShared ? name.block === block || !!name.iri?.startsWith(iri) : name.file === file;
}

/**
 * Each file may bind a prefix as it likes, and examples do so for their identifiers. It is a slip where the two
 * namespaces are nearly the same, or where the prefix stands in the register's properties and classes.
 */
export function* checkPrefixConflicts(vocabulary: Vocabulary): Iterable<AuditFinding> {
  const names = vocabulary.names.filter(({ side }) => side !== "data");
  const byPrefix = groupedBy(names, ({ text }) => text.slice(0, Math.max(0, text.indexOf(":"))));
  const hasOwnRule = !choosesHttps(vocabulary);
  const bindings = vocabulary.bindings.filter(
    ({ prefix, iri }) => /^[^@]/.test(prefix) && /^(\w+:\/\/|urn:)/.test(iri),
  );
  for (const [prefix, all] of groupedBy(bindings, (it) => it.prefix)) {
    const [usual, ...others] = byUsage(all);
    const uses = byPrefix.get(prefix) ?? [];
    // A term that stands for a property is no prefix, and two contexts may well differ in it.
    if (!usual || (uses.length === 0 && !all.some(({ iri }) => /[/#]$/.test(iri)))) continue;
    const isVocabulary = uses.some(({ side }) => side !== "example");
    for (const binding of others.flat()) {
      const other = bestOf(usual, binding);
      if (hasOwnRule && isSchemaOrg(binding) && isSchemaOrg(other)) continue;
      const matters = isVocabulary && uses.some((name) => serves(binding, name));
      if (!matters && !isNamespaceVariant(binding.iri, other.iri)) continue;
      const message = `the prefix "${prefix}" is <${binding.iri}> here, and <${other.iri}> in ${where(other)}`;
      const details = { ...binding.place(), block: binding.block.path, hint: didYouMean(other.iri) };
      yield finding("prefix-conflict", message, details);
    }
  }
}
