import type { Json } from "../../json/value.js";
import type { Claim, Formula, Logic } from "../logic/formula.js";

/** A value that fits; a proof that there is none; or why neither could be shown. */
export type Answer = { is: "found"; value: Json } | { is: "none" } | { is: "stuck"; why: string };

export const NONE: Answer = { is: "none" };
export const found = (value: Json): Answer => ({ is: "found", value });
export const stuck = (why: string): Answer => ({ is: "stuck", why });

/** The longest string, list and object that a search makes. */
export type Sizes = Record<"string" | "array" | "object", number>;
export const HANDY: Sizes = { string: 100_000, array: 1000, object: 1000 };
export const LARGEST: Sizes = { string: 20_000_000, array: 2_000_000, object: 200_000 };

/** From so many characters, items or properties on, a value is made in bulk before it is searched for bit by bit. */
export const LONG = 40;

/** What a theory may ask of the search. */
export interface Search {
  readonly logic: Logic;
  /** For a part of the value. "none" may be an assumption; whoever relied on it is asked again if it falls. */
  inner(formula: Formula): Answer;
  /** Whether a value of this size may be made. */
  allows(kind: keyof Sizes, size: number): boolean;
  /** Counts work, and throws once there has been too much. */
  step(amount?: number): void;
}

/** Decides about values of one kind, given claims and denials in which no choice is left. */
export interface Theory {
  /** Some literals that cannot all hold, if that is quick to see. Those before `from` have been looked at. */
  clash(search: Search, literals: readonly Formula[], from: number): readonly Formula[] | undefined;
  build(search: Search, literals: readonly Formula[]): Answer;
}

export type ClaimOf<Is> = Extract<Claim, { is: Is }>;

export function claimsOf<Is extends Claim["is"]>(
  literals: readonly Formula[],
  is: Is,
  affirmed: boolean,
): ClaimOf<Is>[] {
  const claims: ClaimOf<Is>[] = [];
  for (const { claim, affirms } of literals)
    if (claim.is === is && affirms === affirmed) claims.push(claim as ClaimOf<Is>);
  return claims;
}

export function sizeRange(literals: readonly Formula[]): [least: number, most: number] {
  const sizes = (affirmed: boolean): number[] => claimsOf(literals, "size", affirmed).map(({ least }) => least);
  return [Math.max(0, ...sizes(true)), Math.min(...sizes(false)) - 1];
}

/** The first value found. It is "none" only if every attempt is. */
export function firstOf<T>(options: Iterable<T>, attempt: (option: T) => Answer): Answer {
  let answer = NONE;
  for (const option of options) {
    const next = attempt(option);
    if (next.is === "found") return next;
    if (answer.is === "none") answer = next;
  }
  return answer;
}
