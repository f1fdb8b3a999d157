import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { memoized } from "../../cache.js";
import { type Graph, SH, TYPE } from "../../rdf/graph.js";
import type { PropertyPath } from "../../rdf/shacl/model/path.js";
import type { Constraint, ShaclShape, Statement } from "../../rdf/shacl/model/shape.js";
import type { ShapesGraph } from "../../rdf/shacl/model/shapes-graph.js";
import { type Condition, conditionOf } from "../../rdf/sparql/conditions.js";
import { FALSE, type Formula, type Logic, TRUE } from "../../reason/logic/formula.js";
import type { Demand } from "./demands.js";
import { matching, queryFormula } from "./query-formula.js";
import type { Slot } from "./slot.js";
import { type About, type Latitude, numberOf, Values } from "./values.js";

/** Shapes inside shapes are followed this far. */
const MAX_LEVELS = 6;
/** For a closed shape: a property that no schema names. */
const STRAY_KEY = "https://example.org/other";
const EXTREME_DATES = ["0001-01-01", "9999-12-31", "0001-01-01T00:00:00Z", "9999-12-31T00:00:00Z"];

const predicate = (iri: string): PropertyPath => ({ kind: "predicate", iri });
const anything: About = () => TRUE;
const conditionsIn = memoized((_: ShapesGraph) => new Map<Statement, Condition[]>());

/**
 * Shapes as formulas about JSON, so that the solver can propose records. They are close, but not exact: a proposal
 * counts only once the engine has confirmed it.
 */
export class ShapeFormulas {
  private readonly values: Values;

  /** @param closure the triples that join every record, which may tell of subclasses */
  constructor(
    private readonly logic: Logic,
    private readonly file: ShapesGraph,
    private readonly closure: Graph,
    latitude: Latitude = "allowed",
  ) {
    this.values = new Values(logic, "allowed", latitude !== "allowed");
  }

  private conditionsOf(statement: Statement, path?: PropertyPath): Condition[] {
    const [known, { query }] = [conditionsIn(this.file), statement];
    if (query && !known.has(statement)) known.set(statement, [conditionOf(this.file.querySource(query.holder), path)]);
    return known.get(statement) ?? [];
  }

  private hasClass(slot: Slot, type: Term, values = this.values): Formula {
    const classes = [...this.closure.subclassesOf(type)].map((iri) => DataFactory.namedNode(iri));
    return values.some(slot, predicate(TYPE), (inner) =>
      this.logic.any(classes.map((it) => values.equalTo(inner, it))),
    );
  }

  /** That the shape's targets select the value. */
  selected({ targets }: ShaclShape, slot: Slot, latitude: Latitude): Formula {
    const values = new Values(this.logic, latitude);
    const each = targets.map((target): Formula => {
      const { keyword, parameter } = target;
      if (keyword === "targetClass") return this.hasClass(slot, parameter, values);
      if (keyword === "targetNode") return values.equalTo(slot, parameter);
      if (keyword === "targetSubjectsOf") return values.some(slot, predicate(parameter.value), anything);
      if (keyword === "targetObjectsOf") return slot.outer.under === parameter.value ? TRUE : FALSE;
      return target.query ? (queryFormula(values, this.conditionsOf(target), "this", slot) ?? TRUE) : FALSE;
    });
    return this.logic.any(each);
  }

  /** That a value conforms to a shape. What is not understood is taken to hold. */
  private conforms(node: Term, slot: Slot, level: number): Formula {
    const shape = this.file.shapeOf(node);
    if (level > MAX_LEVELS || !shape.isActive) return TRUE;
    return this.logic.all(shape.constraints.map((it) => (it.hasEffect && this.met(shape, it, slot, level)) || TRUE));
  }

  /** What a constraint asks of each value. */
  private ofValue(constraint: Constraint, slot: Slot, level: number): Formula | undefined {
    const { logic, values } = this;
    const { keyword, parameter, members = [] } = constraint;
    const inner = (): Formula[] => constraint.shapes.map((it) => this.conforms(it, slot, level + 1));
    const orOtherScalar = (text?: Formula): Formula | undefined =>
      text && logic.any([text, logic.kind("number"), logic.kind("boolean")]);
    const bound = numberOf(parameter);
    if (/^m..(In|Ex)clusive$/.test(keyword) && bound !== undefined) {
      const above = logic.above(bound, /^(minIn|maxEx)/.test(keyword));
      return values.hasNumber(slot, keyword.startsWith("min") ? above : logic.all([logic.kind("number"), above.not]));
    }
    switch (keyword) {
      case "class":
        return this.hasClass(slot, parameter);
      case "datatype":
        return values.hasDatatype(slot, parameter.value);
      case "nodeKind": {
        const [node, id] = [values.isNode(slot), values.hasId(slot)];
        const kinds: Record<string, Formula> = { IRI: id, Literal: node.not, BlankNode: logic.all([node, id.not]) };
        return logic.any(
          parameter.value
            .slice(SH.length)
            .split("Or")
            .map((it) => kinds[it] ?? FALSE),
        );
      }
      case "minLength":
        return orOtherScalar(values.hasText(slot, logic.size("string", Number(parameter.value))));
      case "maxLength": {
        const short = logic.all([logic.kind("string"), logic.size("string", Number(parameter.value) + 1).not]);
        return orOtherScalar(values.hasText(slot, short));
      }
      case "pattern":
        return orOtherScalar(matching(values, slot, parameter.value, constraint.flags));
      case "languageIn": {
        const tags = members.map(({ value }) => value);
        return values.hasLanguage(slot, (tag) => tags.some((it) => `${tag}-`.startsWith(`${it}-`)), logic.among(tags));
      }
      case "in":
        return logic.any(members.map((it) => values.equalTo(slot, it)));
      case "closed":
        return this.strays(constraint, slot).not;
      case "not":
        return logic.all(inner()).not;
      case "or":
        return logic.any(inner());
      case "xone":
        return logic.one(inner());
      default:
        return /^(and|node|property)$/.test(keyword) ? logic.all(inner()) : undefined;
    }
  }

