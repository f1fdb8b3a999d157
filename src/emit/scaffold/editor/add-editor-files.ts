import { join } from "node:path";
import { type Diagnostic, diagnosticsOf, info } from "../../../diagnostics/diagnostic.js";
import { type Edit, isEditable } from "../../../edit/edit.js";
import { mergeJsonc } from "../../../edit/merge-jsonc.js";
import { stringifyJson } from "../../../json/stringify.js";
import type { JsonObject } from "../../../json/value.js";
import { type Block, hasSchema } from "../../../register/block.js";
import type { BlockOutput } from "../../../register/outputs.js";
import type { Register } from "../../../register/register.js";
import { isReallyInside } from "../../../source/paths.js";
import { isFolder } from "../../../source/read-file.js";
import { isTaken, type NewFiles } from "../new-files.js";
import { SCHEMA_FILES, SCHEMAS_FOLDER, schemaPathOf, settingsFor } from "./settings.js";
import { watchTask } from "./watch-task.js";

const SETTINGS = ".vscode/settings.json";

export interface EditorChanges {
  edits: Edit[];
  notes: Diagnostic[];
}

/** Makes a file of VS Code, or plans the edits that add to it what it lacks. */
async function merge(
  { root, store }: Register,
  file: string,
  wanted: JsonObject,
  made: NewFiles,
): Promise<EditorChanges> {
  const path = join(root, file);
  if (made.add(path, stringifyJson(wanted))) return { edits: [], notes: [] };
  let edits: Edit[] | undefined;
  try {
    const document = await store.loadText(path);
    edits = isEditable(document, root) ? mergeJsonc(document, wanted, ["url", "label", "owner"]) : undefined;
  } catch (thrown) {
    diagnosticsOf(thrown);
  }
  const hint = "it has to be valid JSON, inside the register; mend it, and run `bblocks init`";
  return {
    edits: edits ?? [],
    notes: edits ? [] : [info("left-as-is", "our entries cannot be added", { file, hint })],
  };
}

const leadsOutside = (root: string): boolean =>
  [".vscode", SCHEMAS_FOLDER]
    .map((name) => join(root, name))
    .some((it) => isTaken(it) && !(isFolder(it) && isReallyInside(root, it)));

/** The schemas of the register's own files. They come first, since a new block's `schema.yaml` names one. */
export function addEditorSchemas(root: string, made: NewFiles): void {
  if (leadsOutside(root)) return;
  for (const [name, schema] of Object.entries(SCHEMA_FILES))
    made.add(join(root, SCHEMAS_FOLDER, name), stringifyJson(schema));
}

/**
 * @param command "bblocks", with the options that every call needs
 * @param omit `kit.omit`, as it is after this run
 */
export async function addEditorSettings(
  register: Register,
  command: string,
  omit: BlockOutput[],
  made: NewFiles,
): Promise<EditorChanges> {
  if (leadsOutside(register.root)) {
    return {
      edits: [],
      notes: [info("left-as-is", "this is no folder of the register, so it gets no settings", { file: ".vscode" })],
    };
  }
  const settings = await merge(register, SETTINGS, settingsFor(register, register.blocks, omit), made);
  const tasks = await merge(register, ".vscode/tasks.json", { version: "2.0.0", tasks: [watchTask(command)] }, made);
  const notes = [...settings.notes, ...tasks.notes];
  if (register.blocks.some((block) => hasSchema(block) && !schemaPathOf(block, omit))) {
    const hint = 'take "structured" out of kit.omit, and run `bblocks init` and `bblocks build`';
    notes.push(
      info("left-as-is", "examples get no completion, since no schema is generated", { file: SETTINGS, hint }),
    );
  }
  return { edits: [...settings.edits, ...tasks.edits], notes };
}

/** Adds new blocks to the settings, in a register that has ours. */
export async function addBlocksToEditor(
  register: Register,
  blocks: readonly Block[],
  made: NewFiles,
): Promise<EditorChanges> {
  const { root } = register;
  const hasOurs = isFolder(join(root, SCHEMAS_FOLDER)) && isTaken(join(root, SETTINGS));
  return hasOurs ? merge(register, SETTINGS, settingsFor(register, blocks), made) : { edits: [], notes: [] };
}
