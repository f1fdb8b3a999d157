/** What the graph shows of an object that fails an `if`. */
import { stringsOf } from "../../../json/value.js";
import { TYPE } from "../../../rdf/graph.js";
import { keywordOf } from "../../../schema/keywords.js";
import type { SchemaNode } from "../../../schema/node.js";
import { type Conjuncts, childrenOf, conjunctsOf } from "../../../schema/query/in-place.js";
import { requiredOf, schemasOfMember } from "../../../schema/query/members.js";
import { constantsOf } from "../../../schema/query/values.js";
import { ANYTHING, allOf, anyOf, type Draft, draft, NOTHING, propertyShape, type Value } from "./draft.js";
import { termOfText } from "./literals.js";
import type { Scope } from "./scope.js";
import type { Workshop } from "./workshop.js";

/** That a key has none of the texts that a condition looks for, where to have one is to meet it. */
function lacking({ counts, keys }: Workshop, key: string, wanted: SchemaNode, schemas: Conjuncts, scope: Scope): Draft {
  const { logic } = counts.reasoner;
  const failing = counts.reasoner.formulaOf(wanted).not;
  if (!counts.mayBe(schemas, failing)) return NOTHING;
  const inner = conjunctsOf([wanted]);
  const texts = stringsOf(constantsOf(inner) ?? constantsOf(conjunctsOf(childrenOf(inner, "contains"))) ?? []);
  const terms = texts.flatMap((text): (Value | undefined)[] =>
    scope.outer.keywordOf(key) === "@type"
      ? keys.classesOf(text, scope).map((iri) => ({ iri }))
      : [termOfText(text, keys.readingOf(key, scope))],
  );
  const path = keys.isShared(key, scope) ? undefined : keys.pathOf(key, scope);
  if (!path || terms.length === 0 || terms.includes(undefined)) return ANYTHING;
  const mayGive = logic.any([logic.among(texts), logic.kind("object")]);
  const inList = logic.someItems(0, 1, logic.any([mayGive, logic.kind("array")]));
  if (counts.mayBe(schemas, failing, logic.any([mayGive, inList]))) return ANYTHING;
  return propertyShape(
    path,
    draft(`${key} other than ${texts.join(" or ")}`, ["not", draft("", ["in", terms as Value[]])]),
  );
}

const isUnderstood = ([name, value]: [string, unknown]): boolean =>
  /^(properties|required|allOf|\$ref)$/.test(name) ||
  (name === "type" && value === "object") ||
  !!keywordOf(name).annotation;

const isPlain = (node: SchemaNode): boolean => node.always !== false && [...node.keywords].every(isUnderstood);

/** One of the condition's rules fails: a key is missing, or has another value. */
export function failing(shop: Workshop, condition: SchemaNode, around: Conjuncts, scope: Scope): Draft {
  const own = conjunctsOf([condition]);
  if (!own.every(isPlain)) return ANYTHING;
  const missing = requiredOf(own).map((key) =>
    requiredOf(around).includes(key) ? NOTHING : shop.keys.absent(key, scope),
  );
  const wrong = own
    .flatMap((it) => [...it.members("properties")])
    .map(([key, wanted]) => lacking(shop, key, wanted, schemasOfMember(around, key), scope));
  return anyOf([...missing, ...wrong]);
}

/**
 * A condition that looks for a class in a list fails for that class written alone, and the graph is the same. So a node
 * with the class may take `else`. It then has to have what `else` requires, or `then` would ask nothing of any node.
 */
export function withoutClassOrWithElse({ gaps, keys }: Workshop, node: SchemaNode, scope: Scope): Draft {
  const own = conjunctsOf(childrenOf([node], "if"));
  const [[key, wanted] = [], second] = own.flatMap((it) => [...it.members("properties")]);
  if (!key || !wanted || second || scope.outer.keywordOf(key) !== "@type") return ANYTHING;
  if (!own.every(isPlain) || requiredOf(own).some((it) => it !== key)) return ANYTHING;
  const inner = conjunctsOf([wanted]);
  const isSimple = inner.every((it) =>
    [...it.keywords.keys()].every((name) => /^(type|contains|description)$/.test(name)),
  );
  const names = stringsOf(constantsOf(conjunctsOf(childrenOf(inner, "contains"))) ?? []);
  const classes = names.flatMap((it) => keys.classesOf(it, scope)).map((iri) => ({ iri }));
  const required = requiredOf(conjunctsOf(childrenOf([node], "else"))).filter((it) => !scope.outer.keywordOf(it));
  const paths = required.flatMap((it) => keys.pathOf(it, scope) ?? []);
  if (!isSimple || classes.length === 0 || paths.length === 0) return ANYTHING;
  gaps.provisos.add(
    "Where it has the class that an `if` looks for and yet takes `else`, the keys that `else` requires are not empty.",
  );
  return anyOf([
    propertyShape({ iri: TYPE }, draft(`${key} other than ${names.join(" or ")}`, ["not", draft("", ["in", classes])])),
    allOf(paths.map((path) => propertyShape(path, draft(required.join(", "), ["minCount", "1"])))),
  ]);
}
