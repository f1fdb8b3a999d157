/** SHACL Core, one entry a constraint component. Each reads its parameters once, and gives what judges a node. */
import type { Term } from "@rdfjs/types";
import { lengthOf } from "../../instance/assertions.js";
import { type Graph, keyOf, SH } from "../graph.js";
import { isWellFormed } from "../xsd/lexical.js";
import { compareValues } from "../xsd/order.js";
import { shapePatternOf } from "../xsd/pattern.js";
import type { Breach, Judge, Surroundings } from "./constraint.js";

/** Undefined where the constraint has no effect. */
type Component = (parameter: Term, shape: Term, shapes: Graph) => Judge | undefined;

export const isTrue = (term: Term | undefined): boolean => term?.value === "true";
const keysOf = (terms: Term[] = []): Set<string> => new Set(terms.map(keyOf));

function each(fits: (value: Term, surroundings: Surroundings) => boolean, details?: Breach): Judge {
  return (_, values, surroundings) => {
    const breaches: Breach[] = [];
    for (const value of values) if (!fits(value, surroundings)) breaches.push({ value, ...details });
    return breaches;
  };
}

const whole =
  (fits: (values: Term[], surroundings: Surroundings) => boolean): Judge =>
  (_, values, surroundings) =>
    fits(values, surroundings) ? [] : [{}];

const withPath =
  (component: Component): Component =>
  (parameter, shape, shapes) =>
    shapes.objects(shape, `${SH}path`).length > 0 ? component(parameter, shape, shapes) : undefined;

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
  (bound) =>
  (_, values) =>
    ordered(values, [bound], fits);

const pairwise = (fits: (order: number) => boolean): Component =>
  withPath(
    (other) =>
      (focus, values, { data }) =>
        ordered(values, data.objects(focus, other.value), fits),
  );

const length =
  (fits: (length: number, bound: number) => boolean): Component =>
  ({ value: bound }) =>
    each((value) => value.termType !== "BlankNode" && fits(lengthOf(value.value), Number(bound)));

const someOf = (unmet: Term[] | undefined): Judge | undefined =>
  unmet && each((value, { conforms }) => unmet.some((other) => conforms(value, other)), { unmet });

function qualified(fits: (count: number, bound: number) => boolean): Component {
  return withPath(({ value: bound }, shape, shapes) => {
    const of = (node: Term, keyword: string): Term[] => shapes.objects(node, SH + keyword);
    const [wanted] = of(shape, "qualifiedValueShape");
    if (!wanted) return undefined;
    const parents = of(shape, "qualifiedValueShapesDisjoint").some(isTrue)
      ? shapes.subjects(`${SH}property`, shape)
      : [];
    const siblings = parents
      .flatMap((parent) => of(parent, "property"))
      .flatMap((property) => of(property, "qualifiedValueShape"))
      .filter((sibling) => !sibling.equals(wanted));
    return whole((values, { conforms }) => {
      const counts = (value: Term): boolean => conforms(value, wanted) && !siblings.some((it) => conforms(value, it));
      return fits(values.filter(counts).length, Number(bound));
    });
  });
}

const COMPONENTS: Record<string, Component> = {
  class: (type) => each((value, { data }) => data.isInstanceOf(value, type)),
  datatype: (type) =>
    each((value) => value.termType === "Literal" && value.datatype.equals(type) && isWellFormed(value)),
  nodeKind({ value: kind }) {
    const kinds = kind.startsWith(SH) ? kind.slice(SH.length).replace("IRI", "NamedNode").split("Or") : [];
    return each(({ termType }) => kinds.includes(termType));
  },
  minCount: withPath(({ value: least }) => whole((values) => values.length >= Number(least))),
  maxCount: withPath(({ value: most }) => whole((values) => values.length <= Number(most))),
  minExclusive: range((order) => order > 0),
  minInclusive: range((order) => order >= 0),
  maxExclusive: range((order) => order < 0),
  maxInclusive: range((order) => order <= 0),
  minLength: length((count, least) => count >= least),
  maxLength: length((count, most) => count <= most),
  pattern(source, shape, shapes) {
    const pattern = shapePatternOf(source.value, shapes.objects(shape, `${SH}flags`)[0]?.value);
    if (typeof pattern === "string") return undefined;
    return each((value) => value.termType !== "BlankNode" && pattern.test(value.value));
  },
  languageIn(list, _, shapes) {
    const ranges = (shapes.list(list) ?? []).map(({ value }) => value.toLowerCase());
    return each((value) => {
      const tag = value.termType === "Literal" ? value.language.toLowerCase() : "";
      return tag !== "" && ranges.some((it) => it === "*" || `${tag}-`.startsWith(`${it}-`));
    });
  },
  uniqueLang: withPath((isOn) => {
    if (!isTrue(isOn)) return undefined;
    return (_, values) => {
      const tags = values
        .flatMap((value) => (value.termType === "Literal" && value.language.toLowerCase()) || [])
        .sort();
      return [...new Set(tags.filter((tag, index) => tag === tags[index - 1]))].map(() => ({}));
    };
  }),
  equals:
    (other) =>
    (focus, values, { data }) => {
      const others = data.objects(focus, other.value);
      const without = (terms: Term[], keys: Set<string>): Term[] => terms.filter((term) => !keys.has(keyOf(term)));
      return [...without(values, keysOf(others)), ...without(others, keysOf(values))].map((value) => ({ value }));
    },
  disjoint:
    (other) =>
    (focus, values, { data }) => {
      const others = keysOf(data.objects(focus, other.value));
      return values.filter((value) => others.has(keyOf(value))).map((value) => ({ value }));
    },
  lessThan: pairwise((order) => order < 0),
  lessThanOrEquals: pairwise((order) => order <= 0),
  not: (other) => each((value, { conforms }) => !conforms(value, other)),
  and(list, _, shapes) {
    const members = shapes.list(list) ?? [];
    return each((value, { conforms }) => members.every((member) => conforms(value, member)));
  },
  or: (list, _, shapes) => someOf(shapes.list(list)),
  xone(list, _, shapes) {
    const members = shapes.list(list) ?? [];
    return each((value, { conforms }) => members.filter((member) => conforms(value, member)).length === 1);
  },
  node: (other) => someOf([other]),
  qualifiedMinCount: qualified((count, least) => count >= least),
  qualifiedMaxCount: qualified((count, most) => count <= most),
  closed(isOn, shape, shapes) {
    if (!isTrue(isOn)) return undefined;
    const allowed = keysOf([
      ...shapes.objects(shape, `${SH}property`).flatMap((property) => shapes.objects(property, `${SH}path`)),
      ...shapes.objects(shape, `${SH}ignoredProperties`).flatMap((list) => shapes.list(list) ?? []),
    ]);
    return (_, values, { data }) =>
      values
        .flatMap((value) => data.match(value))
        .flatMap(({ predicate, object }) => (allowed.has(predicate.value) ? [] : { path: predicate, value: object }));
  },
  hasValue: (wanted) => whole((values) => values.some((value) => value.equals(wanted))),
  in(list, _, shapes) {
    const allowed = keysOf(shapes.list(list));
    return each((value) => allowed.has(keyOf(value)));
  },
};

export const CORE_CONSTRAINTS: ReadonlyMap<string, Component> = new Map(Object.entries(COMPONENTS));
