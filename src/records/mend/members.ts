// Mends what an object or an array holds, against schemas whose branches are already chosen.
import { enclosing, type Revision, withMembers } from "../../json/revision.js";
import { previewJson } from "../../json/stringify.js";
import { type Json, type JsonObject, keysOf, objectFrom, stringsOf } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, conjunctsOf, possibleSchemas } from "../../schema/query/in-place.js";
import { declarationsOf, requiredOf, schemasOfItem } from "../../schema/query/members.js";
import { containsRules, demandedConstants, tellsKind } from "./constants.js";
import { constantsAdded, NO_EVIDENCE, type Reading } from "./readings.js";
import { type Repair, repairOf } from "./repair.js";
import type { Surroundings } from "./surroundings.js";

/** Where a value stands: among the conformance URIs, where nothing may be added; as a `@context`; or elsewhere. */
export type Role = "claim" | "context" | "data";

/** What mends the values further in. */
export interface MemberMender {
  readonly around: Surroundings;
  fits(nodes: Conjuncts, value: Json): boolean;
  schemasOfMember(parts: Conjuncts, key: string): Conjuncts;
  isFrozen(revision: Revision): boolean;
  mend(nodes: Conjuncts, revision: Revision, role: Role): Reading;
  /** Undefined for a member that is valid as it stands. */
  mendMember(nodes: Conjuncts, holder: Revision, key: string, role: Role): Reading | undefined;
}

/** The value for a place that has none, where the schema leaves no choice. */
function constantFor(mender: MemberMender, nodes: Conjuncts): Json | undefined {
  const demanded = demandedConstants(nodes);
  const [first] = demanded;
  if (first === undefined || mender.around.holdsClaim(demanded)) return undefined;
  const seeds = demanded.length > 1 ? [demanded] : [first, enclosing({ value: first }, "@id").value];
  const readings = seeds.map((value) => mender.mend(nodes, { value }, "claim"));
  return readings.find(({ isValid }) => isValid)?.revision.value;
}

const prefixFor = (mender: MemberMender, nodes: Conjuncts, name: string): Json | undefined =>
  constantFor(mender, nodes) ?? mender.around.namespaceOf(name);

/** A whole `@context`: the prefixes that the schema requires, and those that the record uses. */
function contextFor(mender: MemberMender, nodes: Conjuncts): Json | undefined {
  const parts = conjunctsOf(nodes);
  const names = new Set([...requiredOf(parts), ...mender.around.prefixesInUse().keys()]);
  const terms = [...names].flatMap((name): [string, Json][] => {
    const value = prefixFor(mender, mender.schemasOfMember(parts, name), name);
    return value === undefined ? [] : [[name, value]];
  });
  return terms.length > 0 ? objectFrom(terms) : undefined;
}

function missingValue(mender: MemberMender, parts: Conjuncts, key: string, role: Role): Json | undefined {
  if (role === "claim" || mender.around.isClaim(key)) return undefined;
  const nodes = mender.schemasOfMember(parts, key);
  const value =
    role === "context"
      ? prefixFor(mender, nodes, key)
      : (constantFor(mender, nodes) ?? (key === "@context" ? contextFor(mender, nodes) : undefined));
  return value !== undefined && mender.fits(nodes, value) ? value : undefined;
}

function requiredBy(parts: Conjuncts, object: JsonObject): Set<string> {
  const dependent = parts.flatMap((part) =>
    Object.entries(part.data("dependentRequired") ?? {}).flatMap(([cause, names]) =>
      Object.hasOwn(object, cause) ? stringsOf(names) : [],
    ),
  );
  return new Set([...requiredOf(parts), ...dependent]);
}

/** The schemas of a member. `unevaluatedProperties` counts only where no branch has anything to say of it. */
function schemasOfKey(mender: MemberMender, parts: Conjuncts, key: string): Conjuncts {
  const rest = parts.flatMap((part) => {
    const schema = part.child("unevaluatedProperties");
    return schema && mender.schemasOfMember(possibleSchemas(part), key).length === 0 ? schema : [];
  });
  return [...mender.schemasOfMember(parts, key), ...rest];
}

const labelsOf = (key: string, value: Json): string[] => [value].flat().map((it) => `${key} ${JSON.stringify(it)}`);

