import { diagnosticsOf, type Severity } from "../../diagnostics/diagnostic.js";
import { entriesOf, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { Graph, SH } from "../../rdf/graph.js";
import { Names } from "../../rdf/names.js";
import { parseTurtle } from "../../rdf/parse-turtle.js";
import { pathAt } from "../../rdf/shacl/model/path.js";

export interface ReportedResult {
  severity: Severity;
  /** The step: "JSON Schema", "SHACL Warning". */
  label: string;
  message: string;
  /** Places and hints. */
  details: { text: string; file?: string }[];
}

export interface ReportItem {
  name: string;
  /** Its address, or its path from the register's root. */
  file: string | undefined;
  title: string | undefined;
  requireFail: boolean;
  passed: boolean;
  schemaFailed: boolean;
  /** A fault that is no verdict, such as a file that cannot be parsed. */
  hasError: boolean;
  isUnchecked: boolean;
  shacl: Record<Severity, number>;
  findings: ReportedResult[];
}

export interface ReportBlock {
  id: string;
  name: string;
  passed: boolean;
  errors: string[];
  items: ReportItem[];
}

export interface Report {
  strict: boolean;
  blocks: ReportBlock[];
}

export const SHACL_LEVELS: Record<Severity, string> = { error: "Violation", warning: "Warning", info: "Info" };

const textOf = (value: Json | undefined): string | undefined => (typeof value === "string" ? value : undefined);
const objectsIn = (value: Json | undefined): JsonObject[] => (Array.isArray(value) ? value.filter(isObject) : []);

function messagesIn(value: Json | undefined): string[] {
  const message = textOf(value) ?? textOf(member(value, "message"));
  if (message !== undefined) return [message];
  return isObject(value) || Array.isArray(value) ? Object.values(value).flatMap(messagesIn) : [];
}

/** Ours carry their diagnostics, which have the lines. */
function findingsOfDiagnostics(entry: JsonObject, labelOf: (severity: Severity) => string): ReportedResult[] {
  const placeOf = (value: Json | undefined, label = ""): ReportedResult["details"] => {
    const file = textOf(member(value, "file"));
    return file ? [{ text: label + [file, member(value, "line")].filter(Boolean).join(":"), file }] : [];
  };
  return objectsIn(entry.diagnostics).map((it) => {
    const severity = it.severity === "warning" || it.severity === "info" ? it.severity : "error";
    const hint = textOf(it.hint);
    const details = [...placeOf(it), ...placeOf(it.rule, "rule: "), ...(hint ? [{ text: `hint: ${hint}` }] : [])];
    return { severity, label: labelOf(severity), message: textOf(it.message) ?? "", details };
  });
}

/** The results of a `sh:ValidationReport`. Those nested under `sh:detail` only explain others, and do not count. */
async function findingsOfGraph(text: string, shapesFile: string): Promise<ReportedResult[]> {
  const { quads, prefixes } = await parseTurtle({ file: "the report's graph", text });
  const [graph, names] = [new Graph(quads), new Names(prefixes)];
  return graph.objects(null, `${SH}result`).map((result) => {
    const [level, message, path, focus, value] = [
      "resultSeverity",
      "resultMessage",
      "resultPath",
      "focusNode",
      "value",
    ].map((name) => graph.objects(result, SH + name)[0]);
    const isLevel = (severity: Severity): boolean =>
      level?.value.toLowerCase() === SH + SHACL_LEVELS[severity].toLowerCase();
    const severity = (["warning", "info"] as const).find(isLevel) ?? "error";
    const details = [
      focus && { text: `focus node: ${names.term(focus)}` },
      value && { text: `value: ${names.term(value)}` },
      { text: `rule: ${shapesFile}`, file: shapesFile || undefined },
    ];
    return {
      severity,
      label: `SHACL ${SHACL_LEVELS[severity]}`,
      message: `${path ? `${names.path(pathAt(graph, path))}: ` : ""}${message?.value ?? "a constraint is not met"}`,
      details: details.filter((detail) => detail !== undefined),
    };
  });
}

class ReportReader {
  /** Most graphs of a report are the same few lines. */
  private readonly emptyGraphs = new Set<string>();

  constructor(private readonly strict: boolean) {}

  private async readShacl(entry: JsonObject, graph: string, item: ReportItem): Promise<void> {
    if (this.emptyGraphs.has(graph) && entry.isError !== true) return;
    const results = await findingsOfGraph(graph, textOf(entry.shaclFile) ?? "");
    if (results.length === 0) this.emptyGraphs.add(graph);
    for (const { severity } of results) item.shacl[severity]++;
    const located = findingsOfDiagnostics(entry, (severity) => `SHACL ${SHACL_LEVELS[severity]}`);
    item.findings.push(...(located.length === results.length ? located : results));
    if (results.length === 0) this.readPlain(entry, "SHACL", item);
  }

  private readPlain(entry: JsonObject, label: string, item: ReportItem, isSchemaVerdict = false): void {
    const located = findingsOfDiagnostics(entry, () => label);
    item.findings.push(...located);
    item.isUnchecked ||= entry.op === "not-checked";
    if (entry.isError !== true) return;
    if (located.length === 0)
      item.findings.push({ severity: "error", label, message: textOf(entry.message) ?? "", details: [] });
    if (isSchemaVerdict) item.schemaFailed = true;
    else if (entry.op !== "require-fail") item.hasError = true;
  }

  async readItem({ source, sections, result }: JsonObject): Promise<ReportItem> {
    const item: ReportItem = {
      name: textOf(member(source, "filename")) ?? textOf(member(source, "url")) ?? "(no name)",
      file: textOf(member(source, "url")) ?? textOf(member(source, "filename")),
      title: textOf(member(source, "title")),
      requireFail: member(source, "requireFail") === true,
      ...{ passed: false, schemaFailed: false, hasError: false, isUnchecked: false },
      shacl: { error: 0, warning: 0, info: 0 },
      findings: [],
    };
    for (const section of objectsIn(sections)) {
      const label = textOf(section.title) ?? textOf(section.name) ?? "";
      for (const entry of objectsIn(section.entries)) {
        if (typeof entry.graph !== "string") this.readPlain(entry, label, item, section.name === "JSON_SCHEMA");
        else {
          await this.readShacl(entry, entry.graph, item).catch((thrown) => {
            const message = `its results cannot be read: ${diagnosticsOf(thrown)[0]?.message}`;
            this.readPlain({ isError: true, message }, label, item);
          });
        }
      }
    }
    // The pipeline also fails an item for a Warning or an Info, so its verdict counts only where nothing explains it.
    const isExcused = item.shacl.warning + item.shacl.info > 0;
    const fails = item.schemaFailed || item.hasError || item.shacl.error > 0 || (this.strict && item.shacl.warning > 0);
    item.passed = item.requireFail ? result === true : !fails && (result !== false || isExcused);
    item.hasError ||= !item.passed && !item.requireFail && !fails;
    return item;
  }
}

export function isReport(value: Json): value is JsonObject {
  const blocks = member(value, "bblocks");
  return isObject(blocks) && Object.values(blocks).every((block) => Array.isArray(member(block, "items")));
}

/** Our report or the OGC pipeline's, checked by one rule: a block passes if JSON Schema passes and no shape is violated. */
export async function readReport(json: JsonObject): Promise<Report> {
  const strict = member(json.summary, "strict") === true;
  const reader = new ReportReader(strict);
  const blocks: ReportBlock[] = [];
  for (const [id, block] of entriesOf(json.bblocks as JsonObject)) {
    const items: ReportItem[] = [];
    for (const item of objectsIn(member(block, "items"))) items.push(await reader.readItem(item));
    const errors = messagesIn(member(block, "globalErrors"));
    const name = textOf(member(block, "bblockName")) ?? id;
    blocks.push({ id, name, errors, items, passed: errors.length === 0 && items.every(({ passed }) => passed) });
  }
  return { strict, blocks };
}
