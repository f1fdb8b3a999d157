import { realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { type Diagnostic, error, throwOnErrors } from "../../diagnostics/diagnostic.js";
import { isBinaryName, type Records } from "../../edit/rename/sweep.js";
import { isObject, type Json, keysOf } from "../../json/value.js";
import { pathsOf } from "../../records/inputs.js";
import type { Block } from "../../register/block.js";
import { declaredUris, requiredUris } from "../../register/conformance.js";
import type { Register } from "../../register/register.js";
import { possibleSchemas } from "../../schema/query/in-place.js";
import { declaredNames } from "../../schema/query/members.js";
import { isInside, relativePath } from "../../source/paths.js";
import { isFile } from "../../source/read-file.js";
import { VENDOR_FOLDER } from "../../source/vendor-lock.js";

async function filesOf({ root, sourcesDir, store }: Register, files: string[]): Promise<Omit<Records, "blockOf">> {
  const faults: Diagnostic[] = [];
  const paths: string[] = [];
  const imported = [
    join(root, VENDOR_FOLDER),
    ...store.mappings.map(([, folder]) => folder).filter((it) => !isInside(it, sourcesDir)),
  ];
  for await (const file of pathsOf({ files, frame: true }, faults)) {
    if (!isFile(file) || isBinaryName(file)) {
      const isMissing = file !== "-" && !isFile(file) && !isBinaryName(file);
      faults.push(
        isMissing
          ? error("file-missing", "the file does not exist", { file })
          : error("edit-refused", "only a file of text can be changed", { file }),
      );
      continue;
    }
    const real = realpathSync(resolve(file));
    const path = isInside(realpathSync(root), real) ? join(root, relativePath(realpathSync(root), real)) : real;
    if (imported.some((folder) => isInside(folder, path)))
      faults.push(error("edit-refused", "a vendored or imported file is never changed", { file }));
    // An unreadable record stops the run, since its owner would take it for changed.
    else paths.push(store.readText(path).path as string);
  }
  throwOnErrors(faults);
  return { paths, diagnostics: faults };
}

/**
 * The records that were named, and the block of each: the one with most of the conformance URIs that it declares and,
 * among equals, with most of its keys.
 * @param home for a key: the block that declares it, which wins a tie
 */
export async function recordsOf(register: Register, files: string[], home?: Block): Promise<Records | undefined> {
  if (files.length === 0) return undefined;
  const candidates: { block: Block; uris: string[]; keys: Set<string> }[] = [];
  for (const block of new Set([...(home ? [home] : []), ...register.blocks])) {
    const { schema } = await register.link(block);
    if (!schema) continue;
    const uris = requiredUris(register, schema.root).map(({ uri }) => uri);
    candidates.push({ block, uris: [...new Set(uris)], keys: new Set(declaredNames(possibleSchemas(schema.root))) });
  }
  const blockOf = (value: Json): Block | undefined => {
    const record = Array.isArray(value) ? value[0] : value;
    if (!isObject(record)) return home;
    const declared = declaredUris(register, record).map((it) => it.value);
    const keys = keysOf(record).filter((key) => key[0] !== "@");
    const scores = candidates.map(({ uris, keys: known }) => {
      const met = uris.every((uri) => declared.includes(uri)) ? uris.length : 0;
      return met * (keys.length + 1) + keys.filter((key) => known.has(key)).length;
    });
    const best = Math.max(0, ...scores);
    return best > 0 ? candidates[scores.indexOf(best)]?.block : home;
  };
  return { ...(await filesOf(register, files)), blockOf };
}
