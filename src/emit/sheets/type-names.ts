import { membersOf } from "../../model/describe/branches.js";
import { localName } from "../../model/describe/conditions.js";
import type { Option, Property } from "../../model/describe/description.js";
import { claimName } from "../named-schemas.js";
import { cutText, SHEET_LIMITS } from "./sheet.js";

/** An object type that has a sheet, or a part of the main one. */
export interface TableType {
  option: Option;
  /** Unique in the table. An object without a name goes by the property that holds it. */
  name: string;
  /** The properties that hold it. */
  heldBy: Set<string>;
  /** The type in which it was first met. */
  parent?: TableType;
}

/** Gives the names of release 0.1, whose workbooks have no index sheet and number the types of one name. */
export function nameAsFormerly(types: readonly TableType[]): void {
  const taken = new Set<string>();
  for (const type of types) {
    const [holder] = type.heldBy;
    const qualifier = type.option.name === undefined ? type.option.classes[0]?.[0] : holder;
    const isQualified = taken.has(type.name) && qualifier !== undefined;
    type.name = claimName(isQualified ? `${type.name}_${localName(qualifier)}` : type.name, taken);
  }
}

const SHORTEST_STEM = 12;
const isLong = (qualifier: string): boolean => SHORTEST_STEM + qualifier.length >= SHEET_LIMITS.nameLength;

/** Shortens the stem, where a sheet's name would otherwise lose the part that tells it apart. */
function joined(stem: string, qualifier: string): string {
  const room = Math.max(SHEET_LIMITS.nameLength - qualifier.length - 1, SHORTEST_STEM);
  return `${cutText(stem, room)}_${qualifier}`;
}

const classesOf = ({ option }: TableType): string[] => option.classes.flat().map(localName);

/** What could tell a type from others of its name, the most telling first. */
function traitsOf(type: TableType, textOf: (property: Property) => string): [trait: string, word: string][] {
  const members = membersOf(type.option).toSorted((a, b) => Number(b.required) - Number(a.required));
  const of = (kind: string, words: string[]): [string, string][] => words.map((it) => [`${kind} ${it}`, it]);
  const parents: string[] = [];
  for (let above = type.parent; above; above = above.parent) parents.push(above.name);
  const isPlain = ({ name }: Property): boolean => /^[^@*/]/.test(name);
  return [
    ...of("class", classesOf(type)),
    ...of("holder", [...type.heldBy].map(localName)),
    ...of(
      "member",
      members.filter(isPlain).map(({ name }) => localName(name)),
    ),
    ...of("parent", parents),
    ...members.filter(isPlain).map((it): [string, string] => [`${it.name} ${textOf(it)}`, localName(it.name)]),
  ];
}

/**
 * Gives types of one name what sets each apart: `Person` and `Person_creator`, `GeoShape_box` and `GeoShape_line`.
 * @param types the nearest first
 * @param textOf all that a property's row says
 */
export function nameApart(types: readonly TableType[], textOf: (property: Property) => string): void {
  const stems = new Map(
    types.map((type) => {
      const isShared = type.parent && types.some((other) => other !== type && other.name === type.name);
      const [only, another] = type.option.name === undefined && isShared ? classesOf(type) : [];
      return [type, only !== undefined && another === undefined ? only : type.name];
    }),
  );
  const taken = new Set<string>();
  for (const [type, stem] of stems) {
    const rivals = types.filter((other) => other !== type && stems.get(other) === stem);
    const keepsStem = !taken.has(stem) && (rivals.length === 0 || type.option.name !== undefined || !type.parent);
    const theirs = keepsStem ? [] : rivals.map((other) => new Set(traitsOf(other, textOf).map(([trait]) => trait)));
    const sharers = ([trait]: [string, string]): number => theirs.filter((it) => it.has(trait)).length;
    const candidates = (keepsStem ? [] : traitsOf(type, textOf))
      .filter(([, word]) => word.toLowerCase() !== stem.toLowerCase())
      .sort((a, b) => sharers(a) - sharers(b) || Number(isLong(a[1])) - Number(isLong(b[1])));
    // One that has nothing of its own is the plain form of the others.
    const isPlain = !taken.has(stem) && !candidates.some((it) => sharers(it) === 0);
    const free = candidates.map(([, word]) => joined(stem, word)).find((name) => !taken.has(name));
    type.name = claimName(keepsStem || isPlain ? stem : (free ?? stem), taken);
  }
}
