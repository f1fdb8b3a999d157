// Proves that some demands include another. "No" only means that no proof was found.
import type { Term } from "@rdfjs/types";
import { keyOf, SH, XSD } from "../../graph.js";
import { isWellFormed } from "../../xsd/lexical.js";
import { compareValues } from "../../xsd/order.js";
import { shapePatternOf } from "../../xsd/pattern.js";
import type { PropertyPath } from "../model/path.js";
import type { Constraint } from "../model/shape.js";
import { type FlatConstraint, flatten, keyOfFlat, placeKeyOf } from "./flatten.js";
import { keyOfPath } from "./shape-keys.js";

/** Whether every text that matches the first pattern is proved to match the second. */
export type PatternInclusion = (narrow: RegExp, wide: RegExp) => boolean;

const MAX_STEPS = 5000;
const BOUND = /^(min|max)(In|Ex)clusive$/;

const numberOf = ({ parameter }: Constraint): number => Number(parameter.value);
const isSubset = (some: string[], all: string[]): boolean => some.every((it) => all.includes(it));
const membersOf = ({ members = [] }: Constraint): string[] => members.map(keyOf);

/** The kinds of term that can meet a constraint. */
function kindsOf({ keyword, parameter, members = [] }: Constraint): string[] {
  if (keyword === "nodeKind")
    return parameter.value.startsWith(SH)
      ? parameter.value.slice(SH.length).replace("IRI", "NamedNode").split("Or")
      : [];
  if (keyword === "in") return members.map(({ termType }) => termType);
  if (keyword === "datatype" || keyword === "languageIn") return ["Literal"];
  if (keyword === "class") return ["BlankNode", "NamedNode"];
  return /^(pattern|m..Length)$/.test(keyword) ? ["Literal", "NamedNode"] : ["BlankNode", "Literal", "NamedNode"];
}

/** Floats round and dates may lack a zone, so only bounds of one datatype, or exact numbers, are ordered alike. */
function isTighterBound(known: Constraint, wanted: Constraint): boolean {
  const typeOf = (term: Term): string => (term.termType === "Literal" ? term.datatype.value : "");
  const [mine, theirs] = [known, wanted].map(({ parameter }) =>
    typeOf(parameter).replace(`${XSD}integer`, `${XSD}decimal`),
  );
  const order = compareValues(known.parameter, wanted.parameter);
  if (mine !== theirs || typeof order === "string" || known.keyword.slice(0, 3) !== wanted.keyword.slice(0, 3))
    return false;
  if (order === 0) return known.keyword.includes("Ex") || wanted.keyword.includes("In");
  return order > 0 === known.keyword.startsWith("min");
}

export class Entailment {
  private steps = 0;

  constructor(private readonly patterns: PatternInclusion) {}

  /** Whether a node that meets all the premises meets the goal. */
  proves(premises: readonly FlatConstraint[], goal: FlatConstraint): boolean {
    this.steps = 0;
    return this.follows(premises, goal, []);
  }

