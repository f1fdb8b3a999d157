import { INDEX_HEADERS, INDEX_TITLE, MAX_SHEETS_WITHOUT_INDEX } from "./index-sheet.js";
import { legalSheetName, sheetKey } from "./sheet.js";
import { type Naming, type Page, TABLE_COLUMNS, type Table } from "./table.js";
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

function tabsNamed(tabs: readonly Tab[], names: string[]): (Tab | undefined)[] {
  const byKey = new Map(tabs.map((tab) => [sheetKey(tab.name), tab]));
  return names.map((name) => byKey.get(sheetKey(name)));
}

/**
 * Names a table's sheets in a workbook. A sheet that stands there under its former name is renamed, unless a formula,
 * a link or a chart of the user's names it, or a sheet that is left has the new name.
 */
export async function nameSheets(workbook: Workbook, { pages, formerNamings }: Table): Promise<SheetNames> {
  const tables = await tabsWith(
    workbook,
    TABLE_COLUMNS.map(({ header }) => header),
  );
  const [index] = await tabsWith(workbook, INDEX_HEADERS);
  const listed = index && [...(await workbook.read(index)).rows.values()].map(([cell]) => cell?.text);
  const inUse = tables.filter(({ name }) => listed?.includes(name) ?? true);
  const legal = (all: Naming): string[] =>
    namesFor(
      all.map(({ title }) => title),
      workbook,
      tables,
    );
  const naming: Naming = pages.map((page) => ({ title: page.title, page }));
  const today = legal(naming);
  const namesakes = tabsNamed(tables, today);
  const isOfToday = tables.length === 0 || (index && inUse.every((tab) => namesakes.includes(tab)));
  const former = isOfToday ? [] : formerNamings();
  // One name may mean one type today, and have meant another. The naming that explains most sheets has the first say.
  const readings = (index ? [naming, ...former.toReversed()] : [...former, naming])
    .map((sheets) => ({ sheets, found: tabsNamed(inUse, legal(sheets)) }))
    .sort((a, b) => b.found.filter(Boolean).length - a.found.filter(Boolean).length)
    .map(({ sheets, found }) => pages.map((page) => found[sheets.findIndex((sheet) => sheet.page === page)]));
  const tabs = [...readings, namesakes].reduce((chosen, others) =>
    chosen.map((tab, at) => tab ?? (chosen.includes(others[at]) ? undefined : others[at])),
  );

  const moving = tabs.filter((tab, at): tab is Tab => tab !== undefined && tab !== namesakes[at]);
  const used = tabs.flatMap((tab) => tab ?? []);
  const pinned = await workbook.namedByUser(moving, index ? [...used, index] : used);
  const left = tables.filter((tab) => !tabs.includes(tab));
  const staying = [...pinned, ...left, ...moving.filter((tab) => left.includes(namesakes[tabs.indexOf(tab)] as Tab))];
  const names = new Map<Page, string>();
  for (const [at, page] of pages.entries()) {
    const [tab, wanted = ""] = [tabs[at], today[at]];
    const isHeld = staying.some(({ name }) => sheetKey(name) === sheetKey(wanted));
    const [free = wanted] = isHeld ? namesFor([wanted], workbook, [], [...today, ...names.values()]) : [];
    if (tab && moving.includes(tab) && !staying.includes(tab)) workbook.rename(tab, free);
    names.set(page, tab?.name ?? free);
  }
  const isWanted = pages.length > MAX_SHEETS_WITHOUT_INDEX || left.some((tab) => namesakes.includes(tab));
  return {
    pages: names,
    index: index?.name ?? (isWanted ? namesFor([INDEX_TITLE], workbook, [], names.values())[0] : undefined),
    left,
  };
}
