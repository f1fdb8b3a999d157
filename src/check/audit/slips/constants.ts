import { groupedBy } from "../../../cache.js";
import { TYPE } from "../../../rdf/graph.js";
import { type AuditFinding, finding } from "../rules.js";
import type { Constant, Vocabulary } from "../vocabulary/vocabulary.js";
import { bestOf, where } from "./spellings.js";

const describe = ({ kind, text }: Constant): string => (kind === "text" ? `the text "${text}"` : `the IRI ${text}`);

/**
 * What a constant has to agree with: the schemas of its own block, or else any schema. Where no schema insists on it,
 * a shape has to agree with what the schemas offer and the examples have.
 */
function authoritiesOver(constant: Constant, same: Constant[]): Constant[] {
  const others = same.filter(({ file, side }) => file !== constant.file && side !== "shape");
  const binding = others.filter(({ side, isChoice }) => side === "schema" && !isChoice);
  const shown = constant.side === "shape" ? others : [];
  const ofBlock = (all: Constant[]): Constant[] => all.filter(({ block }) => block === constant.block);
  return [ofBlock(binding), binding, ofBlock(shown), shown].find(({ length }) => length > 0) ?? [];
}

function rightForm({ side, kind, text }: Constant, other: Constant): string {
  if (kind === "iri") return `"${other.text}"`;
  if (side !== "shape") return `{"@id": "${text}"}`;
  return text.includes("//") || text.startsWith("urn:") ? `<${text}>` : text;
}

/** In RDF a text never equals an IRI, however alike they read. */
export function* checkConstants({ constants }: Vocabulary): Iterable<AuditFinding> {
  for (const same of groupedBy(constants, ({ property, iri }) => `${property} ${iri}`).values()) {
    if (same.every(({ kind }) => kind === same[0].kind)) continue;
    for (const constant of same.filter(({ isOwn }) => isOwn)) {
      const { side, kind, file, holder, block } = constant;
      const acceptsBoth =
        side !== "example" && same.some((it) => it.file === file && it.holder === holder && it.kind !== kind);
      const authorities = authoritiesOver(constant, same);
      if (acceptsBoth || authorities.length === 0 || authorities.some((it) => it.kind === kind)) continue;
      // Of two schemas that disagree, the one with the text has more likely been left behind.
      if (side === "schema" && (kind === "iri" || constant.property === TYPE)) continue;
      const other = bestOf(authorities, constant);
      const message = `${describe(constant)} never matches ${describe(other)}, which ${where(other)} has`;
      const hint = `did you mean ${rightForm(constant, other)}?`;
      yield finding("text-or-iri", message, { ...constant.place(), block: block.path, hint });
    }
  }
}
