import yaml from "js-yaml";
import { parseNumber } from "../json/exact-number.js";
import type { Json } from "../json/value.js";

/** Put before a key such as "404" while parsing, so that JavaScript does not move it to the front. */
export const KEY_MARK = "\0key:";

/** A scalar that is a value in one place and its own source text as a key: `1.10` names the property "1.10". */
export class WrittenScalar {
  /** @param value undefined for `.inf` and `.nan`, which JSON does not have */
  constructor(
    readonly text: string,
    readonly value: Json | undefined,
  ) {}

  // js-yaml turns a plain object into the key "[object Object]", and calls toString on anything else.
  get [Symbol.toStringTag](): string {
    return "WrittenScalar";
  }

  toString(): string {
    return /^\d+$/.test(this.text) ? KEY_MARK + this.text : this.text;
  }
}

function scalarType(name: string, pattern: RegExp, read: (text: string) => Json | undefined): yaml.Type {
  return new yaml.Type(`tag:yaml.org,2002:${name}`, {
    kind: "scalar",
    resolve: (text: string | null) => pattern.test(text ?? ""),
    construct: (text: string | null) => new WrittenScalar(text ?? "", read(text ?? "")),
  });
}

/** YAML 1.2's core schema, in which dates, `on` and `no` are strings, with the merge key `<<`. */
export const JSON_VALUES = yaml.FAILSAFE_SCHEMA.extend({
  implicit: [
    scalarType("null", /^(~|null|Null|NULL|)$/, () => null),
    scalarType("bool", /^(true|True|TRUE|false|False|FALSE)$/, (text) => /^t/i.test(text)),
    scalarType("int", /^([-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/, (text) => parseNumber(BigInt(text).toString())),
    scalarType("float", /^([-+]?(\.\d+|\d+(\.\d*)?)([eE][-+]?\d+)?|[-+]?\.(inf|Inf|INF)|\.(nan|NaN|NAN))$/, (text) =>
      /n/i.test(text) ? undefined : parseNumber(text),
    ),
    new yaml.Type("tag:yaml.org,2002:merge", { kind: "scalar", resolve: (text) => text === "<<" }),
  ],
  explicit: [new yaml.Type("tag:yaml.org,2002:timestamp", { kind: "scalar" })],
});
