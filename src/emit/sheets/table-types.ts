import { BblocksError } from "../../diagnostics/diagnostic.js";
import { branchesOf, membersOf } from "../../model/describe/branches.js";
import { localName } from "../../model/describe/conditions.js";
import type { Option, Property, Value } from "../../model/describe/description.js";
import { cardinalityText, classText, constantLines, descriptionText, typeText } from "../../model/describe/wording.js";
import type { Subject } from "./subject.js";
import { nameApart, nameAsFormerly, type TableType } from "./type-names.js";

export interface TableTypes {
  /** Those of the main sheet. */
  main: TableType[];
  /** The others, nearest first. */
  referenced: TableType[];
  of(option: Pick<Option, "key">): TableType | undefined;
}

function objectsIn(value: Value): Option[] {
  return branchesOf(value).flatMap(({ option }) => (membersOf(option).length > 0 ? option : []));
}

/** A context's prefixes are constants, which its own row shows. */
export function objectsUnder({ name, value }: Property): Option[] {
  return name === "@context" ? [] : objectsIn(value);
}

export function propertyTexts(property: Property): [cardinality: string, constants: string, description: string] {
  return [cardinalityText(property), constantLines(property.value).join("\n"), descriptionText(property)];
}

/** Numbers the types so that two have one number if their sheets, and all that these lead to, would read the same. */
function numberAlike(types: readonly TableType[]): Map<Option, number> {
  const number = (signatureOf: (type: TableType) => unknown): [Map<Option, number>, count: number] => {
    const numbers = new Map<string, number>();
    const entries = types.map((type): [Option, number] => {
      const signature = JSON.stringify(signatureOf(type));
      numbers.set(signature, numbers.get(signature) ?? numbers.size);
      return [type.option, numbers.get(signature) as number];
    });
    return [new Map(entries), numbers.size];
  };
  let [numbers, count] = number(({ option, name }) => [
    name,
    classText(option),
    membersOf(option).map((it) => [it.name, typeText(it.value), propertyTexts(it)]),
  ]);
  for (let before = 0; before !== count; ) {
    before = count;
    const numbersUnder = (property: Property): unknown => [
      ...new Set(objectsUnder(property).map((it) => numbers.get(it))),
    ];
    [numbers, count] = number(({ option }) => [numbers.get(option), membersOf(option).map(numbersUnder)]);
  }
  return numbers;
}

export function tableTypesOf({ name, root, library }: Subject, giveNames = nameApart): TableTypes {
  const found = new Map<Option, TableType>();
  const meet = (option: Option, fallback: string, holder?: string, parent?: TableType): void => {
    const type = found.get(option) ?? {
      option,
      name: option.name ?? fallback,
      heldBy: new Set(),
      parent,
    };
    if (holder !== undefined) type.heldBy.add(holder);
    found.set(option, type);
  };
  const roots = branchesOf(root).flatMap(({ option }) =>
    option.properties.length + option.otherProperties.length > 0 ? option : [],
  );
  for (const option of roots) meet(option, name);
  for (const [key, value] of library) for (const option of objectsIn(value)) meet(option, key);
  for (const type of found.values()) {
    for (const property of membersOf(type.option)) {
      for (const inner of objectsUnder(property)) meet(inner, localName(property.name), property.name, type);
    }
  }

  const numbers = numberAlike([...found.values()]);
  const distinct = new Map<number | undefined, TableType>();
  for (const type of found.values()) {
    const first = distinct.get(numbers.get(type.option)) ?? type;
    for (const holder of type.heldBy) first.heldBy.add(holder);
    distinct.set(numbers.get(type.option), first);
  }
  const byKey = new Map([...numbers].map(([{ key }, number]) => [key, distinct.get(number)]));
  const of: TableTypes["of"] = ({ key }) => byKey.get(key);
  for (const type of distinct.values()) type.parent &&= of(type.parent.option);
  giveNames([...distinct.values()], (it) => [typeText(it.value), ...propertyTexts(it)].join());
  const main = [...new Set(roots.flatMap((option) => of(option) ?? []))];
  return { main, referenced: [...distinct.values()].filter((type) => !main.includes(type)), of };
}

/** The types as releases 0.1 and 0.2 named them. None for a schema that was too intricate for those. */
export function formerTypesOf(subject: Subject): TableTypes[] {
  try {
    const former = subject.formerly();
    return [tableTypesOf(former, nameAsFormerly), tableTypesOf(former, nameApart)];
  } catch (thrown) {
    if (thrown instanceof BblocksError) return [];
    throw thrown;
  }
}
