import { type Json, objectFrom } from "../../json/value.js";
import { type Formula, TRUE } from "../logic/formula.js";
import { holds } from "../logic/holds.js";
import {
  type Answer,
  type ClaimOf,
  claimsOf,
  firstOf,
  found,
  LONG,
  NONE,
  type Search,
  sizeRange,
  stuck,
  type Theory,
} from "./theory.js";
import { variantsOf } from "./variants.js";

type Demand = Pick<ClaimOf<"someMember">, "name" | "value">;
/** A property that the object will have. Without a `key`, it has a name that no literal spells out. */
type Slot = Demand & { key?: string };

const ANY_MEMBER: Demand = { name: TRUE, value: TRUE };

/** The literals that bear on one property, and what they ask of its value if it is there. */
function about(search: Search, literals: readonly Formula[], key: string): { sources: Formula[]; value: Formula } {
  const [sources, values]: [Formula[], Formula[]] = [[], []];
  for (const literal of literals) {
    const { claim, affirms } = literal;
    if (claim.is === "member" ? claim.key !== key : claim.is !== "someMember" || affirms || !holds(claim.name, key))
      continue;
    const { value } = claim as Pick<Demand, "value">;
    sources.push(literal);
    values.push(affirms ? value : value.not);
  }
  return { sources, value: search.logic.all(values) };
}

class ObjectBuilder {
  private readonly keys: string[];
  private readonly required: Slot[];
  private readonly bans: Demand[];
  private readonly least: number;
  private readonly most: number;

  constructor(
    private readonly search: Search,
    private readonly literals: readonly Formula[],
  ) {
    const keysOf = (affirmed: boolean): string[] => claimsOf(literals, "member", affirmed).map(({ key }) => key);
    this.keys = [...new Set([...keysOf(false), ...keysOf(true)])];
    const required = new Set(keysOf(true));
    this.required = this.keys.filter((key) => required.has(key)).map((key) => this.slotOf(key));
    this.bans = claimsOf(literals, "someMember", false);
    [this.least, this.most] = sizeRange(literals);
  }

  private slotOf(key: string): Slot {
    return { key, name: TRUE, value: about(this.search, this.literals, key).value };
  }

  /** A slot as `[key, value]`. Each ban is kept by a name that it does not concern, or else by the value. */
  private fill(slot: Slot, taken: readonly string[] = []): Answer {
    const { search, bans } = this;
    const { logic } = search;
    search.step();
    const entry = (key: Json, value: Answer): Answer => (value.is === "found" ? found([key, value.value]) : value);
    if (slot.key !== undefined) return entry(slot.key, search.inner(slot.value));
    const keep = (index: number, name: Formula, value: Formula): Answer => {
      search.step();
      const key = search.inner(name);
      const inner = key.is === "none" ? NONE : search.inner(value);
      const ban = bans[index];
      if (inner.is === "none") return NONE;
      if (!ban) return key.is === "found" ? entry(key.value, inner) : key;
      return firstOf([false, true], (isConcerned) =>
        isConcerned
          ? keep(index + 1, logic.all([name, ban.name]), logic.all([value, ban.value.not]))
          : keep(index + 1, logic.all([name, ban.name.not]), value),
      );
    };
    return keep(0, logic.all([logic.kind("string"), slot.name, logic.among([...this.keys, ...taken]).not]), slot.value);
  }

  /** Each way to meet a demand: with a further property, or with one that is there. */
  private *placings(slots: Slot[], demand: Demand): Generator<Slot[]> {
    const { logic } = this.search;
    const joined = ({ key, name, value }: Slot): Slot[] => {
      if (key !== undefined && !holds(demand.name, key)) return [];
      const slot = { key, name: logic.all([name, demand.name]), value: logic.all([value, demand.value]) };
      return this.fill(slot).is === "none" ? [] : [slot];
    };
    if (slots.length < this.most) for (const slot of joined(ANY_MEMBER)) yield [...slots, slot];
    for (const [index, slot] of slots.entries()) for (const both of joined(slot)) yield slots.with(index, both);
    for (const key of slots.length < this.most ? this.keys : []) {
      if (slots.some((slot) => slot.key === key) || !holds(demand.name, key)) continue;
      for (const slot of joined(this.slotOf(key))) yield [...slots, slot];
    }
  }

  canMeet(demand: Demand): boolean {
    return !this.placings(this.required, demand).next().done;
  }

  build(demands = claimsOf(this.literals, "someMember", true), slots = this.required): Answer {
    const [demand, ...others] = demands;
    if (slots.length > this.most || this.least > this.most) return NONE;
    return demand ? firstOf(this.placings(slots, demand), (next) => this.build(others, next)) : this.complete(slots);
  }

  /** Further properties with the value of this one, and names like its name. */
  private addAlike(entries: Map<string, Json>, key: string, value: Json): void {
    const spelt = new Set(this.keys);
    const bans = this.bans.filter((ban) => holds(ban.value, value));
    const isFree = (name: Json): boolean =>
      !entries.has(name as string) && !spelt.has(name as string) && !bans.some((ban) => holds(ban.name, name));
    for (const name of variantsOf(key, isFree)) if (entries.set(name as string, value).size >= this.least) return;
    this.search.step(entries.size);
  }

  private complete(slots: Slot[]): Answer {
    const entries = new Map<string, Json>();
    const add = (slot: Slot): Answer => {
      const answer = this.fill(slot, slot.key === undefined ? [...entries.keys()] : []);
      if (answer.is === "found") entries.set(...(answer.value as [string, Json]));
      return answer;
    };
    for (const slot of slots) {
      const answer = add(slot);
      if (answer.is === "stuck") return answer;
      // Another choice of the earlier names might have left one for it.
      if (answer.is === "none") return slot.key === undefined ? stuck("too few property names are allowed") : NONE;
    }
    if (!this.search.allows("object", this.least)) return stuck(`an object would need ${this.least} properties`);
    let shortfall = NONE;
    for (const key of this.keys) {
      const answer = entries.size < this.least && !entries.has(key) ? add(this.slotOf(key)) : NONE;
      if (answer.is === "stuck") shortfall = answer;
    }
    while (entries.size < this.least) {
      const answer = add(ANY_MEMBER);
      if (answer.is !== "found") return answer.is === "none" ? shortfall : answer;
      if (this.least - entries.size > LONG) this.addAlike(entries, ...(answer.value as [string, Json]));
    }
    return found(objectFrom(entries));
  }
}

export const OBJECTS: Theory = {
  clash(search, literals, from) {
    const present = new Set(claimsOf(literals, "member", true).map(({ key }) => key));
    const fresh = literals.slice(from);
    const hasNewBan = claimsOf(fresh, "someMember", false).length > 0;
    const touched = hasNewBan
      ? present
      : new Set(fresh.flatMap(({ claim }) => (claim.is === "member" ? claim.key : [])));
    for (const key of touched) {
      if (!present.has(key)) continue;
      const { sources, value } = about(search, literals, key);
      if (search.inner(value).is === "none") return sources;
    }
    const [least, most] = sizeRange(literals);
    if (Math.max(least, present.size) > most) return literals;
    const demands = claimsOf(hasNewBan ? literals : fresh, "someMember", true);
    const builder = demands.length > 0 ? new ObjectBuilder(search, literals) : undefined;
    return demands.every((demand) => builder?.canMeet(demand)) ? undefined : literals;
  },
  build: (search, literals) => new ObjectBuilder(search, literals).build(),
};
