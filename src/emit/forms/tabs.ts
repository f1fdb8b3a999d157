import { groupedBy } from "../../cache.js";
import type { JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { listLabels } from "../labels.js";
import { alternativesOf } from "./alternatives.js";
import { type Control, layOut } from "./controls.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { type Field, isPlain } from "./fields.js";
import { typeTitle } from "./type-titles.js";

const REQUIRED = "Required";
/** A block with more optional fields than this is split, and a form with no more has no need of tabs. */
const MAX_FIELDS = 8;
const MAX_PLAIN_FIELDS = 12;
const MIXED_FIELDS = 3;

type Tab = [label: string, controls: Control[]];

function chunks<T>(items: readonly T[], most: number): T[][] {
  const count = Math.ceil(items.length / most);
  const edge = (index: number): number => Math.ceil((index * items.length) / count);
  return Array.from({ length: count }, (_, index) => items.slice(edge(index), edge(index + 1)));
}

/** The first type of object that a field holds, through lists and wrappers. */
function heldType(node: SchemaNode, depth = 0): string | undefined {
  for (const effective of depth < 3 ? alternativesOf(effectiveOf(node)) : []) {
    const wrapped = effective.kind === "array" ? effective.items : effective.properties.get("@list");
    const isType = effective.kind === "object" && effective.properties.size > 1;
    const found = wrapped ? heldType(wrapped, depth + 1) : isType ? typeTitle(effective) : undefined;
    if (found) return found;
  }
  return undefined;
}

function namedAfterFields(controls: Control[]): Tab {
  const labels = controls.map(({ field }) => field.label);
  const isAll = labels.length <= MIXED_FIELDS;
  return [isAll ? listLabels(labels, ", ") : `${listLabels(labels.slice(0, 2), ", ")}…`, controls];
}

/** A large block keeps its name for the plain fields. The others go with fields of the same type, and name their tab. */
function split([label, controls]: Tab): Tab[] {
  if (controls.length <= MAX_FIELDS) return [[label, controls]];
  const typeOf = ({ field }: Control): string => (isPlain(field) ? "" : (heldType(field.node) ?? ""));
  const byType = groupedBy(controls, typeOf);
  const [plain = [], ...morePlain] = chunks(byType.get("") ?? [], MAX_PLAIN_FIELDS);
  byType.delete("");
  const kin = [...byType.values()].filter((group) => group.length > 1).flatMap((group) => chunks(group, MAX_FIELDS));
  const loners = [...byType.values()].filter((group) => group.length === 1).flat();
  return [[label, plain], ...[...morePlain, ...kin, ...chunks(loners, MIXED_FIELDS)].map(namedAfterFields)];
}

/**
 * The layout of a record: what is required, the author's tabs, the rest by the block that declares it, and last
 * what is required and needs no input.
 * @param blockName what the block that holds a schema is called
 */
export function layOutRecord(
  effective: EffectiveSchema,
  controls: Control[],
  blockName: (node: SchemaNode) => string,
): JsonObject {
  const declarers = effective.written.filter(([, keyword]) => keyword === "properties").map(([part]) => part);
  const ownerOf = ({ name, node }: Field): string =>
    blockName(declarers.find((part) => part.members("properties").has(name)) ?? node);
  const isNeeded = ({ field }: Control): boolean => field.isRequired || field.oneOfRequired !== undefined;
  const placed = controls.filter(({ field }) => field.hints.tab !== undefined);
  const prefilled = controls.filter((control) => control.field.prefilled === "wholly" && !placed.includes(control));
  const unplaced = controls.filter((control) => !placed.includes(control) && !prefilled.includes(control));
  const owners = new Set([...declarers.map(blockName), ...controls.map(({ field }) => ownerOf(field))]);
  if (placed.length === 0 && owners.size < 2 && controls.length <= MAX_FIELDS) {
    return { type: "VerticalLayout", elements: layOut(controls) };
  }
  const optional = unplaced.filter((control) => !isNeeded(control));
  const byOwner = groupedBy(optional, ({ field }) => ownerOf(field));
  const tabs: Tab[] = [
    [REQUIRED, unplaced.filter(isNeeded)],
    ...groupedBy(placed, ({ field }) => field.hints.tab as string),
    ...[...owners].flatMap((owner) => split([owner, byOwner.get(owner) ?? []])),
    namedAfterFields(prefilled),
  ];
  const filled = tabs.filter(([, members]) => members.length > 0);
  const elements = [...groupedBy(filled, ([label]) => label)].map(([label, same]) => {
    const members = new Set(same.flatMap(([, it]) => it));
    return { type: "Category", label, elements: layOut(controls.filter((control) => members.has(control))) };
  });
  return elements.length > 0 ? { type: "Categorization", elements } : { type: "VerticalLayout", elements };
}
