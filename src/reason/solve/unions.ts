import { cached } from "../../cache.js";
import { DISJOINT_TYPES } from "../../schema/query/values.js";
import { FALSE, type Formula, type Kind, type Logic, TRUE } from "../logic/formula.js";
import { Narrower } from "./narrow.js";
import { claimsOf } from "./theory.js";

/** The search gets through a `oneOf` with fewer branches as it stands. */
const FEWEST_BRANCHES = 5;
/** Up to so many branches without a tag are compared in pairs. */
const MOST_BRANCHES_IN_PAIRS = 200;

const partsOf = (formula: Formula): readonly Formula[] =>
  formula.affirms && formula.claim.is === "all" ? formula.claim.parts : [formula];

/** Groups of branches, by union-find. */
class Groups {
  private readonly parents: number[];

  constructor(private readonly branches: readonly Formula[]) {
    this.parents = [...branches.keys()];
  }

  rootOf(index: number): number {
    let root = index;
    while (this.parents[root] !== root) root = this.parents[root] as number;
    this.parents[index] = root;
    return root;
  }

  join(earlier: number, later: number): void {
    this.parents[this.rootOf(later)] = this.rootOf(earlier);
  }

  list(): Formula[][] {
    const groups = new Map<number, Formula[]>();
    for (const [index, branch] of this.branches.entries()) cached(groups, this.rootOf(index), () => []).push(branch);
    return [...groups.values()];
  }
}

/**
 * "Exactly one" makes a search weigh each branch against every other. Among branches that no value fits together it
 * means the same as "any", which is cheap. So a long `oneOf` is split into groups that exclude each other.
 */
export class Unions {
  private readonly plain: Narrower;

  /** @param isEmpty true only where it is proved that no value fits */
  constructor(
    private readonly logic: Logic,
    private readonly isEmpty: (formula: Formula) => boolean,
  ) {
    this.plain = new Narrower(logic);
  }

  exactlyOne(parts: readonly Formula[], kind: Kind): Formula {
    const { logic } = this;
    const branches = parts.filter((it) => it !== FALSE);
    if (branches.length < FEWEST_BRANCHES) return logic.one(branches);
    if (branches.filter((it) => it === TRUE).length > 1) return FALSE;
    const anyOf = (groups: Formula[][], given: Formula): Formula =>
      logic.any(groups.flatMap((group) => this.inPairs(group, given)).map((group) => logic.one(group)));
    const tag = kind === "object" ? this.tagOf(branches) : undefined;
    if (!tag) {
      const byValue = kind === "object" ? undefined : this.byValue(branches, (it) => this.listedIn(it, [kind]));
      return anyOf(byValue ?? [branches], logic.kind(kind));
    }
    const hasTag = logic.member(tag.key);
    // Without the tag, the branches that do not require it may well overlap.
    const lenient = branches.filter((it) => !partsOf(it).includes(hasTag));
    const tagged = anyOf(tag.groups, hasTag);
    if (lenient.length === 0) return tagged;
    return logic.any([logic.all([hasTag, tagged]), logic.all([hasTag.not, logic.one(lenient)])]);
  }

  /** A list of scalars that has each value of these kinds that fits, if the formula gives one. */
  private listedIn(formula: Formula, kinds: readonly Kind[]): string[] | undefined {
    const lists = kinds.map((kind) => {
      const narrowed = this.plain.narrow(formula, kind);
      const [listed] = claimsOf(partsOf(narrowed), "among", true);
      return narrowed === FALSE ? [] : listed && [...listed.values.keys()].map((key) => `${kind} ${key}`);
    });
    return lists.every((it) => it !== undefined) ? lists.flat() : undefined;
  }

  /** Branches that list the same value are of one group. Undefined unless each has a list. */
  private byValue(branches: Formula[], listOf: (branch: Formula) => string[] | undefined): Formula[][] | undefined {
    const groups = new Groups(branches);
    const owners = new Map<string, number>();
    for (const [index, branch] of branches.entries()) {
      const values = listOf(branch);
      if (!values) return undefined;
      for (const value of values) {
        if (!owners.has(value)) owners.set(value, index);
        groups.join(owners.get(value) as number, index);
      }
    }
    return groups.list();
  }

  /** The property whose values tell the most branches apart. */
  private tagOf(branches: Formula[]): { key: string; groups: Formula[][] } | undefined {
    const valueAt = (branch: Formula, key: string): Formula =>
      this.logic.all(
        partsOf(branch).map(({ claim, affirms }) =>
          claim.is !== "member" || claim.key !== key ? TRUE : affirms ? claim.value : claim.value.not,
        ),
      );
    const keys = partsOf(branches[0] as Formula).flatMap(({ claim }) => (claim.is === "member" ? claim.key : []));
    let best: { key: string; groups: Formula[][] } | undefined;
    for (const key of new Set(keys)) {
      const groups = this.byValue(branches, (branch) => this.listedIn(valueAt(branch, key), DISJOINT_TYPES));
      if (groups && groups.length > (best?.groups.length ?? 1)) best = { key, groups };
    }
    return best;
  }

  private inPairs(branches: Formula[], given: Formula): Formula[][] {
    if (branches.length < FEWEST_BRANCHES || branches.length > MOST_BRANCHES_IN_PAIRS) return [branches];
    const groups = new Groups(branches);
    for (const [later, branch] of branches.entries()) {
      for (const [earlier, other] of branches.slice(0, later).entries()) {
        const isApart = groups.rootOf(earlier) !== groups.rootOf(later);
        if (isApart && !this.isEmpty(this.logic.all([given, other, branch]))) groups.join(earlier, later);
      }
    }
    return groups.list();
  }
}