  /** @param assumed pairs of recursive shapes of which the first is being shown to include the second */
  private follows(all: readonly FlatConstraint[], far: FlatConstraint, assumed: string[]): boolean {
    if (++this.steps > MAX_STEPS) return false;
    const startsWith = (steps: PropertyPath[], start: PropertyPath[]): boolean =>
      start.every((it, index) => steps[index] && keyOfPath(steps[index]) === keyOfPath(it));
    const leadsNowhere = ({ constraint, steps, path }: FlatConstraint): boolean =>
      constraint.keyword === "maxCount" &&
      numberOf(constraint) === 0 &&
      startsWith(far.steps, [...steps, path as PropertyPath]);
    if (all.some(leadsNowhere)) return true;
    // From here on, all is about one of the nodes that the goal's steps lead to.
    const premises = all
      .filter(({ steps }) => startsWith(steps, far.steps))
      .map((it) => ({ ...it, steps: it.steps.slice(far.steps.length) }));
    const goal = { ...far, steps: [] };
    const { keyword } = goal.constraint;
    if (/^(minCount|qualifiedMinCount)$/.test(keyword) && numberOf(goal.constraint) <= 0) return true;
    const [place, key] = [placeKeyOf(goal), keyOfFlat(goal)];
    const near = premises.filter((it) => placeKeyOf(it) === place);
    if (near.some((it) => keyOfFlat(it) === key) || near.some((it) => this.includes(it, goal, assumed))) return true;
    const holds = (inner: FlatConstraint[]): boolean => inner.every((it) => this.follows(premises, it, assumed));
    if (keyword === "or" && branchesOf(goal).some(holds)) return true;
    // Whichever branch of a choice the node takes.
    return premises.some(
      (choice) =>
        choice.steps.length === 0 &&
        /^(or|xone)$/.test(choice.constraint.keyword) &&
        branchesOf(choice).every((it) =>
          this.follows([...premises.filter((other) => other !== choice), ...it], goal, assumed),
        ),
    );
  }

  /** Whether one demand includes another on the same values. */
  private includes(premise: FlatConstraint, goal: FlatConstraint, assumed: string[]): boolean {
    const [known, wanted] = [premise.constraint, goal.constraint];
    const within = (narrow: FlatConstraint, wide: FlatConstraint, taken: string[]): boolean => {
      const premises = branchesOf(narrow).flat();
      return branchesOf(wide)
        .flat()
        .every((it) => this.follows(premises, it, taken));
    };
    const pair = `${known.keyword} ${wanted.keyword}`;
    if (/^(node|and) (node|and)$/.test(pair)) {
      const claim = `${keyOfFlat(premise)} ${keyOfFlat(goal)}`;
      return assumed.includes(claim) || within(premise, goal, [...assumed, claim]);
    }
    // Where more is less, nothing may rest on an assumption.
    if (pair === "not not") return within(goal, premise, []);
    if (pair === "qualifiedMinCount minCount") return numberOf(known) >= numberOf(wanted);
    if (pair === "maxCount qualifiedMaxCount") return numberOf(known) <= numberOf(wanted);
    if (pair === "hasValue minCount") return numberOf(wanted) <= 1;
    if (pair === "lessThan lessThanOrEquals") return known.parameter.equals(wanted.parameter);
    if (pair === "in datatype")
      return (known.members ?? []).every(
        (it) => it.termType === "Literal" && it.datatype.equals(wanted.parameter) && isWellFormed(it),
      );
    if (wanted.keyword === "nodeKind") return isSubset(kindsOf(known), kindsOf(wanted));
    if (BOUND.test(known.keyword) && BOUND.test(wanted.keyword)) return isTighterBound(known, wanted);
    if (known.keyword !== wanted.keyword || known.siblings?.length || wanted.siblings?.length) return false;
    switch (wanted.keyword) {
      case "minCount":
      case "minLength":
        return numberOf(known) >= numberOf(wanted);
      case "maxCount":
      case "maxLength":
        return numberOf(known) <= numberOf(wanted);
      case "qualifiedMinCount":
        return numberOf(known) >= numberOf(wanted) && within(premise, goal, assumed);
      case "qualifiedMaxCount":
        return numberOf(known) <= numberOf(wanted) && within(goal, premise, []);
      case "in":
      case "languageIn":
      case "closed":
        return isSubset(membersOf(known), membersOf(wanted));
      case "pattern": {
        const [narrow, wide] = [known, wanted].map(({ parameter, flags }) => shapePatternOf(parameter.value, flags));
        return narrow instanceof RegExp && wide instanceof RegExp && this.patterns(narrow, wide);
      }
      default:
        return false;
    }
  }
}

/** The demands of each shape that a constraint holds. */
export const branchesOf = ({ keys, constraint }: FlatConstraint): FlatConstraint[][] =>
  constraint.shapes.map((it) => flatten(keys, keys.file.shapeOf(it)));
