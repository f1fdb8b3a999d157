import { isNumber, type JsonNumber, numberKey } from "../../json/exact-number.js";
import { entriesOf, isObject, type Json, typeOf } from "../../json/value.js";
import type { DISJOINT_TYPES } from "../../schema/query/values.js";

/** In the order in which a search tries them. */
export type Kind = (typeof DISJOINT_TYPES)[number];

export function kindOf(value: Json): Kind {
  const type = typeOf(value);
  return type === "integer" ? "number" : type;
}

/** A claim with a `kind` is false of every value of another kind. */
export type Claim =
  | { is: "all" | "one"; parts: readonly Formula[] }
  /** Spelt out when it is needed, which is how a formula can be recursive. */
  | { is: "named"; body(): Formula }
  /** It can be tested on a value, but not reasoned about. */
  | { is: "opaque"; why: string; test(value: Json): boolean }
  | { is: "kind"; kind: Kind }
  | { is: "among"; kind: Kind; values: ReadonlyMap<string, Json> }
  | { is: "size"; kind: Kind; least: number }
  | { is: "above"; kind: "number"; bound: JsonNumber; orEqual: boolean }
  | { is: "multiple"; kind: "number"; of: JsonNumber }
  | { is: "pattern"; kind: "string"; pattern: RegExp; test(text: string): boolean }
  | { is: "member"; kind: "object"; key: string; value: Formula }
  | { is: "someMember"; kind: "object"; name: Formula; value: Formula }
  | { is: "item"; kind: "array"; index: number; value: Formula }
  | { is: "someItems"; kind: "array"; from: number; least: number; value: Formula }
  | { is: "duplicates"; kind: "array" };

/** A claim about a JSON value, or its denial. Within one `Logic`, equal formulas are the same object. */
export class Formula {
  readonly not: Formula;

  constructor(
    readonly id: number,
    readonly claim: Claim,
    readonly affirms = true,
    opposite?: Formula,
  ) {
    this.not = opposite ?? new Formula(id + 1, claim, false, this);
  }
}

export const TRUE = new Formula(0, { is: "all", parts: [] });
export const FALSE = TRUE.not;

/** Equal for equal scalars of one kind, however a number is written. */
export function scalarKey(value: Json): string {
  return isNumber(value) ? numberKey(value) : String(value);
}

const idsOf = (parts: Iterable<Formula>): string =>
  Int32Array.from(parts, ({ id }) => id)
    .sort()
    .join();

/** Makes formulas. */
export class Logic {
  private readonly known = new Map<string, Formula>();

  intern(key: string, claim: Claim): Formula {
    let formula = this.known.get(key);
    if (!formula) {
      formula = new Formula(2 * this.known.size + 2, claim);
      this.known.set(key, formula);
    }
    return formula;
  }

  all(formulas: Iterable<Formula>): Formula {
    const parts = new Set<Formula>();
    for (const formula of formulas) {
      if (formula === FALSE) return FALSE;
      if (formula.affirms && formula.claim.is === "all") for (const part of formula.claim.parts) parts.add(part);
      else parts.add(formula);
    }
    for (const part of parts) if (parts.has(part.not)) return FALSE;
    const list = [...parts];
    return list.length < 2 ? (list[0] ?? TRUE) : this.intern(`&${idsOf(list)}`, { is: "all", parts: list });
  }

  any(formulas: readonly Formula[]): Formula {
    return this.all(formulas.map(({ not }) => not)).not;
  }

  /** Exactly one. */
  one(formulas: readonly Formula[]): Formula {
    const parts = formulas.filter((it) => it !== FALSE);
    return parts.length < 2 ? (parts[0] ?? FALSE) : this.intern(`1${idsOf(parts)}`, { is: "one", parts });
  }

  implies(condition: Formula, consequence: Formula): Formula {
    return this.any([condition.not, consequence]);
  }

  named(key: string, spell: () => Formula): Formula {
    let body: Formula | undefined;
    return this.intern(`$${key}`, { is: "named", body: () => (body ??= spell()) });
  }

  kind(kind: Kind): Formula {
    return this.intern(kind, { is: "kind", kind });
  }

  /** At least so many characters, items or properties. */
  size(kind: Kind, least: number): Formula {
    return least <= 0 ? this.kind(kind) : this.intern(`#${kind}${least}`, { is: "size", kind, least });
  }

  above(bound: JsonNumber, orEqual: boolean): Formula {
    return this.intern(`>${orEqual}${scalarKey(bound)}`, { is: "above", kind: "number", bound, orEqual });
  }

  multiple(of: JsonNumber): Formula {
    return this.intern(`%${scalarKey(of)}`, { is: "multiple", kind: "number", of });
  }

  pattern(pattern: RegExp, test: (text: string) => boolean): Formula {
    return this.intern(`/${pattern.source}/${pattern.flags}`, { is: "pattern", kind: "string", pattern, test });
  }

  /** The property is there, with such a value. */
  member(key: string, value: Formula = TRUE): Formula {
    return value === FALSE ? FALSE : this.intern(`.${value.id} ${key}`, { is: "member", kind: "object", key, value });
  }

  someMember(name: Formula, value: Formula): Formula {
    if (name === FALSE || value === FALSE) return FALSE;
    return this.intern(`*${name.id} ${value.id}`, { is: "someMember", kind: "object", name, value });
  }

  item(index: number, value: Formula): Formula {
    return value === FALSE ? FALSE : this.intern(`[${index} ${value.id}`, { is: "item", kind: "array", index, value });
  }

  /** At least so many of the items from an index on have such a value. */
  someItems(from: number, least: number, value: Formula): Formula {
    if (least <= 0) return this.kind("array");
    if (value === FALSE) return FALSE;
    if (value === TRUE) return this.size("array", from + least);
    return this.intern(`+${from} ${least} ${value.id}`, { is: "someItems", kind: "array", from, least, value });
  }

  duplicates(): Formula {
    return this.intern("=", { is: "duplicates", kind: "array" });
  }

  /** Equal to one of these values. */
  among(values: readonly Json[]): Formula {
    const options: Formula[] = [];
    const scalars = new Map<Kind, Map<string, Json>>();
    for (const value of values) {
      const kind = kindOf(value);
      if (kind === "array" || kind === "object") options.push(this.equalTo(value));
      else scalars.set(kind, (scalars.get(kind) ?? new Map()).set(scalarKey(value), value));
    }
    for (const [kind, values] of scalars) {
      options.push(this.intern(`@${kind}${JSON.stringify([...values.keys()].sort())}`, { is: "among", kind, values }));
    }
    return this.any(options);
  }

  private equalTo(value: Json): Formula {
    const parts = isObject(value)
      ? entriesOf(value).map(([key, item]) => this.member(key, this.among([item])))
      : (value as Json[]).map((item, index) => this.item(index, this.among([item])));
    const kind = kindOf(value);
    return this.all([this.kind(kind), this.size(kind, parts.length + 1).not, ...parts]);
  }
}
