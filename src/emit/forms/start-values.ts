import { memoized, once } from "../../cache.js";
import { matches } from "../../form-data/matches.js";
import { SchemaChecker } from "../../instance/schema-checker.js";
import { isObject, type Json, type JsonObject, jsonEqual, objectFrom } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { loadPackage } from "../../source/load-package.js";
import { alternativesOf, soleEffectiveOf } from "./alternatives.js";
import { type EffectiveSchema, effectiveOf, type Union } from "./effective-schema.js";
import { combined } from "./nodes.js";
import { distinctJson, outlineOf } from "./outline.js";

/** Ends the descent where an object requires one of its own kind. */
const MAX_DEPTH = 5;

export interface Start {
  value: Json;
  /** The schema leaves no choice of some part of it, as against an author's `default`. */
  hasConstants: boolean;
}

function authorsDefault(effective: EffectiveSchema): Json | undefined {
  const written = effective.annotation("default");
  if (written === undefined) return undefined;
  // A list's default is often written as its one item.
  const outline = outlineOf(effective, 3);
  return [written, [written]].find((value) => matches(value, outline));
}

function containedItems(list: EffectiveSchema, depth: number): Json[] {
  const items = list.contained.flatMap((wanted): Json[] => {
    const [item] = alternativesOf(effectiveOf(combined("allOf", [list.items, wanted])));
    if (!item) return [];
    const preferred = effectiveOf(wanted).values?.filter((value) => matches(value, outlineOf(item, 0))) ?? [];
    const start = startAt(item, depth + 1);
    const isUsable = start && (item.values || start.hasConstants);
    return isUsable ? [start.value] : [...preferred, ...(item.values ?? [])].slice(0, 1);
  });
  return distinctJson(items);
}

/** Whether a start value can stand as it is, with nothing more to type. */
export function isComplete(value: Json, effective: EffectiveSchema): boolean {
  if (Array.isArray(value)) {
    const fits = (item: Json): boolean =>
      alternativesOf(effectiveOf(effective.items)).some((it) => isComplete(item, it));
    return value.length >= Number(effective.merged.data("minItems") ?? 0) && value.every(fits);
  }
  if (!isObject(value)) return true;
  const has = (name: string): boolean => Object.hasOwn(value, name);
  const isMet = ({ branches }: Union): boolean => branches.some((branch) => effectiveOf(branch).required.every(has));
  const isMemberComplete = ([name, node]: [string, SchemaNode]): boolean =>
    !has(name) || alternativesOf(effectiveOf(node)).some((it) => isComplete(value[name] as Json, it));
  return (
    effective.required.every(has) && effective.unions.every(isMet) && [...effective.properties].every(isMemberComplete)
  );
}

function startOfProperty(name: string, node: SchemaNode, isRequired: boolean, depth: number): Start | undefined {
  const [first, second] = alternativesOf(effectiveOf(node));
  if (!first) return undefined;
  const written = second && authorsDefault(effectiveOf(node));
  if (written !== undefined) return { value: written, hasConstants: false };
  const isKeyword = name === "@type" || (name === "@context" && (isRequired || depth === 0));
  if (isKeyword) {
    const starts = alternativesOf(effectiveOf(node)).map((it) => startAt(it, depth + 1));
    const filled = starts.find((start) => start && !jsonEqual(start.value, {}));
    if (filled || !isRequired) return filled;
  }
  if (second && !(isRequired && first.kind === "object")) return undefined;
  if (isRequired) {
    const start = startAt(first, depth + 1);
    // An empty object would meet `required` unseen. It stays only where it is a whole value, which a node is not.
    const isHollow = start && jsonEqual(start.value, {}) && (first.properties.has("@id") || !isComplete({}, first));
    return isHollow ? undefined : start;
  }
  if (first.kind === "object" && !first.values && authorsDefault(first) === undefined) return undefined;
  const start = startAt(first, depth + 1);
  return start && isComplete(start.value, first) ? start : undefined;
}

