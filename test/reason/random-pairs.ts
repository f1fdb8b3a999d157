import { Random } from "../../src/reason/random.js";

// A small alphabet, so that rules and records often meet.
const NAMES = ["a", "b", "ab", "c"];
const SCALARS = [null, true, false, 0, 1, 2, 3, -1, 1.5, 6, "", "a", "ab", "b", "ba", "abc"];
const TYPES = ["null", "boolean", "integer", "number", "string", "array", "object"];
const KINDS = ["object", "object", "array", "number", "string"];
const PATTERNS = ["^a", "b$", "^a*$", "^[ab]+$", "a|c", "^.$", "^(ab?)*$", "^(?!b)"];

/** Random recursive schemas, small edits of them, and records. The same for the same seed. */
export class RandomPairs {
  constructor(seed) {
    this.random = new Random(seed);
  }

  some(make, least = 1, most = 3) {
    return Array.from({ length: this.random.between(least, most) }, make);
  }

  record(depth = 3) {
    const { random } = this;
    const roll = depth === 0 ? 0 : random.next();
    if (roll < 0.35) return random.pick(SCALARS);
    if (roll < 0.6) return this.some(() => this.record(depth - 1), 0);
    return Object.fromEntries(this.some(() => [random.pick([...NAMES, "z"]), this.record(depth - 1)], 0));
  }

  /** A reference may only stand below a property or an item, which rules out loops. */
  rule(depth, isInside, kind) {
    const { random } = this;
    const small = () => random.between(0, 3);
    const names = () => [...new Set(this.some(() => random.pick(NAMES), 1, 2))];
    const byName = (make) => Object.fromEntries(names().map((name) => [name, make()]));
    const same = () => this.schema(depth - 1, isInside, kind);
    const inner = () => this.schema(depth - 1, true);
    const closing = () => (random.next() < 0.5 ? false : inner());
    const bound = (what) => () => ({ [random.pick(["min", "max"]) + what]: small() });
    const values = () => [
      ...new Map(this.some(() => this.record(1), 2, 5).map((it) => [JSON.stringify(it), it])).values(),
    ];
    const leaves = {
      any: [
        () => ({ type: [...new Set(this.some(() => random.pick(TYPES), 1, 4))] }),
        () => ({ enum: values() }),
        () => ({ const: this.record(random.between(0, 1)) }),
        () => (isInside ? { $ref: random.pick(["#", "#/$defs/x"]) } : { type: kind }),
      ],
      number: [
        () => ({ [random.pick(["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum"])]: small() }),
        () => random.pick([{ type: "integer" }, { multipleOf: random.pick([0.5, 2, 3]) }]),
      ],
      string: [() => ({ pattern: random.pick(PATTERNS) }), bound("Length")],
      object: [() => ({ required: names() }), () => ({ dependentRequired: byName(names) }), bound("Properties")],
      array: [() => ({ uniqueItems: true }), bound("Items")],
    };
    const branches = {
      any: [
        () => ({ [random.pick(["allOf", "anyOf", "anyOf", "oneOf"])]: this.some(same, 2) }),
        () => ({ [random.pick(["anyOf", "oneOf"])]: this.some(same, 2) }),
        () => ({ not: same() }),
        () => ({ if: same(), [random.pick(["then", "else"])]: same(), ...(random.next() < 0.3 && { else: same() }) }),
      ],
      object: [
        () => ({ properties: byName(inner) }),
        () => ({ properties: byName(inner), required: names() }),
        () => ({ [random.pick(["additionalProperties", "unevaluatedProperties"])]: closing() }),
        () => ({ patternProperties: { [random.pick(PATTERNS)]: inner() } }),
        () =>
          random.pick([{ propertyNames: this.schema(depth - 1, true, "string") }, { dependentSchemas: byName(same) }]),
      ],
      array: [
        () => ({ [random.pick(["items", "items", "unevaluatedItems"])]: closing() }),
        () => ({ prefixItems: this.some(inner, 1, 2) }),
        () => ({ contains: inner(), ...(random.next() < 0.5 && bound("Contains")()) }),
      ],
    };
    const rules = depth > 0 && random.next() < 0.75 ? branches : leaves;
    return random.pick(
      rules[random.next() < (rules === leaves && isInside ? 0.4 : 0.3) ? "any" : kind] ?? leaves[kind],
    )();
  }

