import { cached } from "../../cache.js";
import type { Json } from "../../json/value.js";
import type { Formula } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import { findNumber } from "./numbers.js";
import { findString } from "./strings.js";
import { type Answer, claimsOf, found, NONE, type Search, type Theory } from "./theory.js";

type Find = (fits: (value: Json) => boolean, literals: readonly Formula[], search: Search) => Answer;

const oneOf =
  (values: Iterable<Json>): Find =>
  (fits) => {
    for (const value of values) if (fits(value)) return found(value);
    return NONE;
  };

function theoryOf(find: Find): Theory {
  const bySearch = new WeakMap<Search, Map<Formula, Answer>>();
  const build: Theory["build"] = (search, all) => {
    const literals = all.filter(({ claim }) => claim.is !== "opaque");
    const whole = search.logic.all(literals);
    const [listed] = claimsOf(literals, "among", true);
    const fits = (value: Json): boolean => holds(whole, value);
    const known = cached(bySearch, search, () => new Map<Formula, Answer>());
    return cached(known, whole, () => (listed ? oneOf(listed.values.values()) : find)(fits, literals, search));
  };
  return { build, clash: (search, literals) => (build(search, literals).is === "none" ? literals : undefined) };
}

export const NULLS = theoryOf(oneOf([null]));
export const BOOLEANS = theoryOf(oneOf([true, false]));
export const NUMBERS = theoryOf(findNumber);
export const STRINGS = theoryOf(findString);
