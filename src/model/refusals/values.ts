/** What RDF says of a value, as formulas about the JSON that gives it. They cover the usual ways to write it. */
import type { Term } from "@rdfjs/types";
import type { Json } from "../../json/value.js";
import { RDF, XSD } from "../../rdf/graph.js";
import { type PropertyPath, predicatesOf } from "../../rdf/shacl/model/path.js";
import { FALSE, type Formula, type Logic, TRUE } from "../../reason/logic/formula.js";
import type { Route, Slot } from "./slot.js";

/** A formula about one value, given its place. */
export type About = (slot: Slot) => Formula;

/**
 * How far a record may stray from what the schema describes, to be selected by a target.
 * - "named": only properties, classes and texts that the schema names at that place.
 * - "described": also any text, where the schema names none.
 * - "allowed": all that the schema lets through.
 */
export type Latitude = "named" | "described" | "allowed";

const NUMERIC = /#(integer|decimal|double|float|int|long|short|byte|\w+Integer|unsigned\w+)$/;
/** Pairs of values for two properties that are compared, the lesser first. */
const ORDERED: Json[][] = [
  [1, 2],
  [2020, 2021],
  [0.25, 0.5],
  ["2020-01-01", "2021-01-01"],
  ["2020-01-01T00:00:00Z", "2021-01-01T00:00:00Z"],
];

export const numberOf = (term: Term): number | undefined =>
  term.termType === "Literal" && NUMERIC.test(term.datatype.value) && Number.isFinite(Number(term.value))
    ? Number(term.value)
    : undefined;

const isCoerced = ({ term, holdsClasses }: Slot): boolean => holdsClasses || /^@(id|vocab)$/.test(term?.type ?? "");
const typeIn = ({ term }: Slot): string | undefined => (term?.type?.startsWith("@") ? undefined : term?.type);
const languageIn = ({ term, outer }: Slot): string | undefined =>
  (term?.language === undefined ? outer.context.language : term.language) ?? undefined;

export class Values {
  /** @param keepsNodes whether an object that the schema describes as a node is never made a literal, by `@value` */
  constructor(
    readonly logic: Logic,
    private readonly latitude: Latitude = "allowed",
    private readonly keepsNodes = latitude !== "allowed",
  ) {}

  private member(slot: Slot, keyword: string, value: Formula = TRUE): Formula {
    const [keys, names] = [slot.keysOf(keyword), slot.names()];
    if (keyword === "@value" && this.keepsNodes && names.length > 0 && !names.includes(keys[0] as string)) return FALSE;
    return this.logic.any(keys.map((key) => this.logic.member(key, value)));
  }

  isNode(slot: Slot): Formula {
    const { logic } = this;
    const object = logic.all([logic.kind("object"), this.member(slot, "@value").not]);
    return logic.any([object, isCoerced(slot) ? logic.kind("string") : FALSE]);
  }

  /** A node whose `@id` is such a text. */
  hasId(slot: Slot, text = this.logic.kind("string")): Formula {
    return this.logic.any([isCoerced(slot) ? text : FALSE, this.member(slot, "@id", text)]);
  }

  /** An IRI or a literal that is written as such a text. */
  hasText(slot: Slot, text: Formula): Formula {
    return this.logic.any([text, this.member(slot, "@value", text), this.member(slot, "@id", text)]);
  }

  hasNumber(slot: Slot, number: Formula): Formula {
    return this.logic.any([number, this.member(slot, "@value", number)]);
  }

  hasLanguage(slot: Slot, fits: (tag: string) => boolean, tags: Formula): Formula {
    const implied = languageIn(slot);
    const plain = implied !== undefined && !slot.term?.type && fits(implied) ? this.logic.kind("string") : FALSE;
    return this.logic.any([plain, this.member(slot, "@language", tags)]);
  }