  /** Most of its rules are about one kind of value, so that they bear on each other. */
  schema(depth, isInside = false, kind = this.random.pick(KINDS)) {
    if (this.random.next() < 0.02) return this.random.next() < 0.5;
    const typed = this.random.next() < 0.4 ? { type: kind } : {};
    return Object.assign(typed, ...this.some(() => this.rule(depth, isInside, kind), 1, depth > 0 ? 3 : 1));
  }

  /** Each subschema that is an object, and whether it lies below a property or an item. */
  spots(schema, isInside = false) {
    if (typeof schema !== "object") return [];
    const inner = Object.entries(schema).flatMap(([name, value]) => {
      const goesInside = isInside || /^(propert|pattern|additional|uneval|items|prefix|contains)/.test(name);
      if (/Of$|^prefixItems$|^(p|patternP)roperties$|^dependentSchemas$|^\$defs$/.test(name) && name !== "multipleOf") {
        return Object.values(value).flatMap((it) => this.spots(it, goesInside));
      }
      return /^(not|if|then|else|items|contains|propertyNames|additional.*|uneval.*)$/.test(name)
        ? this.spots(value, goesInside)
        : [];
    });
    return [{ schema, isInside }, ...inner];
  }

  edited(original) {
    const { random } = this;
    const copy = structuredClone(original);
    const { schema, isInside } = random.pick(this.spots(copy));
    const name = random.pick(Object.keys(schema).filter((it) => it !== "$defs"));
    const value = schema[name];
    const roll = random.next();
    if (roll < 0.3 || name === undefined)
      Object.assign(schema, this.rule(1, isInside, KINDS.includes(schema.type) ? schema.type : random.pick(KINDS)));
    else if (roll < 0.4) schema.properties = { [random.pick(NAMES)]: this.schema(0, true), ...schema.properties };
    else if (roll < 0.7) delete schema[name];
    else if (typeof value === "number" && name !== "const") schema[name] = value + 1;
    else if (Array.isArray(value) && value.length > 1) value.splice(random.between(0, value.length - 1), 1);
    else {
      // A refactoring, which changes the meaning only where keywords read each other.
      delete schema[name];
      schema.allOf = [...(schema.allOf ?? []), roll < 0.85 ? { [name]: value } : { not: { not: { [name]: value } } }];
    }
    return copy;
  }

  pair() {
    const before = { ...this.schema(this.random.between(1, 3), false, this.random.pick(KINDS.slice(0, 3))) };
    const $defs = { x: this.schema(2) };
    if (JSON.stringify(before).includes("$defs")) before.$defs = $defs;
    return [before, this.edited(before)].map((schema) => ({ $defs, ...schema }));
  }

  /** The record, with one small change somewhere. */
  near(record) {
    const { random } = this;
    if (typeof record !== "object" || record === null || random.next() < 0.1) return this.record(1);
    const entries = Object.entries(record);
    const [at, roll] = [random.between(0, entries.length - 1), random.next()];
    if (roll < 0.35 || entries.length === 0)
      entries.push([random.pick(NAMES), random.next() < 0.3 && entries[0] ? entries[0][1] : this.record(1)]);
    else if (roll < 0.55) entries.splice(at, 1);
    else entries[at] = [entries[at][0], this.near(entries[at][1])];
    return Array.isArray(record) ? entries.map(([, it]) => it) : Object.fromEntries(entries);
  }
}
