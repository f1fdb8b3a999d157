import { isObject } from "../json/value.js";
import type { SchemaNode } from "../schema/node.js";
import { type Fault, type Instance, Outcome } from "./fault.js";
import { constantsOf } from "./sketch.js";

const isAboutValue = ({ keyword }: Fault): boolean => keyword === "const" || keyword === "enum";
const isAboutKind = (fault: Fault): boolean => isAboutValue(fault) || fault.keyword === "type";
const isUnwanted = ({ keyword }: Fault): boolean => /^(additional|unevaluated)Properties$/.test(keyword);

function isInType(fault: Fault, object: Instance): boolean {
  return [fault.at, fault.at.parent].some((at) => at?.key === "@type" && at.parent === object);
}

/** Whether a fault says that an object is of another kind: in its `@type`, or in a property that has a constant. */
function contradictsKind(fault: Fault, at: Instance): boolean {
  if (isInType(fault, at)) return isAboutValue(fault) || fault.keyword === "contains";
  return fault.at.parent === at && isObject(at.value) && isAboutValue(fault);
}

/** How plainly a value is an attempt at a schema. An earlier number outweighs all later ones. */
function likelihood(at: Instance, { faults, known, confirmed }: Outcome): number[] {
  const all = [...faults];
  const here = all.filter((fault) => fault.at === at);
  const contradictions = all.filter((fault) => contradictsKind(fault, at));
  const isTypeWrong = contradictions.some((fault) => isInType(fault, at));
  const missing = new Set(here.flatMap(({ keyword, names = [] }) => (keyword === "required" ? names : []))).size;
  const unwanted = all.filter((fault) => fault.at.parent === at && isUnwanted(fault)).length;
  return [
    here.some(({ keyword }) => keyword === "false") ? 0 : 1,
    here.some(({ keyword }) => keyword === "type") ? 0 : 1,
    confirmed.has("@type") && !isTypeWrong ? 1 : 0,
    confirmed.size > 0 && contradictions.length === 0 ? 1 : 0,
    here.some(isAboutValue) ? 0 : 1,
    known.size - unwanted - missing / 2 - Math.min(contradictions.length, 1) * 0.75,
    all.reduce((least, fault) => Math.min(least, fault.at.depth), Number.POSITIVE_INFINITY),
    -new Set(all.map((fault) => fault.at)).size,
  ];
}

function byLikelihood(a: number[], b: number[]): number {
  const index = a.findIndex((score, position) => score !== b[position]);
  return index < 0 ? 0 : (b[index] as number) - (a[index] as number);
}

function ranked<T extends { scores: number[] }>(entries: T[]): T[] {
  return entries.toSorted((a, b) => byLikelihood(a.scores, b.scores));
}

/** The fault of another branch that asks for something else in the same place. */
function counterpart(fault: Fault, other: Outcome): Fault | undefined {
  const here = [...other.faults].filter(({ at }) => at === fault.at);
  if (isAboutKind(fault)) return here.find(isAboutValue) ?? here.find(isAboutKind);
  return here.find(({ keyword }) => keyword === fault.keyword);
}

function withAlternatives(fault: Fault, others: Fault[]): Fault {
  const alternatives = new Set([fault, ...others].flatMap((it) => [it, ...(it.alternatives ?? [])]));
  alternatives.delete(fault);
  return { ...fault, alternatives: [...alternatives] };
}

/**
 * Of the failed branches of `anyOf` or `oneOf`, the one that the author meant. Where other branches fail in the same
 * place and way, their demands join its fault: "expected a string or an object".
 */
export function chooseBranch(at: Instance, branches: Outcome[]): Outcome {
  const entries = ranked(branches.map((outcome) => ({ outcome, scores: likelihood(at, outcome) })));
  const [best, ...rest] = entries as [(typeof entries)[number], ...typeof entries];
  const chosen = new Outcome();
  chosen.absorb(best.outcome);
  chosen.faults.clear();
  const faults = [...best.outcome.faults];
  const isWrongAtOnce = faults.some((fault) => fault.at === at && isAboutKind(fault));
  for (const fault of faults) {
    const isOwnKind = fault.at === at && isAboutKind(fault);
    if (isWrongAtOnce && !isOwnKind) continue;
    // Any branch may have been meant when the value says nothing of its kind; else only an equally likely one.
    const isOpen = isOwnKind || (contradictsKind(fault, at) && best.outcome.confirmed.size === 0);
    const equals = rest.filter(
      ({ outcome, scores }) =>
        faults.length === 1 && outcome.faults.size === 1 && byLikelihood(scores, best.scores) === 0,
    );
    const others = (isOpen ? rest : equals).flatMap(({ outcome }) => counterpart(fault, outcome) ?? []);
    chosen.faults.add(others.length > 0 ? withAlternatives(fault, others) : fault);
  }
  return chosen;
}

/** The item that was plainly meant to satisfy `contains`: it is of the kind asked for, and fails further in. */
export function meantItem(list: Instance, items: Outcome[]): Outcome | undefined {
  const candidates = items.flatMap((outcome, index) => {
    const at = list.child(index);
    const faults = [...outcome.faults];
    const lacksConstant = (fault: Fault): boolean =>
      fault.at.parent === at &&
      fault.keyword === "contains" &&
      constantsOf((fault.node.child("contains") as SchemaNode).core) !== undefined;
    // The items of one list often share their `@type`, so another constant says more.
    const isSingledOut = [...outcome.confirmed].some((key) => key !== "@type");
    const objections = faults.filter((fault) => contradictsKind(fault, at) || lacksConstant(fault));
    if (outcome.isValid || objections.some((fault) => !isSingledOut || !isInType(fault, at))) return [];
    const isMeant = outcome.confirmed.size > 0 || faults.every((fault) => fault.at !== at);
    return isMeant ? { outcome, scores: likelihood(at, outcome) } : [];
  });
  return ranked(candidates)[0]?.outcome;
}
