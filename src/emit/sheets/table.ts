import { branchesOf } from "../../model/describe/branches.js";
import type { Option, Property, Value } from "../../model/describe/description.js";
import { classText, typeText } from "../../model/describe/wording.js";
import { fittingWidths, type Row, type Sheet, type TextCell } from "./sheet.js";
import { type Subject, saysNothing } from "./subject.js";
import { formerTypesOf, objectsUnder, propertyTexts, tableTypesOf } from "./table-types.js";
import type { TableType } from "./type-names.js";

export const TABLE_COLUMNS = [
  { header: "Field Name", widest: 40 },
  { header: "Containing Class", widest: 32 },
  { header: "CDIF Content Model", widest: 30 },
  // LibreOffice does not wrap a link.
  { header: "Data Type(s)", widest: 64 },
  { header: "Cardinality", widest: 26 },
  { header: "Enum/Const Values", widest: 44 },
  { header: "Description", widest: 80 },
] as const;

export interface Field {
  property: Property;
  containingClass: string;
  /** What a crosswalk may call its surroundings: its type, its classes, and the properties that hold it. */
  context: string[];
  dataType: string;
  /** The pages of the types that `dataType` names. */
  named: Page[];
  /** The pages of the objects without a name that it holds. */
  unnamed: Page[];
}

/** A sheet's content, before it has a name in a workbook. */
export interface Page {
  title: string;
  fields: Field[];
}

/** The titles of a table's sheets, each with its page. A type that nothing satisfies has none. */
export type Naming = { title: string; page?: Page }[];

export interface Table {
  /** The main page, then one for each type that it leads to. */
  pages: Page[];
  /** As earlier releases had them, the oldest first. */
  formerNamings(): Naming[];
}

export function tableOf(subject: Subject): Table {
  const types = tableTypesOf(subject);
  const main: Page = { title: subject.name, fields: [] };
  const pages = new Map<TableType, Page>([
    ...types.main.map((type) => [type, main] as const),
    ...types.referenced.map((type): [TableType, Page] => [type, { title: type.name, fields: [] }]),
  ]);
  const nameOf = (option: Option): string | undefined => option.name && (types.of(option)?.name ?? option.name);
  const pagesOf = (options: Option[]): Page[] => [
    ...new Set(options.flatMap((option) => pages.get(types.of(option) as TableType) ?? [])),
  ];
  const fieldOf = (property: Property, containingClass: string, context: string[]): Field => ({
    property,
    containingClass,
    context,
    dataType: typeText(property.value, nameOf),
    named: pagesOf(objectsUnder(property).filter(({ name }) => name !== undefined)),
    unnamed: pagesOf(objectsUnder(property).filter(({ name }) => name === undefined)),
  });
  const addWhole = (name: string, value: Value): void => {
    main.fields.push(fieldOf({ name, value, required: true, conditions: [], origins: [] }, subject.name, []));
  };

  // A block that is a code list, an array or a choice has a row for its value as a whole.
  const isOneObject =
    subject.root.options.length === 1 && branchesOf(subject.root)[0]?.within.length === 0 && types.main.length === 1;
  if (!isOneObject && !saysNothing(subject.root)) addWhole("(value)", subject.root);
  for (const [{ option, name, heldBy }, page] of pages) {
    const context = [name, option.name ?? name, ...option.classes.flat(), ...heldBy];
    for (const property of [...option.properties, ...option.otherProperties]) {
      page.fields.push(fieldOf(property, classText(option) ?? name, context));
    }
  }
  for (const [key, value] of subject.library) addWhole(key, value);
  const formerNamings = (): Naming[] =>
    formerTypesOf(subject).map((former) => {
      const heirs = new Map(types.referenced.toReversed().map((type) => [former.of(type.option), pages.get(type)]));
      const others = former.referenced.map((type) => ({ title: type.name, page: heirs.get(type) }));
      return [{ title: subject.name, page: main }, ...others];
    });
  return { pages: [...new Set([main, ...pages.values()])], formerNamings };
}

/**
 * A cell holds one link. It leads to the first type that no earlier cell leads to, or else to the first.
 * @param conceptOf the text of the content model column
 */
export function tableSheets(names: ReadonlyMap<Page, string>, conceptOf: (field: Field) => string): Sheet[] {
  const linked = new Set<Page>();
  const cell = (text: string, targets: Page[] = []): TextCell => {
    const target = targets.find((page) => !linked.has(page)) ?? targets[0];
    if (target) linked.add(target);
    return target ? { text, look: "link", link: names.get(target) } : { text, look: "wrapped" };
  };
  const rowOf = (field: Field): Row => ({
    cells: [
      cell(field.property.name, field.unnamed),
      cell(field.containingClass),
      cell(conceptOf(field)),
      cell(field.dataType, field.named),
      ...propertyTexts(field.property).map((text) => cell(text)),
    ],
  });
  return [...names].map(([page, name]) => {
    const header: Row = { cells: TABLE_COLUMNS.map(({ header: text }) => ({ text, look: "header" })) };
    const rows = [header, ...page.fields.map(rowOf)];
    return { name, rows, widths: fittingWidths(rows, 14, (column) => TABLE_COLUMNS[column]?.widest ?? 14) };
  });
}
