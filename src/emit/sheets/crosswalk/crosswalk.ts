import { BblocksError, type Diagnostic, error, warning } from "../../../diagnostics/diagnostic.js";
import type { Field } from "../table.js";
import { FieldIndex } from "./field-index.js";
import { type Grid, type GridRow, readGrids } from "./read-grids.js";

/** Titles and notes may stand above the header. */
const ROWS_BEFORE_HEADER = 30;

// The first pattern that a header matches decides.
const CONCEPT_HEADERS = [/^(\S+ )?content ?(model|item)\b/, /^(\S+ )?(concept|term|label|element)s?$/];
const PROPERTY_HEADER = /\b(propert(y|ies)|fields?|fieldname|keys?|path|implementation|schema)\b/;
const CLASS_HEADER = /^(containing )?class$/;

interface Columns {
  grid: Grid;
  body: GridRow[];
  concept: number;
  property: number;
  containingClass: number;
}

export interface Crosswalk {
  /** The content model's term for a field, or "". */
  conceptOf(field: Field): string;
  diagnostics: Diagnostic[];
}

function best<T>(candidates: T[], scoreOf: (candidate: T) => number): T | undefined {
  const scores = candidates.map(scoreOf);
  return candidates[scores.indexOf(Math.max(...scores))];
}

/** A crosswalk has a column for each of several standards; ours is the one that names most of our properties. */
function propertyColumn(columns: number[], body: GridRow[], index: FieldIndex): number | undefined {
  return best(columns, (column) => body.filter(({ cells }) => index.find(cells[column] ?? "").length > 0).length);
}

function byHeader(grid: Grid, pattern: RegExp, index: FieldIndex): Columns[] {
  for (const [at, { cells }] of grid.rows.slice(0, ROWS_BEFORE_HEADER).entries()) {
    const headers = Array.from(cells, (text = "") =>
      text
        .toLowerCase()
        .replace(/[\s_:.*#-]+/g, " ")
        .trim(),
    );
    const concept = headers.findIndex((header) => pattern.test(header) && !/[,;|]/.test(header));
    if (concept < 0) continue;
    const others = [...headers.keys()].filter((column) => column !== concept && headers[column] !== "");
    const likely = others.filter((column) => PROPERTY_HEADER.test(headers[column] as string));
    const body = grid.rows.slice(at + 1).filter((row) => row.cells[concept] !== cells[concept]);
    const property = propertyColumn([...likely, ...others], body, index);
    const containingClass = headers.findIndex((header) => CLASS_HEADER.test(header));
    if (property !== undefined) return [{ grid, body, concept, property, containingClass }];
  }
  return [];
}

/** Two columns need no header: one names properties, and the other has the terms. */
function byContent(grid: Grid, index: FieldIndex): Columns[] {
  const filled = grid.rows.filter(({ cells }) => cells.filter(Boolean).length > 1);
  const used = [...new Set(filled.flatMap(({ cells }) => cells.flatMap((text, column) => (text ? column : []))))];
  const property = used.length === 2 ? propertyColumn(used, filled, index) : undefined;
  const isMatched = ({ cells }: GridRow): boolean => index.find(cells[property as number] ?? "").length > 0;
  if (property === undefined || !filled.some(isMatched)) return [];
  const body = filled.filter((row, at) => at > 0 || isMatched(row));
  return [{ grid, body, property, concept: used.find((column) => column !== property) as number, containingClass: -1 }];
}

function tablesIn(grids: Grid[], index: FieldIndex, file: string): Columns[] {
  if (!grids.some(({ rows }) => rows.some(({ cells }) => cells.some(Boolean)))) {
    throw new BblocksError(error("crosswalk-columns", "the crosswalk is empty", { file }));
  }
  const readers = [
    ...CONCEPT_HEADERS.map((pattern) => (grid: Grid) => byHeader(grid, pattern, index)),
    (grid: Grid) => byContent(grid, index),
  ];
  for (const read of readers) {
    const tables = grids.flatMap(read);
    // Every sheet counts, and of the readings of a text file only one.
    if (tables[0]?.grid.sheet !== undefined) return tables;
    const reading = best(tables, ({ body, property }) => body.filter(({ cells }) => cells[property]).length);
    if (reading) return [reading];
  }
  const hint = 'give it a header row with the columns "Property" and "Content Model"';
  throw new BblocksError(
    error("crosswalk-columns", "no columns of properties and their terms were found", { file, hint }),
  );
}

/** Reads a crosswalk from an .xlsx or .csv file, and matches its rows with these fields. */
export async function readCrosswalk(path: string, file: string, fields: readonly Field[]): Promise<Crosswalk> {
  const diagnostics: Diagnostic[] = [];
  const index = new FieldIndex(fields);
  const general = new Map<Field, Set<string>>();
  const qualified = new Map<Field, Set<string>>();
  const tables = tablesIn(await readGrids(path, file, diagnostics), index, file);
  for (const { grid, body, ...columns } of tables) {
    for (const { line, cells } of body) {
      const [property = "", concept = ""] = [cells[columns.property], cells[columns.concept]];
      const matches = index.find(property, cells[columns.containingClass]);
      if (matches.length === 0 && (property || concept)) {
        const row = grid.sheet === undefined ? "this row" : `row ${line} of the sheet "${grid.sheet}"`;
        const cause = property ? `no property is "${property}"` : `it names no property for "${concept}"`;
        const place = { file, line, column: 1 };
        diagnostics.push(warning("crosswalk-unmatched", `${row} matches nothing: ${cause}`, place));
      }
      for (const { field, isQualified } of concept ? matches : []) {
        const terms = isQualified ? qualified : general;
        terms.set(field, (terms.get(field) ?? new Set()).add(concept));
      }
    }
  }
  if (general.size + qualified.size === 0) {
    diagnostics.push(warning("crosswalk-unmatched", "the crosswalk gives no property a term", { file }));
  }
  return { conceptOf: (field) => [...(qualified.get(field) ?? general.get(field) ?? [])].join("; "), diagnostics };
}
