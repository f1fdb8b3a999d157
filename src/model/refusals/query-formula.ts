import type { Term } from "@rdfjs/types";
import { DataFactory } from "n3";
import { predicatesOf } from "../../rdf/shacl/model/path.js";
import type { Condition } from "../../rdf/sparql/conditions.js";
import { shapePatternOf } from "../../rdf/xsd/pattern.js";
import { FALSE, type Formula, TRUE } from "../../reason/logic/formula.js";
import type { Slot } from "./slot.js";
import { numberOf, type Values } from "./values.js";

type Test = Extract<Condition, { is: "test" }>;

/** For a node that a query wants to point at itself. */
const OWN_ID = DataFactory.namedNode("https://example.org/itself");
const TEXT_TESTS: Record<string, [before: string, after: string]> = {
  STRSTARTS: ["^", ""],
  STRENDS: ["", "$"],
  CONTAINS: ["", ""],
};

export function matching(values: Values, slot: Slot, source: string, flags?: string): Formula | undefined {
  const pattern = shapePatternOf(source, flags);
  if (typeof pattern === "string") return undefined;
  return values.hasText(
    slot,
    values.logic.pattern(pattern, (text) => pattern.test(text)),
  );
}

function comparison(values: Values, slot: Slot, sign: string, bound: Term): Formula | undefined {
  const { logic } = values;
  const [number, isAbove] = [numberOf(bound), sign.includes(">")];
  if (number === undefined) return undefined;
  if (sign.startsWith("STRLEN")) {
    const long = logic.size("string", number + Number(/>$|<=$/.test(sign)));
    return sign.endsWith(" =") ? undefined : logic.all([logic.kind("string"), isAbove ? long : long.not]);
  }
  const above = logic.above(number, sign === ">=" || sign === "<");
  return values.hasNumber(slot, isAbove ? above : logic.all([logic.kind("number"), above.not]));
}

function ofTest(values: Values, { name, operands }: Test, variable: string, slot: Slot): Formula | undefined {
  const { logic } = values;
  const [left, ...others] = operands;
  const [right, flags] = others;
  if (typeof left === "string" && typeof right === "string" && operands.includes(variable) && /^[!<>=]+$/.test(name))
    return values.ranked(slot, name !== "=" && name.startsWith(">") === (left === variable));
  if (left !== variable) return undefined;
  if (/^IS[IU]RI$/.test(name)) return values.hasId(slot);
  if (name === "ISLITERAL") return values.isNode(slot).not;
  if (name === "ISBLANK") return logic.all([values.isNode(slot), values.hasId(slot).not]);
  if (typeof right !== "object") return undefined;
  if (/^(!?=|IN)$/.test(name)) {
    const equal = logic.any(others.map((it) => (typeof it === "string" ? TRUE : values.equalTo(slot, it))));
    return name === "!=" ? equal.not : equal;
  }
  if (name === "REGEX") return matching(values, slot, right.value, (flags as Term | undefined)?.value);
  const ends = TEXT_TESTS[name];
  if (ends) return matching(values, slot, ends.join(right.value.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&")));
  return /[<>]/.test(name) ? comparison(values, slot, name, right) : undefined;
}

/**
 * What a query asks of the value of a variable, following its triples from there. Undefined where it asks nothing that
 * is understood.
 * @param isTop whether the value stands at a known place, so that it is known which property leads to it
 */
export function queryFormula(
  values: Values,
  conditions: Condition[],
  variable: string,
  slot: Slot,
  isTop = true,
): Formula | undefined {
  const { logic } = values;
  const of = (condition: Condition, beside: Condition[]): Formula | undefined => {
    if (condition.is === "test") return ofTest(values, condition, variable, slot);
    if (condition.is === "not") return of(condition.part, [])?.not;
    if (condition.is !== "triple") {
      if (condition.is === "all") return queryFormula(values, condition.parts, variable, slot, isTop);
      const branches = condition.parts.map((it) => of(it, []));
      return branches.includes(undefined) ? undefined : logic.any(branches as Formula[]);
    }
    const { subject, path, object } = condition;
    if (subject === variable && path) {
      const end = object === variable ? OWN_ID : object;
      const led = values.some(slot, path, (inner) =>
        typeof end === "string"
          ? (queryFormula(values, beside, end, inner, false) ?? TRUE)
          : values.equalTo(inner, end),
      );
      return object === variable ? logic.all([led, values.equalTo(slot, OWN_ID)]) : led;
    }
    if (object !== variable || !isTop) return undefined;
    const { under } = slot.outer;
    return under !== undefined && (!path || predicatesOf(path).includes(under)) ? TRUE : FALSE;
  };
  const known = conditions.flatMap((it, index) => of(it, conditions.toSpliced(index, 1)) ?? []);
  return known.length > 0 ? logic.all(known) : undefined;
}
