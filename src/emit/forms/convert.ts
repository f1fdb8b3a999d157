import { type Diagnostic, distinct, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import type { Json, JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { alternativesOf, namesIn } from "./alternatives.js";
import { humanize, ownTitle, typeNameAt } from "./labels.js";
import { objectView } from "./object-view.js";
import { type Shape, shapeOf } from "./shape.js";
import { annotationsOf, descriptionOf } from "./site.js";
import { newValueOf, startOfRecord } from "./start-values.js";
import { layOutRecord } from "./tabs.js";
import { Views } from "./views.js";

const DRAFT_07 = "http://json-schema.org/draft-07/schema#";
const MAX_TAB_LABEL = 40;

export interface Form {
  /** Draft-07, with the verdicts of the source. */
  schema: JsonObject;
  uischema: JsonObject;
  /** What a new record starts with. */
  data: Json;
  /** Warnings, and with the severity `info` what the form cannot say or show. */
  diagnostics: Diagnostic[];
}

export interface ConvertOptions {
  relax?: boolean;
  /** The name in the `bblock.json` of the block that a file belongs to. */
  blockName?(document: ParsedDocument): string | undefined;
}

/** The record as one object, unless most of its fields depend on a choice, which then gets the tabs. */
function recordShape(root: Shape): Shape | undefined {
  const [first, second] = alternativesOf(root);
  if (!second) return first?.kind === "object" && !first.values ? first : undefined;
  const brought = new Set(root.unions.flatMap((union) => namesIn(union)).filter((name) => !root.properties.has(name)));
  return root.kind === "object" && root.properties.size >= brought.size ? root : undefined;
}

function tabLabel(node: SchemaNode, root: Shape, { blockName }: ConvertOptions): string {
  const { document } = node.origin;
  const top = root.parts.find(({ origin }) => origin.document === document && origin.pointer === "");
  const given = [blockName?.(document), top && ownTitle(top, MAX_TAB_LABEL)];
  const fitting = given.find((name) => name !== undefined && name.length <= MAX_TAB_LABEL);
  return fitting ?? humanize(typeNameAt({ document, pointer: "" }) ?? "Details");
}

/** The three files of a form for JSON Forms and its Material renderers. */
export function convertToForm(node: SchemaNode, options: ConvertOptions = {}): Form {
  const views = new Views(options.relax ?? false);
  const root = shapeOf(node);
  const title = root.annotation("title");
  const head = annotationsOf({
    label: typeof title === "string" ? title : undefined,
    description: descriptionOf(root),
  });
  const record = recordShape(root);
  let body: JsonObject;
  let uischema: JsonObject;
  let data: Json | undefined;
  if (record) {
    const view = objectView(views, record, { within: [] });
    body = view.schema;
    uischema = layOutRecord(record, view.controls, (part) => tabLabel(part, record, options));
    data = startOfRecord(record);
  } else {
    const view = views.of(node, { within: [] });
    const [first] = alternativesOf(root);
    body = view.schema;
    uischema = { type: "VerticalLayout", elements: [{ type: "Control", scope: "#", options: view.options ?? {} }] };
    data = first && (newValueOf(first).default ?? EMPTY[first.kind ?? ""]);
  }
  const schema = views.definitions.finish({ $schema: DRAFT_07, ...head, ...body });
  if (views.isFull) {
    const message = "its types combine in too many ways; the deepest values are checked and have no fields";
    views.diagnostics.push(warning("form-limit", message, node.place()));
  }
  return { schema, uischema, data: data ?? {}, diagnostics: distinct(views.diagnostics) };
}

const EMPTY: JsonObject = { string: "", number: 0, integer: 0, boolean: false };
