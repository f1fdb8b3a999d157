import { memoized } from "../../cache.js";
import type { Option, Property, Value } from "./description.js";
import { classText } from "./wording.js";

export const DEFAULT_TREE_DEPTH = 6;

/** An option as a tree shows it: the items of an array or a list stand in its place. */
export interface Branch {
  option: Option;
  /** The arrays and lists around it, outermost first. */
  within: readonly Option[];
}

/** Arrays that hold themselves, or each other, stay closed from here on. */
const MAX_NESTING = 4;

function unwrap(value: Value, within: readonly Option[]): Branch[] {
  return value.options.flatMap((option) => {
    const isClosed = within.includes(option) || within.length >= MAX_NESTING;
    const inner = option.items && !isClosed ? unwrap(option.items, [...within, option]) : [];
    return inner.length > 0 ? inner : [{ option, within }];
  });
}

export const branchesOf = memoized((value: Value): Branch[] => unwrap(value, []));

/** The properties that a tree shows under an option. */
export function membersOf(option: Option): Property[] {
  return option.kind === "object" ? [...option.properties, ...option.otherProperties] : [];
}

/** Whether an object's type is among those above it: a tree expands a type once a branch. */
export function isRepeated(option: Option, lineage: readonly Option[]): boolean {
  return lineage.some((above) => {
    if (above === option) return true;
    const isSameType = above.types.length > 0 && above.types[0]?.origin === option.types[0]?.origin;
    if (isSameType) return above.name === option.name && classText(above) === classText(option);
    return option.classes.length > 0 && classText(above) === classText(option) && addsNothing(option, above);
  });
}

/** Two types may share a class and differ in their properties, as a dataset and its catalog record do. */
function addsNothing(option: Option, above: Option): boolean {
  return option.properties.every(({ name }) => above.properties.some((other) => other.name === name));
}
