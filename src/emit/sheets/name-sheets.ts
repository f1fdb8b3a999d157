import { INDEX_HEADERS, INDEX_TITLE, MAX_SHEETS_WITHOUT_INDEX } from "./index-sheet.js";
import { legalSheetName, sheetKey } from "./sheet.js";
import { type Page, TABLE_COLUMNS } from "./table.js";
import { TREE_SHEETS } from "./tree-sheet.js";
import type { Tab, Workbook } from "./xlsx/workbook.js";

export interface SheetNames {
  pages: Map<Page, string>;
  index?: string;
  /** The table sheets that no page leads to. */
  left: Tab[];
}

/** The sheets that have one of our headers. Any other is the user's own, whatever its name. */
async function tabsWith(workbook: Workbook, wanted: readonly string[]): Promise<Tab[]> {
  const found: Tab[] = [];
  for (const tab of workbook.tabs.filter(({ name }) => !Object.values<string>(TREE_SHEETS).includes(name))) {
    const headers = ((await workbook.read(tab)).rows.get(0) ?? []).map((cell) => cell?.text.trim());
    if (wanted.every((header) => headers.includes(header))) found.push(tab);
  }
  return found;
}

/** Legal names for titles, none of which another sheet has, unless that is one of `ours`. */
function namesFor(titles: string[], workbook: Workbook, ours: Tab[], reserved: Iterable<string> = []): string[] {
  const others = workbook.tabs.filter((tab) => !ours.includes(tab)).map(({ name }) => name);
  const taken = new Set([...Object.values(TREE_SHEETS), ...others, ...reserved].map(sheetKey));
  return titles.map((title) => {
    const name = legalSheetName(title, (it) => !taken.has(sheetKey(it)));
    taken.add(sheetKey(name));
    return name;
  });
}

/**
 * Names a table's sheets in a workbook. A sheet that stands there under its former name is renamed, unless a formula,
 * a link or a chart of the user's names it.
 */
export async function nameSheets(workbook: Workbook, pages: readonly Page[]): Promise<SheetNames> {
  const tables = await tabsWith(
    workbook,
    TABLE_COLUMNS.map(({ header }) => header),
  );
  const [index] = await tabsWith(workbook, INDEX_HEADERS);
  const [today = [], formerly = []] = (["title", "formerTitle"] as const).map((key) =>
    namesFor(
      pages.map((page) => page[key]),
      workbook,
      tables,
    ),
  );
  const tabsNamed = (names: string[]): (Tab | undefined)[] =>
    names.map((name) => tables.find((tab) => sheetKey(tab.name) === sheetKey(name)));
  const [current, former] = [tabsNamed(today), tabsNamed(formerly)];
  // One name may mean one type today, and have meant another.
  const lead = former.filter(Boolean).length - current.filter(Boolean).length;
  const [first, second] = lead > 0 || (lead === 0 && !index) ? [former, current] : [current, former];
  const tabs = first.map((tab, at) => tab ?? (first.includes(second[at]) ? undefined : second[at]));

  const moving = tabs.filter((tab, at): tab is Tab => tab !== undefined && tab !== current[at]);
  const used = tabs.flatMap((tab) => tab ?? []);
  const pinned = await workbook.namedByUser(moving, index ? [...used, index] : used);
  const left = tables.filter((tab) => !tabs.includes(tab));
  const staying = [...pinned, ...left].map(({ name }) => name);
  const names = new Map<Page, string>();
  for (const [at, page] of pages.entries()) {
    const [tab, wanted = ""] = [tabs[at], today[at]];
    const isHeld = staying.some((name) => sheetKey(name) === sheetKey(wanted));
    const [free = wanted] = isHeld ? namesFor([wanted], workbook, [], [...today, ...names.values()]) : [];
    if (tab && moving.includes(tab) && !pinned.includes(tab)) workbook.rename(tab, free);
    names.set(page, tab?.name ?? free);
  }
  const isWanted = pages.length > MAX_SHEETS_WITHOUT_INDEX;
  return {
    pages: names,
    index: index?.name ?? (isWanted ? namesFor([INDEX_TITLE], workbook, [], names.values())[0] : undefined),
    left,
  };
}
