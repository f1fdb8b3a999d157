import { groupedBy } from "../../../cache.js";
import { describePlace } from "../../../diagnostics/place.js";
import { didYouMean } from "../../../diagnostics/suggest.js";
import { ownContextOf } from "../../../register/context.js";
import { upliftStepsOf } from "../../../register/programs.js";
import { type AuditFinding, finding, listSome } from "../rules.js";
import type { Subject } from "../subject.js";
import type { Name, Unmapped, Vocabulary } from "../vocabulary/vocabulary.js";
import { mostLike } from "./near-miss.js";
import { bestOf, where } from "./spellings.js";

/** JSON-LD takes a term for a prefix only if its IRI ends with a sign such as `/` or `#`. */
function* unusablePrefixes({ block }: Subject, { bindings }: Vocabulary, names: Unmapped[]): Iterable<AuditFinding> {
  for (const [prefix, [first]] of groupedBy(names, ({ text }) => text.slice(0, text.indexOf(":")))) {
    const binding = bindings.find((it) => it.block === block && it.side === "context" && it.prefix === prefix);
    // A sound one has lost to one that is inherited, which is told in its own block.
    if (!binding || /[/#:]$/.test(binding.iri)) continue;
    const cause = `"${prefix}" is no prefix, since <${binding.iri}> does not end with "/" or "#"`;
    const right = bindings.find((it) => it.prefix === prefix && it.iri.slice(0, -1) === binding.iri)?.iri;
    const details = { ...binding.place(), block: block.path, hint: didYouMean(right ?? `${binding.iri}/`) };
    yield finding("property-unmapped", `${cause}, so "${first.text}" in ${where(first)} is not expanded`, details);
  }
}

const isOutOfLine = ({ mapped, unmapped }: Unmapped): boolean => mapped >= (unmapped === 1 ? 1 : 4 * unmapped);

/**
 * A context that covers nearly all of an object has probably missed the rest. One that covers little of it leaves the rest
 * out on purpose, or is not finished: that is one note.
 */
export async function checkUnmapped(
  subject: Subject,
  vocabulary: Vocabulary,
  misses: Map<Name, unknown>,
): Promise<AuditFinding[]> {
  const { register, block } = subject;
  const all = vocabulary.unmapped.filter((it) => it.block === block && !misses.has(it.name));
  const { contexts } = await ownContextOf(register, block);
  const annotated = subject.written.find(({ value }) => value["x-jsonld-id"]);
  const home = contexts[0] ?? annotated;
  // A jq step may rename any key before the context sees it.
  if (all.length === 0 || !home || (await upliftStepsOf(register, block)).listed.some((it) => it.written.type === "jq"))
    return [];

  const isPrefixed = ({ text }: Unmapped): boolean => text.includes(":");
  const found = [...unusablePrefixes(subject, vocabulary, all.filter(isPrefixed))];
  const rest: Unmapped[] = [];
  const terms = vocabulary.names.filter((it) => it.side === "context" && it.block === block);
  for (const [text, [property]] of groupedBy(
    all.filter((it) => !isPrefixed(it)),
    (it) => it.text,
  )) {
    const spare = terms.filter((it) => property.spare.includes(it.text));
    const term = mostLike(text, spare, (it) => it.text, "close");
    // The slip is in the context, and is told there.
    if (term && misses.has(term)) continue;
    if (!term && !isOutOfLine(property)) {
      rest.push(property);
      continue;
    }
    const context = term
      ? where(bestOf([term], property))
      : `the context at ${describePlace(home.document.place(home.pointer))}`;
    const message = `"${text}" has no IRI, so RDF loses it: ${context} ${term ? `has "${term.text}"` : "has no term for it"}`;
    const hint = didYouMean(term?.text) ?? `add a term, or write "${text}": null to leave it out on purpose`;
    found.push(finding("property-unmapped", message, { ...property.place(), block: block.path, hint }));
  }
  const message = `the context gives these properties no IRI: ${listSome(
    rest.map(({ text }) => text),
    12,
  )}`;
  return rest[0] ? [...found, finding("context-coverage", message, { ...rest[0].place(), block: block.path })] : found;
}
