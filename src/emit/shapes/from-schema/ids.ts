import { listed } from "../../../instance/sketch.js";
import { type Conjuncts, conjunctsOf } from "../../../schema/query/in-place.js";
import { declaredNames, requiredOf, schemasOfMember } from "../../../schema/query/members.js";
import { constantsOf } from "../../../schema/query/values.js";
import { ANYTHING, anyOf, type Draft, draft } from "./draft.js";
import type { Scope } from "./scope.js";
import type { Workshop } from "./workshop.js";

/** What `const` and `enum` under `@id` say of the node itself. */
export function idShape({ keys }: Workshop, all: Conjuncts, scope: Scope): Draft {
  const isId = (key: string): boolean => scope.outer.keywordOf(key) === "@id";
  const key = declaredNames(all).find(isId);
  const texts = key === undefined ? undefined : constantsOf(conjunctsOf(schemasOfMember(all, key)));
  if (key === undefined || !texts?.length) return ANYTHING;
  const iris = texts.map((it) => (typeof it === "string" ? keys.idsOf(it, scope) : []));
  if (iris.some((it) => it.length === 0)) return ANYTHING;
  const words = texts.length > 6 ? `one of ${texts.length} listed IRIs` : listed(texts.map(String));
  const among = draft(words, ["in", iris.flat().map((iri) => ({ iri }))]);
  if (requiredOf(all).includes(key)) return among;
  // Without the key, the node has no IRI, unless another key can give it one.
  const hasAlias = ["@id", ...scope.outer.context.allTerms().keys()].some((it) => it !== key && isId(it));
  return hasAlias ? ANYTHING : anyOf([among, draft("a node without an IRI", ["nodeKind", "sh:BlankNode"])]);
}