  /** That an object has a property of the schema's which a closed shape does not allow. */
  private strays({ members = [] }: Constraint, slot: Slot): Formula {
    const here = slot.meanings();
    const keys = slot.names().filter((name) => {
      const iri = here.keywordOf(name) === "@type" ? TYPE : here.iriOf(name);
      return iri !== undefined && !members.some(({ value }) => value === iri);
    });
    const filled = this.logic.among([null, []]).not;
    return this.logic.any(keys.map((key) => this.logic.member(key, filled)));
  }

  /** That a focus node meets one constraint of a shape. Undefined where no formula says that. */
  private met({ path }: ShaclShape, constraint: Constraint, slot: Slot, level: number): Formula | undefined {
    const { values } = this;
    const { keyword, parameter, shapes } = constraint;
    if (keyword === "hasValue") return values.some(slot, path, (inner) => values.equalTo(inner, parameter));
    if (path && /^(m..|qualifiedM..)Count$/.test(keyword)) {
      const isMost = /axCount$/.test(keyword);
      const counts: About = (inner) => (shapes[0] ? this.conforms(shapes[0], inner, level + 1) : TRUE);
      const many = values.atLeast(Number(parameter.value) + Number(isMost), slot, path, counts);
      return isMost ? many.not : many;
    }
    let isKnown = true;
    const broken = values.some(slot, path, (inner) => {
      const fits = this.ofValue(constraint, inner, level);
      isKnown &&= fits !== undefined;
      return fits?.not ?? FALSE;
    });
    return isKnown ? broken.not : undefined;
  }

  /** Values that may break a constraint although its formula holds, or that has none. */
  private guesses(shape: ShaclShape, constraint: Constraint, slot: Slot): Formula[] {
    const { logic, values } = this;
    const { keyword, parameter, query } = constraint;
    const some = (about: About, path = shape.path): Formula => values.some(slot, path, about);
    if (query) {
      const conditions = this.conditionsOf(constraint, shape.path);
      const asked =
        this.file.queryKeywordOf(query.holder) === "ask"
          ? some((inner) => queryFormula(values, conditions, "value", inner, false)?.not ?? TRUE)
          : queryFormula(values, conditions, "this", slot);
      return [asked ?? some(anything)];
    }
    if (/^(equals|disjoint|lessThan)/.test(keyword)) {
      const other = (about: About): Formula => some(about, predicate(parameter.value));
      const pair = (isGreater: boolean): Formula =>
        logic.all([some((it) => values.ranked(it, isGreater)), other((it) => values.ranked(it, false))]);
      const alone = [
        logic.all([some(anything), other(anything).not]),
        logic.all([some(anything).not, other(anything)]),
      ];
      return [
        pair(keyword !== "disjoint"),
        ...(keyword === "equals" ? alone : []),
        logic.all([some(anything), other(anything)]),
      ];
    }
    if (keyword === "uniqueLang" && shape.path)
      return [values.atLeast(2, slot, shape.path, (it) => values.hasLanguage(it, () => true, logic.among(["en"])))];
    if (keyword === "closed") return [some(() => logic.member(STRAY_KEY, logic.kind("string")))];
    if (/^(pattern|m..Length)$/.test(keyword))
      return [0, 123456789012].map((number) => some(() => logic.among([number])));
    // The context may give any text a datatype, whether or not it is a value of that type.
    if (keyword === "datatype")
      return [some((it) => (it.term?.type === parameter.value ? logic.among(["unknown"]) : FALSE))];
    if (/clusive$/.test(keyword) && numberOf(parameter) === undefined)
      return EXTREME_DATES.map((date) => some(() => logic.among([date])));
    return keyword === "expression" ? [some(anything)] : [];
  }

  private beneath(steps: PropertyPath[], slot: Slot, about: About): Formula {
    const [step, ...rest] = steps;
    return step ? this.values.some(slot, step, (inner) => this.beneath(rest, inner, about)) : about(slot);
  }

  /** Ways for a focus node to break a demand, the most telling first. */
  breaking({ steps, shape, constraint }: Demand, slot: Slot): Formula[] {
    const { logic } = this;
    const ways = (inner: Slot): Formula[] => {
      const broken = this.met(shape, constraint, inner, 0)?.not ?? FALSE;
      // A record that breaks nothing else shows best what this constraint asks.
      const others = shape.constraints.filter((it) => it !== constraint && it.hasEffect);
      const alone = logic.all([broken, ...others.map((it) => this.met(shape, it, inner, 0) ?? TRUE)]);
      return [alone, broken, ...this.guesses(shape, constraint, inner)];
    };
    let count = 1;
    const found: Formula[] = [];
    for (let index = 0; index < count; index++) {
      const chosen: About = (inner) => {
        const all = ways(inner);
        count = Math.max(count, all.length);
        return all[index] ?? FALSE;
      };
      found.push(this.beneath(steps, slot, chosen));
    }
    return [...new Set(found)].filter((it) => it !== FALSE);
  }

  /** That a focus node meets a demand. */
  meeting({ steps, shape, constraint }: Demand, slot: Slot): Formula {
    return this.beneath(steps, slot, (inner) => this.met(shape, constraint, inner, 0)?.not ?? FALSE).not;
  }
}