function startAt(effective: EffectiveSchema, depth: number): Start | undefined {
  if (effective.values?.length === 1) return { value: effective.values[0] as Json, hasConstants: true };
  if (depth > MAX_DEPTH) return undefined;
  const written = authorsDefault(effective);
  if (written !== undefined) return { value: written, hasConstants: effective.contained.length > 0 };
  if (effective.values) return undefined;
  if (effective.kind === "array") {
    const value = containedItems(effective, depth);
    return value.length > 0 ? { value, hasConstants: true } : undefined;
  }
  if (effective.kind !== "object") return undefined;
  const members = underConditions(effective, membersAt(effective, depth), depth);
  return { value: objectOf(members), hasConstants: [...members.values()].some((start) => start.hasConstants) };
}

const objectOf = (members: Map<string, Start>): Json =>
  objectFrom([...members].map(([name, { value }]) => [name, value]));

function membersAt(effective: EffectiveSchema, depth: number): Map<string, Start> {
  const members = [...effective.properties].flatMap(([name, node]) => {
    const start = startOfProperty(name, node, effective.required.includes(name), depth);
    return start ? [[name, start] as const] : [];
  });
  return new Map(members);
}

const checker = once(() => new SchemaChecker(loadPackage, { compile: false }));

/**
 * The members of a new object, with the constants that its conditions ask of them as it stands. A condition adds no
 * member, since what is entered later may turn it.
 */
function underConditions(effective: EffectiveSchema, members: Map<string, Start>, depth: number): Map<string, Start> {
  const { decided = [], outcomes = [] } = effective.narrowing;
  const open = effective.parts.filter((part) => part.has("if") && !decided.includes(part));
  const isConcerned = (outcome: SchemaNode | undefined): boolean =>
    !!outcome &&
    effectiveOf(outcome).parts.some(
      (part) =>
        part.has("if") || [...part.members("properties").keys()].some((name) => members.get(name)?.hasConstants),
    );
  const met = open
    .filter((part) => isConcerned(part.child("then")) || isConcerned(part.child("else")))
    .flatMap(
      (part) =>
        part.child(checker().accepts(part.child("if") as SchemaNode, objectOf(members)) ? "then" : "else") ?? [],
    );
  if (met.length === 0) return members;
  const narrowed = effective.deciding(open, { outcomes: [...outcomes, ...met] });
  const fuller = membersAt(narrowed, depth);
  const merged = [...members].map(
    ([name, start]) => [name, (start.hasConstants && fuller.get(name)) || start] as const,
  );
  return underConditions(narrowed, new Map(merged), depth);
}

/** What a new value of this effective schema begins with: its constants and defaults, and those of the objects that it requires. */
export const startOf = memoized((effective: EffectiveSchema): Start | undefined => startAt(effective, 1));

/** Like `startOf`, for a whole record, which also gets an optional `@context`. */
export function startOfRecord(effective: EffectiveSchema): Json | undefined {
  return startAt(effective, 0)?.value;
}

/** Whether a list has to contain one of several constants, and can offer them in a drop-down. */
function isPickedFromList({ items, contained }: EffectiveSchema): boolean {
  const choicesIn = (node: SchemaNode): Json[] =>
    alternativesOf(effectiveOf(node)).flatMap(({ values }) => values ?? []);
  return choicesIn(items).length > 1 && contained.length > 0 && contained.every((node) => choicesIn(node).length > 1);
}

/** The value of a property that nobody should be asked for: a constant, or a JSON-LD keyword that the schema fixes. */
export function constantOf(name: string, node: SchemaNode): Json | undefined {
  const sole = soleEffectiveOf(node);
  if (sole?.values?.length === 1) return sole.values[0];
  if (name !== "@type" && name !== "@context") return undefined;
  const start = startOfProperty(name, node, true, 0);
  if (!start || (sole && !isComplete(start.value, sole))) return undefined;
  if (sole && isPickedFromList(sole)) return undefined;
  return start.hasConstants || (name === "@context" && !jsonEqual(start.value, {})) ? start.value : undefined;
}

const EMPTY: JsonObject = { string: "", number: 0, integer: 0, boolean: false, object: {}, array: [], null: null };

/** What a tab or a new row sets its value to. */
export function newValueOf(effective: EffectiveSchema): { default: Json } {
  const start = startOf(effective);
  const [value = {}] = start ? [start.value] : (effective.values ?? [EMPTY[effective.kind ?? "object"]]);
  return { default: value };
}
