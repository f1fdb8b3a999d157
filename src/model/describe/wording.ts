import { isNumber } from "../../json/exact-number.js";
import type { Json } from "../../json/value.js";
import { constantText } from "./conditions.js";
import type { Option, Property, Value } from "./description.js";

/** Lists in lists are followed this far, which also ends an array that holds itself. */
const MAX_NESTING = 3;

function unique(texts: readonly string[]): string[] {
  return [...new Set(texts)];
}

/** "schema:Person", "a | b" for a choice of classes, "a & b" for both; undefined without a rule for `@type`. */
export function classText({ classes }: Option): string | undefined {
  const choices = classes.filter((names) => !classes.some((other) => isNarrower(other, names)));
  return choices.map((names) => names.join(" | ")).join(" & ") || undefined;
}

function isNarrower(a: readonly string[], b: readonly string[]): boolean {
  return a.length < b.length && a.every((name) => b.includes(name));
}

export type NameOf = (option: Option) => string | undefined;

function typeTexts(options: readonly Option[], nameOf: NameOf, nesting: number): string[] {
  const texts = options
    .filter(({ items }) => !items)
    .map((option) => {
      if (option.kind === "reference") return "object reference";
      if (option.kind === "object") return nameOf(option) ?? "object";
      return option.format ? `${option.kind} (${option.format})` : option.kind;
    });
  // These come last, so that "array of" covers all that follows it.
  for (const kind of ["list", "array"]) {
    const holders = options.filter((option) => option.kind === kind);
    if (holders.length === 0) continue;
    const items = nesting < MAX_NESTING ? holders.flatMap((holder) => holder.items?.options ?? []) : [];
    const inner = typeTexts(items, nameOf, nesting + 1).join(" | ");
    texts.push(inner === "" || inner === "any" ? kind : `${kind} of ${inner}`);
  }
  return unique(texts);
}

/** "string (uri)", "object reference", "string | array of Person | string", "list of Person". */
export function typeText({ options }: Pick<Value, "options">, nameOf: NameOf = ({ name }) => name): string {
  return typeTexts(options, nameOf, 0).join(" | ") || "nothing";
}

function itemRange({ kind, facets, mustContain }: Option): [min: number, max: number] {
  if (kind !== "array") return [1, 1];
  const counts = (keyword: string): number[] =>
    facets.flatMap((facet) => (isNumber(facet.data(keyword)) ? Number(facet.data(keyword)) : []));
  return [Math.max(mustContain.length > 0 ? 1 : 0, ...counts("minItems")), Math.min(...counts("maxItems"))];
}

/** "1", "0..1", "1..*", "0..* (1 of: license, conditionsOfAccess)". */
export function cardinalityText({ value, required, conditions }: Property): string {
  const ranges = value.options.map(itemRange);
  const most = ranges.reduce((highest, [, max]) => Math.max(highest, max), 0);
  const fewest = ranges.reduce((lowest, [min]) => Math.min(lowest, Math.max(1, min)), most);
  const from = (least: number): string => (least === most ? `${most}` : `${least}..${most === Infinity ? "*" : most}`);
  const range = required ? from(fewest) : fewest > 1 ? `0 or ${from(fewest)}` : from(0);
  return conditions.length > 0 ? `${range} (${conditions.map(({ brief }) => brief).join("; ")})` : range;
}

function listed(values: readonly Json[], separator: string): string {
  return unique(values.map(constantText)).join(separator);
}

/** One line a rule: "const: a", "a, b, c" for an enumeration, "must contain: a", "default: a". */
export function constantLines(value: Value, nesting = 0): string[] {
  const lines = value.default === undefined ? [] : [`default: ${constantText(value.default)}`];
  const constants = value.options.flatMap((option) => option.constants ?? []);
  const isFixed = constants.length === 1 && value.options.length === 1;
  if (constants.length > 0) lines.push(`${isFixed ? "const: " : ""}${listed(constants, ", ")}`);
  // Arrays that are options of one value each bring a rule, of which one has to be met.
  const rules = value.options.map(({ mustContain }) => mustContain).filter((all) => all.length > 0);
  const isChoice = rules.every((all) => all.length === 1);
  for (const values of isChoice && rules.length > 0 ? [rules.flat(2)] : rules.flat()) {
    lines.push(`must contain: ${listed(values, " or ")}`);
  }
  if (nesting >= MAX_NESTING) return unique(lines);
  for (const { items, name, kind, properties } of value.options) {
    if (items) lines.push(...constantLines(items, nesting + 1));
    // A named type has a place of its own to show its constants.
    else if (kind === "reference" || (name === undefined && nesting === 0)) {
      for (const member of properties) {
        lines.push(...constantLines(member.value, MAX_NESTING).map((line) => `${member.name}: ${line}`));
      }
    }
  }
  return unique(lines);
}

/** The property's own description, or else that of an array's items. */
export function descriptionText({ value }: Property): string {
  const [only, ...others] = value.options;
  const text = value.description ?? (others.length === 0 ? only?.items?.description : undefined) ?? "";
  return value.deprecated ? `Deprecated. ${text}`.trim() : text;
}
