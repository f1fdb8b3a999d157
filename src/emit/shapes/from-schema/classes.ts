import { stringsOf } from "../../../json/value.js";
import { TYPE } from "../../../rdf/graph.js";
import type { Kind } from "../../../reason/logic/formula.js";
import type { Conjuncts } from "../../../schema/query/in-place.js";
import { schemasOfItem } from "../../../schema/query/members.js";
import { constantsOf } from "../../../schema/query/values.js";
import { ANYTHING, allOf, anyOf, type Draft, draft, explained, isEmpty, NOTHING } from "./draft.js";
import type { Scope } from "./scope.js";
import { containedItems, inBranches } from "./values.js";
import type { Workshop } from "./workshop.js";

function ofName(shop: Workshop, schemas: Conjuncts, scope: Scope): Draft {
  return inBranches(shop, "string", schemas, schemas, (own) => {
    const names = constantsOf(own);
    const options = stringsOf(names ?? []).flatMap((name) => {
      const iris = shop.keys.classesOf(name, scope);
      if (iris.length === 0) shop.gaps.add("classes to which the context gives no IRI", own[0]);
      return iris.length > 0 ? iris.map((iri) => ({ ...draft(name, ["class", { iri }]), classes: [iri] })) : ANYTHING;
    });
    return names ? anyOf(options) : ANYTHING;
  });
}

/** One class out of each of several choices. A choice that a narrower one implies is left out. */
function narrowest(choices: Draft[]): Draft {
  const implies = ({ classes }: Draft, { classes: wider, entries }: Draft): boolean =>
    entries.length === 1 && !!classes?.every((it) => wider?.includes(it)) && classes.length < (wider?.length ?? 0);
  return allOf(choices.filter((it) => !choices.some((other) => other !== NOTHING && implies(other, it))));
}

/** The classes that a required `@type` gives a node for sure. It may have more, from where else it is written. */
export function classShape(shop: Workshop, key: string, schemas: Conjuncts, scope: Scope): Draft {
  const { counts } = shop;
  const ofItem = (nodes: Conjuncts): Draft =>
    counts.kindsOf(nodes).join() === "string" ? ofName(shop, nodes, scope) : ANYTHING;
  const ofList = (own: Conjuncts, around: Conjuncts): Draft => {
    const isFilled = !counts.mayBe(around, counts.reasoner.logic.among([[]]));
    return narrowest([...containedItems(own), ...(isFilled ? [schemasOfItem(own, 0)] : [])].map(ofItem));
  };
  const ofKind = (kind: Kind): Draft => {
    if (kind === "array") return inBranches(shop, kind, schemas, schemas, ofList);
    return kind === "string" ? ofName(shop, schemas, scope) : ANYTHING;
  };
  const shape = anyOf(counts.kindsOf(schemas).map(ofKind));
  if (!isEmpty(shape)) return explained("node", shape, `${key} must name ${shape.words}`, `the class ${shape.words}`);
  // Under another key than "@type", a schema may not have an IRI in mind.
  const term = scope.outer.context.term(key);
  if (counts.least(schemas, { meanings: scope.outer, term: term && { ...term, type: "@vocab" } }) === 0)
    return ANYTHING;
  return explained("property", draft("", ["path", { iri: TYPE }], ["minCount", "1"]), `${key} must name a class`, key);
}