export function mendObject(mender: MemberMender, parts: Conjuncts, revision: Revision, role: Role): Reading {
  const object = revision.value as JsonObject;
  const reading: Reading = { ...NO_EVIDENCE, added: [], revision, repairs: [], isValid: false };
  const changed = new Map<string, Revision>();
  const required = requiredBy(parts, object);
  for (const key of keysOf(object)) {
    const nodes = schemasOfKey(mender, parts, key);
    const innerRole =
      role === "claim" || mender.around.isClaim(key) ? "claim" : key === "@context" ? "context" : "data";
    const inner = mender.mendMember(nodes, revision, key, innerRole);
    if (inner?.repairs.length) changed.set(key, inner.revision);
    for (const repair of inner?.repairs ?? []) reading.repairs.push(repair);
    const isValid = inner?.isValid ?? true;
    const tells = nodes.some(tellsKind);
    const appended = tells && Array.isArray(inner?.revision.value) ? inner.added.filter((it) => it[0] === " ") : [];
    reading.added.push(...appended.map((label) => key + label));
    if (required.has(key) || declarationsOf(parts, key).length > 0) reading.known++;
    if (!isValid) reading.invalid++;
    if (tells && isValid && appended.length === 0) reading.confirmed++;
    reading.contradicts ||= !isValid && (tells || nodes.some(({ core }) => core.always === false));
  }
  for (const key of [...required].filter((name) => !Object.hasOwn(object, name))) {
    const value = mender.isFrozen(revision) ? undefined : missingValue(mender, parts, key, role);
    if (value === undefined) {
      reading.missing++;
      continue;
    }
    changed.set(key, { value });
    const kind = role === "context" || key === "@context" ? "prefix" : "constant";
    if (kind === "constant") reading.added.push(...labelsOf(key, value));
    reading.repairs.push(repairOf(kind, revision, `added ${JSON.stringify(key)}: ${previewJson(value, 200)}`));
  }
  return { ...reading, revision: withMembers(revision, changed) };
}

export function mendArray(mender: MemberMender, parts: Conjuncts, revision: Revision, role: Role): Reading {
  const items = [...(revision.value as Json[])];
  const mended = new Map<number, Reading>();
  const appended: Repair[] = [];
  const added: string[] = [];
  const changed = new Map<string, Revision>();
  const take = (index: number, item: Reading): void => {
    mended.set(index, item);
    items[index] = item.revision.value;
    if (item.repairs.length > 0) changed.set(String(index), item.revision);
  };
  for (const index of items.keys()) {
    const item = mender.mendMember(schemasOfItem(parts, index), revision, String(index), role);
    if (item) take(index, item);
  }

  const rules = containsRules(parts);
  const { length } = items;
  /** The item that was meant to fit a rule, mended so that it does. It goes on fitting the other rules. */
  const meantItem = (rule: SchemaNode): [number, Reading] | undefined => {
    const able = items.slice(0, length).flatMap((value, index): [number, Reading][] => {
      const nodes = [...schemasOfItem(parts, index), ...rules.filter((it) => it === rule || mender.fits([it], value))];
      const item = mender.mendMember(nodes, revision, String(index), role);
      return item && mender.fits([rule], item.revision.value) ? [[index, item]] : [];
    });
    // To add a constant would be to choose the item, which only the author can do.
    const ready = able.filter(
      ([index, { repairs }]) => constantsAdded(repairs) <= constantsAdded(mended.get(index)?.repairs ?? []),
    );
    return ready.sort(([, a], [, b]) => a.repairs.length - b.repairs.length)[0];
  };
  for (const rule of rules) {
    if (items.some((value) => mender.fits([rule], value))) continue;
    const meant = meantItem(rule);
    if (meant) take(...meant);
    if (meant || role === "claim" || mender.isFrozen(revision)) continue;
    const value = constantFor(mender, [rule, ...schemasOfItem(parts, items.length)]);
    if (value === undefined || parts.some((part) => Number(part.data("maxItems")) <= items.length)) continue;
    changed.set(String(items.push(value) - 1), { value });
    added.push(...labelsOf("", value));
    appended.push(repairOf("constant", revision, `added the item ${previewJson(value, 200)}`));
  }

  const all = [...mended.values()];
  // A new array says what its one item says.
  const isNew = revision.source === undefined && length === 1;
  const evidence = (isNew && mended.get(0)) || NO_EVIDENCE;
  const unmet = rules.filter((rule) => !items.some((value) => mender.fits([rule], value)));
  return {
    ...evidence,
    added: [...evidence.added, ...added],
    missing: evidence.missing + unmet.length,
    invalid: all.filter(({ isValid }) => !isValid).length,
    revision: withMembers(revision, changed),
    repairs: [...all.flatMap(({ repairs }) => repairs), ...appended],
    isValid: false,
  };
}