  hasDatatype(slot: Slot, iri: string): Formula {
    const { logic } = this;
    const [text, number, whole] = [logic.kind("string"), logic.kind("number"), logic.multiple(1)];
    if (iri === `${RDF}langString`) return this.hasLanguage(slot, () => true, text);
    const native: Record<string, Formula> = {
      [`${XSD}string`]: text,
      [`${XSD}boolean`]: logic.kind("boolean"),
      [`${XSD}integer`]: whole,
      [`${XSD}double`]: logic.all([number, whole.not]),
    };
    const typed = this.member(slot, "@type", logic.among(slot.spellingsOf(iri, true)));
    const untyped = logic.all([this.member(slot, "@type").not, this.member(slot, "@language").not]);
    const wrapped = logic.any([
      logic.all([this.member(slot, "@value"), typed]),
      logic.all([this.member(slot, "@value", native[iri] ?? FALSE), untyped]),
    ]);
    const isOther = iri === `${XSD}string` && (isCoerced(slot) || languageIn(slot) !== undefined);
    const coerced = NUMERIC.test(iri) ? (/#(decimal|double|float)$/.test(iri) ? number : whole) : (native[iri] ?? text);
    const bare = typeIn(slot) ? (typeIn(slot) === iri ? coerced : FALSE) : isOther ? FALSE : (native[iri] ?? FALSE);
    return logic.any([bare, wrapped]);
  }

  equalTo(slot: Slot, term: Term): Formula {
    const { logic, latitude } = this;
    const ids = (): string[] => slot.keysOf("@id").flatMap((key) => slot.member(key).texts());
    if (term.termType === "NamedNode") {
      const takesTerms = slot.holdsClasses || slot.term?.type === "@vocab";
      const spellings = slot.spellingsOf(term.value, takesTerms);
      const named = spellings.filter((it) => slot.texts().includes(it));
      if (slot.holdsClasses && latitude !== "allowed") return named.length > 0 ? logic.among(named) : FALSE;
      if (slot.holdsClasses) return logic.among(spellings);
      const isNamed = named.length > 0 || spellings.some((it) => ids().includes(it));
      return isNamed || latitude !== "named" ? this.hasId(slot, logic.among(spellings)) : FALSE;
    }
    if (term.termType !== "Literal") return FALSE;
    const value = numberOf(term) ?? (term.datatype.value === `${XSD}boolean` ? term.value === "true" : term.value);
    if (typeof value === "string" && latitude !== "allowed" && !slot.texts().includes(value)) {
      if (latitude === "named" || slot.texts().length + ids().length > 0) return FALSE;
    }
    return logic.all([this.hasNumber(slot, logic.among([value])), this.hasDatatype(slot, term.datatype.value)]);
  }

  /** The lesser or the greater of two values that can be compared. */
  ranked(slot: Slot, isGreater: boolean): Formula {
    const pairs = typeIn(slot) === `${XSD}dateTime` ? ORDERED.slice(-1) : ORDERED;
    return this.logic.among(pairs.map((pair) => pair[Number(isGreater)] as Json));
  }

  private routesOf(slot: Slot, iri: string): Route[] {
    return this.latitude === "allowed" ? slot.routesOf(iri) : slot.declaredRoutesOf(iri);
  }

  private along({ keys }: Route, value: Formula): Formula {
    return keys.reduceRight((inner, key) => this.logic.member(key, inner), value);
  }

  /** At least so many different values along a path have something. Nothing is taken to point back at the node. */
  atLeast(least: number, slot: Slot, path: PropertyPath, about: About): Formula {
    const { logic } = this;
    if (least <= 0) return TRUE;
    if (path.kind === "predicate") {
      const ways = this.routesOf(slot, path.iri).map((route) => {
        const wanted = about(route.slot);
        if (wanted === FALSE) return FALSE;
        const one = logic.all([wanted, logic.kind("array").not, logic.kind("null").not]);
        const several = logic.all([logic.someItems(0, least, one), least > 1 ? logic.duplicates().not : TRUE]);
        return this.along(route, logic.any([least === 1 ? one : FALSE, several]));
      });
      return logic.any(ways);
    }
    const [first, ...rest] = path.parts;
    if (!first || path.kind === "inverse") return FALSE;
    if (path.kind === "alternative") {
      const each = (count: number): Formula[] => path.parts.map((it) => this.atLeast(count, slot, it, about));
      const pairs = least === 2 ? each(1).flatMap((a, at, all) => all.slice(at + 1).map((b) => logic.all([a, b]))) : [];
      return logic.any([...each(least), ...pairs]);
    }
    if (path.kind !== "sequence") {
      const itself = path.kind !== "oneOrMore" && least === 1 ? about(slot) : FALSE;
      return logic.any([itself, this.atLeast(least, slot, first, about)]);
    }
    const further = (inner: Slot, parts: PropertyPath[]): Formula =>
      parts.length > 0 ? this.atLeast(least, inner, { kind: "sequence", parts }, about) : about(inner);
    if (rest.length === 0) return this.atLeast(least, slot, first, about);
    // The steps that walk an RDF list lead to the items of a JSON one.
    const afterList = rest.filter(
      (it) => !predicatesOf(it).every((iri) => /^(first|rest)$/.test(iri.replace(RDF, ""))),
    );
    if (afterList.length === rest.length) return this.atLeast(1, slot, first, (inner) => further(inner, rest));
    return this.atLeast(1, slot, first, (inner) =>
      inner.term?.container.includes("@list")
        ? further(inner, afterList)
        : this.member(inner, "@list", logic.someItems(0, 1, further(inner.member("@list"), afterList))),
    );
  }

  /** The same without a path: the node itself is then the one value. */
  some(slot: Slot, path: PropertyPath | undefined, about: About): Formula {
    return path ? this.atLeast(1, slot, path, about) : about(slot);
  }
}
