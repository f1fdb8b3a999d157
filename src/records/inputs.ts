import { type Dirent, existsSync, readdirSync, realpathSync } from "node:fs";
import { extname, join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { type Diagnostic, diagnosticsOf, error, warning } from "../diagnostics/diagnostic.js";
import { count } from "../diagnostics/format.js";
import { listed } from "../instance/sketch.js";
import { byCodePoint, isInside, relativePath } from "../source/paths.js";
import { describeSystemError, isFolder } from "../source/read-file.js";
import { chunksOfFile } from "./chunks.js";
import { isGraphName } from "./frame/syntax.js";
import type { InputOptions } from "./input-options.js";
import { JSON_LINES, type ReadOptions, recordsOf } from "./read-records.js";
import { isZarrStore } from "./read-zarr-store.js";
import type { Origin, RecordText } from "./record-text.js";

const isRecordFile = (name: string): boolean => /\.(json|jsonld|geojson)(\.gz)?$/i.test(name) || JSON_LINES.test(name);
const shown = (path: string): string => path.split(sep).join("/");

/** Inside the register, a file has the name that every message gives it; outside, the one that the user typed. */
export function originOf(typed: string, root: string): Origin {
  if (typed === "-") return { file: "-", url: pathToFileURL("-").href };
  const path = resolve(typed);
  return { file: isInside(root, path) ? relativePath(root, path) : shown(typed), path, url: pathToFileURL(path).href };
}

/** The JSON and JSON Lines files under a folder, in the order of their names. */
function* walk(
  folder: string,
  faults: Diagnostic[],
  skip: (kind: string) => void,
  seen: Set<string>,
  takesGraphs: boolean,
): Generator<string> {
  let entries: Dirent[];
  try {
    // Symbolic links can lead in a circle.
    const real = realpathSync.native(folder);
    if (seen.has(real)) return;
    seen.add(real);
    entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => byCodePoint(a.name, b.name));
  } catch (thrown) {
    const message = `the folder cannot be listed: ${describeSystemError(thrown)}`;
    faults.push(error("file-unreadable", message, { file: shown(folder) }));
    return;
  }
  for (const entry of entries) {
    const { name } = entry;
    const path = join(folder, name);
    const holdsFiles = entry.isDirectory() || (entry.isSymbolicLink() && isFolder(path));
    if (name.startsWith(".")) skip("hidden");
    else if (name === "node_modules") skip(name);
    else if (holdsFiles) yield* walk(path, faults, skip, seen, takesGraphs);
    else if ((entry.isFile() || entry.isSymbolicLink()) && (isRecordFile(name) || (takesGraphs && isGraphName(name))))
      yield path;
    else skip(extname(name.replace(/\.gz$/i, "")).toLowerCase() || "other");
  }
}

function* filesUnder(folder: string, faults: Diagnostic[], takesGraphs: boolean): Generator<string> {
  const skipped = new Map<string, number>();
  let isEmpty = true;
  for (const path of walk(
    folder,
    faults,
    (kind) => skipped.set(kind, (skipped.get(kind) ?? 0) + 1),
    new Set(),
    takesGraphs,
  )) {
    isEmpty = false;
    yield path;
  }
  const file = shown(folder);
  if (skipped.size > 0) {
    const kinds = [...skipped].sort(([, a], [, b]) => b - a);
    const all = count(
      kinds.reduce((sum, [, amount]) => sum + amount, 0),
      "entry",
      "entries",
    );
    const message = `${all} skipped: ${listed(
      kinds.map(([kind, amount]) => `${amount} ${kind}`),
      "and",
    )}`;
    const hint = `a folder gives its JSON and JSON Lines${takesGraphs ? ", RDF and HTML" : ""}; name other files, as in "${shown(join(folder, "**/*.yaml"))}"`;
    faults.push(warning("files-skipped", message, { file, hint }));
  }
  if (isEmpty) faults.push(error("file-missing", "the folder holds no JSON or JSON Lines file", { file }));
}

/** Windows shells leave patterns to the program. A file that exists is never taken for one. */
async function expand(typed: string, faults: Diagnostic[]): Promise<string[]> {
  if (!/[*?[{]/.test(typed) || existsSync(typed)) return [typed];
  const { globSync } = await import("tinyglobby");
  // Brackets in the name of a folder, as in "Files (x86)", are no pattern.
  const pattern = shown(typed).replace(/[()]/g, "\\$&");
  // After `**`, a folder's files would be matched a second time.
  const options = {
    onlyFiles: typed.includes("**"),
    expandDirectories: false,
    absolute: resolve(typed) === join(typed),
  };
  const found = globSync(pattern, options).sort(byCodePoint);
  if (found.length === 0) faults.push(error("file-missing", "no file matches this pattern", { file: shown(typed) }));
  return found;
}

/** Each file to read, in turn. The only folders among them are Zarr stores. */
export async function* pathsOf(
  { files = [], dir = [], frame = false }: InputOptions & Pick<ReadOptions, "frame">,
  faults: Diagnostic[],
): AsyncGenerator<string> {
  for (const [index, typed] of [...files, ...[dir].flat()].entries()) {
    for (const path of await expand(typed, faults)) {
      if (path !== "-" && isFolder(path)) yield* isZarrStore(path) ? [path] : filesUnder(path, faults, frame);
      else if (index < files.length) yield path;
      else if (path === typed) faults.push(error("file-missing", "is not a folder", { file: path }));
      else yield path;
    }
  }
}

/** The records of one of those paths. Where it cannot be read, the reason is a last record, and joins `faults`. */
export async function* readRecords(
  typed: string,
  root: string,
  options: InputOptions & ReadOptions,
  faults: Diagnostic[],
): AsyncGenerator<RecordText> {
  const origin = originOf(typed, root);
  const { path, file } = origin;
  try {
    yield* recordsOf(path === undefined ? (options.stdin ?? process.stdin) : chunksOfFile(path, file), origin, options);
  } catch (thrown) {
    faults.push(...diagnosticsOf(thrown));
    yield { origin, text: diagnosticsOf(thrown) };
  }
}
