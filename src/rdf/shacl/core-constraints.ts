/** SHACL Core, one entry a constraint component. Each reads its parameters once, and gives what checks a node. */
import type { Term } from "@rdfjs/types";
import { lengthOf } from "../../instance/assertions.js";
import { keyOf, SH } from "../graph.js";
import { isWellFormed } from "../xsd/lexical.js";
import { compareValues } from "../xsd/order.js";
import { shapePatternOf } from "../xsd/pattern.js";
import type { Breach, Check, Surroundings } from "./constraint.js";
import type { Constraint } from "./model/shape.js";

type Component = (constraint: Constraint) => Check;

const keysOf = (terms: Term[] = []): Set<string> => new Set(terms.map(keyOf));

function each(fits: (value: Term, surroundings: Surroundings) => boolean, details?: Breach): Check {
  return (_, values, surroundings) => {
    const breaches: Breach[] = [];
    for (const value of values) if (!fits(value, surroundings)) breaches.push({ value, ...details });
    return breaches;
  };
}

const whole =
  (fits: (values: Term[], surroundings: Surroundings) => boolean): Check =>
  (_, values, surroundings) =>
    fits(values, surroundings) ? [] : [{}];

function ordered(values: Term[], bounds: Term[], fits: (order: number) => boolean): Breach[] {
  return values.flatMap((value) =>
    bounds.flatMap((bound): Breach[] => {
      const order = compareValues(value, bound);
      if (typeof order === "string") return [{ value, reason: order }];
      return fits(order) ? [] : [{ value }];
    }),
  );
}

const range =
  (fits: (order: number) => boolean): Component =>
  ({ parameter }) =>
  (_, values) =>
    ordered(values, [parameter], fits);

const pairwise =
  (fits: (order: number) => boolean): Component =>
  ({ parameter }) =>
  (focus, values, { data }) =>
    ordered(values, data.objects(focus, parameter.value), fits);

const length =
  (fits: (length: number, bound: number) => boolean): Component =>
  ({ parameter }) =>
    each((value) => value.termType !== "BlankNode" && fits(lengthOf(value.value), Number(parameter.value)));

const counted =
  (fits: (count: number, bound: number) => boolean): Component =>
  ({ parameter }) => {
    const bound = Number(parameter.value);
    return whole((values) => fits(values.length, bound));
  };

const someOf: Component = ({ shapes }) =>
  each((value, { conforms }) => shapes.some((other) => conforms(value, other)), { unmet: shapes });

const qualified =
  (fits: (count: number, bound: number) => boolean): Component =>
  ({ parameter, shapes, siblings = [] }) =>
    whole((values, { conforms }) => {
      const counts = (value: Term): boolean =>
        conforms(value, shapes[0] as Term) && !siblings.some((it) => conforms(value, it));
      return fits(values.filter(counts).length, Number(parameter.value));
    });

export const CORE_CONSTRAINTS: Record<string, Component> = {
  class: ({ parameter }) => each((value, { data }) => data.isInstanceOf(value, parameter)),
  datatype: ({ parameter }) =>
    each((value) => value.termType === "Literal" && keyOf(value.datatype) === keyOf(parameter) && isWellFormed(value)),
  nodeKind({ parameter: { value: kind } }) {
    const kinds = kind.startsWith(SH) ? kind.slice(SH.length).replace("IRI", "NamedNode").split("Or") : [];
    return each(({ termType }) => kinds.includes(termType));
  },
  minCount: counted((count, least) => count >= least),
  maxCount: counted((count, most) => count <= most),
  minExclusive: range((order) => order > 0),
  minInclusive: range((order) => order >= 0),
  maxExclusive: range((order) => order < 0),
  maxInclusive: range((order) => order <= 0),
  minLength: length((count, least) => count >= least),
  maxLength: length((count, most) => count <= most),
  pattern({ parameter, flags }) {
    const pattern = shapePatternOf(parameter.value, flags);
    if (typeof pattern === "string") return () => [];
    return each((value) => value.termType !== "BlankNode" && pattern.test(value.value));
  },
  languageIn({ members = [] }) {
    const ranges = members.map(({ value }) => value.toLowerCase());
    return each((value) => {
      const tag = value.termType === "Literal" ? value.language.toLowerCase() : "";
      return tag !== "" && ranges.some((it) => it === "*" || `${tag}-`.startsWith(`${it}-`));
    });
  },
  uniqueLang: () => (_, values) => {
    const tags = values.flatMap((value) => (value.termType === "Literal" && value.language.toLowerCase()) || []).sort();
    return [...new Set(tags.filter((tag, index) => tag === tags[index - 1]))].map(() => ({}));
  },
  equals:
    ({ parameter }) =>
    (focus, values, { data }) => {
      const others = data.objects(focus, parameter.value);
      const without = (terms: Term[], keys: Set<string>): Term[] => terms.filter((term) => !keys.has(keyOf(term)));
      return [...without(values, keysOf(others)), ...without(others, keysOf(values))].map((value) => ({ value }));
    },
  disjoint:
    ({ parameter }) =>
    (focus, values, { data }) => {
      const others = keysOf(data.objects(focus, parameter.value));
      return values.filter((value) => others.has(keyOf(value))).map((value) => ({ value }));
    },
  lessThan: pairwise((order) => order < 0),
  lessThanOrEquals: pairwise((order) => order <= 0),
  not: ({ parameter }) => each((value, { conforms }) => !conforms(value, parameter)),
  and: ({ shapes }) => each((value, { conforms }) => shapes.every((it) => conforms(value, it))),
  or: someOf,
  xone: ({ shapes }) => each((value, { conforms }) => shapes.filter((it) => conforms(value, it)).length === 1),
  node: someOf,
  qualifiedMinCount: qualified((count, least) => count >= least),
  qualifiedMaxCount: qualified((count, most) => count <= most),
  closed({ members }) {
    const allowed = keysOf(members);
    return (_, values, { data }) =>
      values
        .flatMap((value) => data.match(value))
        .flatMap(({ predicate, object }) => (allowed.has(predicate.value) ? [] : { path: predicate, value: object }));
  },
  hasValue: ({ parameter }) => whole((values) => values.some((value) => value.equals(parameter))),
  in({ members }) {
    const allowed = keysOf(members);
    return each((value) => allowed.has(keyOf(value)));
  },
};
