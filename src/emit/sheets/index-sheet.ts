import { localName } from "../../model/describe/conditions.js";
import { fittingWidths, type Row, type Sheet, type TextCell } from "./sheet.js";
import type { Page } from "./table.js";

export const INDEX_TITLE = "Index";
export const INDEX_HEADERS = ["Sheet", "Class", "Used by", "Properties"] as const;

/** About as many tabs as a window shows. */
export const MAX_SHEETS_WITHOUT_INDEX = 5;

const MAX_LISTED = 6;

function listed(texts: string[]): string {
  const all = [...new Set(texts)];
  const rest = all.length - MAX_LISTED;
  return rest > 1 ? `${all.slice(0, MAX_LISTED).join(", ")} and ${rest} more` : all.join(", ");
}

/** A row for each sheet of a table: the main one, then the others by name. */
export function indexSheet(name: string, names: ReadonlyMap<Page, string>): Sheet {
  const users = new Map([...names.keys()].map((page): [Page, string[]] => [page, []]));
  for (const [{ fields }, user] of names) {
    for (const { property, named, unnamed } of fields) {
      for (const page of [...named, ...unnamed]) users.get(page)?.push(`${user}.${localName(property.name)}`);
    }
  }
  const wrapped = (texts: string[]): TextCell => ({ text: listed(texts), look: "wrapped" });
  const rowOf = ([page, sheet]: [Page, string]): Row => ({
    cells: [
      { text: sheet, look: "link", link: sheet },
      wrapped(page.fields.map(({ containingClass }) => containingClass)),
      wrapped(users.get(page) ?? []),
      wrapped(page.fields.map(({ property }) => property.name)),
    ],
  });
  const [main, ...others] = [...names].map(rowOf);
  const keyOf = ({ cells }: Row): string => cells[0]?.text.toLowerCase() ?? "";
  const header: Row = { cells: INDEX_HEADERS.map((text) => ({ text, look: "header" })) };
  const rows = [header, main as Row, ...others.sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))];
  return { name, rows, widths: fittingWidths(rows, 14, (column) => (column < 2 ? 36 : 70)) };
}
