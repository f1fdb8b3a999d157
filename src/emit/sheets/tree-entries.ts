import { previewJson } from "../../json/stringify.js";
import { constantText } from "../../model/describe/conditions.js";
import type { Option, Property, Value } from "../../model/describe/description.js";
import { classText } from "../../model/describe/wording.js";

export type Layout = 1 | 2;

const MAX_ARRAY_NESTING = 4;
/** The table lists them all. */
const MAX_CONSTANTS = 20;

/** One option of a value, in the words of a layout. */
export interface Choice {
  /** Its cells, from its own column on. */
  texts: string[];
  /** An object whose properties can follow. */
  object?: Option;
}

/** A property in the words of a layout. */
export interface Entry {
  text: string;
  choices: Choice[];
  /** Whether its only choice stands in its own row. */
  isInline: boolean;
}

interface Leaf {
  option: Option;
  arrays: readonly Option[];
}

function leavesOf(value: Value, arrays: readonly Option[] = []): Leaf[] {
  return value.options.flatMap((option) => {
    const opens = option.kind === "array" && !arrays.includes(option) && arrays.length < MAX_ARRAY_NESTING;
    return opens && option.items ? leavesOf(option.items, [...arrays, option]) : [{ option, arrays }];
  });
}

function bracketed(text: string, depth: number): string {
  return `${"[".repeat(depth)}${text}${"]".repeat(depth)}`;
}

export function isExpandable({ kind }: Option): boolean {
  return kind === "object" || kind === "list";
}

function plainText({ kind, format }: Option): string {
  if (kind === "reference") return "object reference";
  return kind === "list" ? "object" : format ? `${kind}(${format})` : kind;
}

function constantsText({ constants = [] }: Option): string {
  const shown = constants.slice(0, MAX_CONSTANTS).map((value) => previewJson(value, 200));
  return shown.join(", ") + (constants.length > shown.length ? ` and ${constants.length - shown.length} more` : "");
}

function containsText({ arrays }: Leaf): string {
  const rules = arrays.flatMap(({ mustContain }) => mustContain).map((values) => values.map(constantText).join(" or "));
  return rules.length > 0 ? `(contains ${[...new Set(rules)].join(" and ")})` : "";
}

/** "string(uri)", "[string](contains schema:Person)", `string(enum "a", "b")`. */
function suffixOf(leaf: Leaf): string {
  const { option, arrays } = leaf;
  const fixed = option.constants && `(${option.constants.length === 1 ? "const" : "enum"} ${constantsText(option)})`;
  return bracketed(plainText(option), arrays.length) + (containsText(leaf) || (fixed ?? ""));
}

/** How layout 2 names an object: by its rule for `@type`, or else by its own name. */
function objectText(option: Option): string | undefined {
  const type = option.classes.length > 0 ? option.properties.find(({ name }) => name === "@type") : undefined;
  if (!type) return option.name;
  const isArray = type.value.options.some(({ kind }) => kind === "array");
  const classes = classText(option)?.replaceAll(" | ", " or ").replaceAll(" & ", " and ");
  return isArray ? `@type -- [string](contains ${classes})` : `@type -- string(${classes})`;
}

/** Options that read the same, such as two patterns for a string, are shown once. */
function distinctLeaves(value: Value): Leaf[] {
  const keyOf = (leaf: Leaf): unknown => (isExpandable(leaf.option) ? leaf : suffixOf(leaf));
  return [...new Map(leavesOf(value).map((leaf) => [keyOf(leaf), leaf])).values()];
}

function choiceOf(option: Option, ...texts: string[]): Choice {
  return { texts, object: isExpandable(option) ? option : undefined };
}

function secondLayout({ name, value }: Pick<Property, "name" | "value">): Entry {
  const leaves = distinctLeaves(value);
  const [only] = leaves;
  const entry = (suffix: string, choices: Choice[] = []): Entry => ({
    text: `${name} -- ${suffix}`,
    choices,
    isInline: leaves.length === 1,
  });
  if (!only) return entry("nothing");
  if (name === "@context" && leaves.some(({ option }) => option.kind === "object")) return entry("standard context");
  if (leaves.length === 1) {
    if (isExpandable(only.option)) return entry(suffixOf(only), [choiceOf(only.option, objectText(only.option) ?? "")]);
    // JSON-LD makes every `@id` an IRI, whatever its schema says.
    return entry(name === "@id" && suffixOf(only) === "string" ? "string(uri)" : suffixOf(only));
  }
  const shared = leaves.reduce((least, { arrays }) => Math.min(least, arrays.length), MAX_ARRAY_NESTING);
  const choices = leaves.map(({ option, arrays }) => {
    const own = arrays.slice(shared);
    if (isExpandable(option)) return choiceOf(option, bracketed(objectText(option) ?? "object", own.length));
    if (option.constants) return choiceOf(option, bracketed(`enum -- ${constantsText(option)}`, own.length));
    return choiceOf(option, suffixOf({ option, arrays: own }));
  });
  const rules = new Set(leaves.map(({ option, arrays }) => containsText({ option, arrays: arrays.slice(0, shared) })));
  return entry(bracketed("CHOICE", shared) + (rules.size === 1 ? [...rules].join() : ""), choices);
}

function firstLayout({ name, value }: Pick<Property, "name" | "value">): Entry {
  const choices = distinctLeaves(value).map(({ option, arrays }) => {
    const text = option.kind === "object" ? (option.name ?? classText(option) ?? "object") : plainText(option);
    return choiceOf(option, bracketed(text, arrays.length), ...(option.kind === "reference" ? ["@id", "string"] : []));
  });
  if (name === "@context") return { text: name, choices: [], isInline: false };
  const distinct = [...new Map(choices.map((it) => [it.object ? it : it.texts.join(), it])).values()];
  return { text: name, choices: distinct, isInline: distinct.length === 1 && !distinct[0]?.object };
}

export function entryOf(property: Pick<Property, "name" | "value">, layout: Layout): Entry {
  return layout === 1 ? firstLayout(property) : secondLayout(property);
}

/** What stands in the first column: each option of the root, an object by its class. */
export function rootChoices(name: string, value: Value): Choice[] {
  return distinctLeaves(value).map((leaf) => {
    const { option, arrays } = leaf;
    if (!isExpandable(option)) return choiceOf(option, `${name} -- ${suffixOf(leaf)}`);
    return choiceOf(option, bracketed(classText(option) ?? option.name ?? name, arrays.length));
  });
}
