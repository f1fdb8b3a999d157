import { cached } from "../../cache.js";
import { FALSE, type Formula, type Kind, type Logic, TRUE } from "../logic/formula.js";

/** Says what formulas say of the values of one kind. */
export class Narrower {
  private readonly known = new Map<Kind, Map<Formula, Formula>>();

  /** @param one spells out "exactly one of these", for parts that are narrowed already */
  constructor(
    private readonly logic: Logic,
    private readonly one: (parts: Formula[], kind: Kind) => Formula = (parts) => logic.one(parts),
  ) {}

  narrow(formula: Formula, kind: Kind): Formula {
    if (!formula.affirms) return this.narrow(formula.not, kind).not;
    const { claim } = formula;
    if (claim.is === "opaque") return formula;
    if ("kind" in claim) return claim.kind !== kind ? FALSE : claim.is === "kind" ? TRUE : formula;
    const known = cached(this.known, kind, () => new Map<Formula, Formula>());
    let narrowed = known.get(formula);
    if (narrowed) return narrowed;
    if (claim.is === "named") narrowed = this.narrow(claim.body(), kind);
    else {
      const parts: Formula[] = [];
      for (const part of claim.parts) {
        parts.push(this.narrow(part, kind));
        if (claim.is === "all" && parts.at(-1) === FALSE) break;
      }
      narrowed = claim.is === "all" ? this.logic.all(parts) : this.one(parts, kind);
    }
    known.set(formula, narrowed);
    return narrowed;
  }
}
