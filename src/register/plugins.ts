import { join } from "node:path";
import { type Diagnostic, diagnosticsOf, warning } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { valueAt } from "../json/pointer.js";
import { type Json, member, stringsOf } from "../json/value.js";
import { isFile } from "../source/read-file.js";
import type { Register } from "./register.js";

/** Where transform plugins were listed before `plugins.transforms`. */
const OLD_FILE = "transform-plugins.yml";

export interface Plugins {
  /** As register.json lists them. */
  entries: Json[];
  /** One for each, saying that it is not run. */
  diagnostics: Diagnostic[];
}

function listedIn(document: ParsedDocument | undefined, pointer: string, consequence: string): Plugins {
  const list = valueAt(document?.value, pointer);
  const found: Plugins = { entries: [], diagnostics: [] };
  for (const [index, plugin] of Array.isArray(list) ? list.entries() : []) {
    const [modules, pip, urls] = ["modules", "pip", "url"].map((key) => stringsOf(member(plugin, key))) as [
      string[],
      string[],
      string[],
    ];
    found.entries.push({
      modules: modules.map((module) => ({ module })),
      ...(pip.length > 0 && { pip: member(plugin, "pip") as Json }),
      ...(urls.length > 0 && { urls }),
    });
    const message = `the plugin ${modules.join(", ") || pip.join(", ")} is not run, so ${consequence}`;
    found.diagnostics.push(warning("not-run", message, document?.place(`${pointer}/${index}`)));
  }
  return found;
}

/** The OGC pipeline's Python plugins that a register names. They are never installed or run. */
export function pluginsOf({ config, root, store }: Register, kind: "transforms" | "validators"): Plugins {
  if (kind === "validators") return listedIn(config, "/plugins/validators", "its checks are not made");
  const consequence = "its transforms write nothing";
  const old = join(root, OLD_FILE);
  if (valueAt(config?.value, "/plugins/transforms") !== undefined || !isFile(old))
    return listedIn(config, "/plugins/transforms", consequence);
  try {
    return listedIn(store.read(old), "/plugins", consequence);
  } catch (thrown) {
    return { entries: [], diagnostics: diagnosticsOf(thrown).map((fault) => ({ ...fault, severity: "warning" })) };
  }
}
