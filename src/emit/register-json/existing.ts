import { join } from "node:path";
import { BblocksError, diagnosticsOf, error } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, type JsonObject, keysOf, member, stringsOf } from "../../json/value.js";
import { OUR_BASE_KEY } from "../../register/published-names.js";
import type { Register } from "../../register/register.js";
import { parseDocument } from "../../source/parse.js";
import { isFile } from "../../source/read-file.js";
import { REGISTER_JSON } from "../published-layout.js";

/** Our name under `tooling` in a file of ours, and under `generatedBy` in an entry that we add to another's. */
export const TOOL = "bblocks-kit";
/** Under our name in `tooling`, in a file that has the fields of the OGC pipeline's. */
export const COMPLETING_COMMAND = "postprocess";

/** The register.json that is there already. */
export interface ExistingRegister {
  /** The whole file, where another tool wrote it. Its fields are kept. */
  foreign?: JsonObject;
  /** The whole file, where `postprocess` wrote it. */
  completed?: JsonObject;
  entries: Json[];
  imports?: string[];
  baseUrl?: string;
}

const HINT = "mend it, or delete it to have it written anew";

function webFolder(value: Json | undefined): string | undefined {
  return typeof value === "string" && /^https?:\/\//i.test(value) ? value.replace(/\/?$/, "/") : undefined;
}

/** A file of ours that no longer parses, as after a merge conflict, holds nothing that the sources do not but its base. */
function salvage(text: string): ExistingRegister | undefined {
  const wasOurs = new RegExp(`"tooling":\\s*{\\s*"${TOOL}"`).test(text);
  if (!wasOurs && text.trim() !== "") return undefined;
  return { entries: [], baseUrl: webFolder(/"baseURL":\s*"([^"\\]+)"/.exec(text)?.[1]) };
}

export function readExisting({ root, store }: Register): ExistingRegister {
  const path = join(root, REGISTER_JSON);
  if (!isFile(path)) return { entries: [] };
  // Not through the store's cache, in which a watch would take it for a source.
  const text = store.readText(path);
  let value: Json;
  try {
    value = parseDocument(text).value;
  } catch (thrown) {
    const salvaged = salvage(text.text);
    if (salvaged) return salvaged;
    throw new BblocksError(diagnosticsOf(thrown).map((fault) => ({ ...fault, hint: HINT })));
  }
  // The first releases of the pipeline wrote the bare list.
  const file = Array.isArray(value) ? { bblocks: value } : (value ?? {});
  const entries = member(file, "bblocks") ?? [];
  if (!isObject(file) || !Array.isArray(entries)) {
    const message = 'is no register: it should hold an object with a list "bblocks"';
    throw new BblocksError(error("invalid-metadata", message, { file: text.file, hint: HINT }));
  }
  const isOurs = keysOf(file).length === 0 || member(file.tooling, TOOL) !== undefined;
  const completed = member(member(file.tooling, TOOL), "command") === COMPLETING_COMMAND ? file : undefined;
  return {
    foreign: isOurs ? undefined : file,
    completed,
    entries,
    imports: stringsOf(file.imports),
    baseUrl: webFolder(file[OUR_BASE_KEY] ?? file.baseURL),
  };
}
