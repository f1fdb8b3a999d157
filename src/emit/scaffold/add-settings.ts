import { type Diagnostic, diagnosticsOf, info } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { applyEdits, type Edit } from "../../edit/edit.js";
import { append } from "../../edit/edit-values.js";
import { flowJson, lineBreakOf } from "../../edit/layout.js";
import { isObject, type JsonObject, jsonEqual, member } from "../../json/value.js";
import { parseDocument } from "../../source/parse.js";
import { yamlOf } from "./block-files.js";

export function settingsText(kit: JsonObject): string {
  return `# So that a build keeps to the generated files that this register commits.\n${yamlOf({ kit })}`;
}

/** The edit that ends a file with the settings, if it then reads as it should. */
function atEnd(config: ParsedDocument, kit: JsonObject): Edit | undefined {
  const { text, value } = config;
  const added = (/[^\r\n]$/.test(text) ? "\n\n" : "\n") + settingsText(kit);
  const edit = {
    document: config,
    start: text.length,
    end: text.length,
    text: added.replaceAll("\n", lineBreakOf(text)),
  };
  try {
    const read = parseDocument({ ...config, text: applyEdits(text, [edit]) }, { lenient: true }).value;
    return jsonEqual(read, { ...(isObject(value) && value), kit }) ? edit : undefined;
  } catch (thrown) {
    diagnosticsOf(thrown);
    return undefined;
  }
}

/** Adds settings under `kit` to a config file, and changes no other byte. Where it cannot, a note says what to add. */
export function addSettings(config: ParsedDocument, kit: JsonObject): { edits: Edit[]; notes: Diagnostic[] } {
  const hasKit = member(config.value, "kit") !== undefined;
  const edit = hasKit ? append(config, "/kit", kit) : (atEnd(config, kit) ?? append(config, "", { kit }));
  if (edit) return { edits: [edit], notes: [] };
  const message = `add ${flowJson(kit)} under kit, so that a build keeps to the files that this register commits`;
  return { edits: [], notes: [info("left-as-is", message, config.place("/kit"))] };
}
