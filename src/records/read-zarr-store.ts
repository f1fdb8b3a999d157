import { lstatSync } from "node:fs";
import { basename, join } from "node:path";
import { type Diagnostic, diagnosticsOf, error, warning } from "../diagnostics/diagnostic.js";
import { type ParsedDocument, placeAtOffset } from "../diagnostics/place.js";
import { isObject, type JsonObject, member } from "../json/value.js";
import { parseDocument } from "../source/parse.js";
import { isFile, isFolder, listFolder } from "../source/read-file.js";
import type { DocumentStore } from "../source/store.js";

/** A group or an array. */
export interface ZarrNode {
  /** From the store's root, which is "". */
  path: string;
  /** The file that holds its attributes, or else its other metadata. */
  file: string;
  /** As version 3 writes it, since the conventions' schemas expect that. Missing where a file cannot be read. */
  document?: Pick<ParsedDocument, "place"> & { value: JsonObject };
  diagnostics: Diagnostic[];
}

const METADATA = ["zarr.json", ".zarray", ".zgroup"];

/** Whether a path is a store, or a group or array in one. */
export function isZarrStore(path: string): boolean {
  return isFolder(path) && (/\.zarr$/i.test(basename(path)) || METADATA.some((name) => isFile(join(path, name))));
}

function readMetadata(store: DocumentStore, path: string, diagnostics: Diagnostic[]): ParsedDocument | undefined {
  try {
    const source = store.readText(path);
    // Python writes these words into attributes. A number of the same length keeps every place.
    const text = source.text.replace(/"(?:[^"\\]|\\.)*"|\b(NaN|Infinity)\b/g, (token, word, offset) => {
      if (word)
        diagnostics.push(warning("syntax", `${word} is no JSON, and is checked as 0`, placeAtOffset(source, offset)));
      return word ? "0".padEnd(word.length) : token;
    });
    const document = parseDocument({ ...source, text }, { syntax: "json" });
    if (isObject(document.value)) return document;
    diagnostics.push(error("syntax", "Zarr metadata should be a JSON object", document.place("")));
  } catch (thrown) {
    diagnostics.push(...diagnosticsOf(thrown));
  }
  return undefined;
}

function nodeAt(store: DocumentStore, folder: string, path: string, name: string): ZarrNode {
  const diagnostics: Diagnostic[] = [];
  const hasAttributes = name !== "zarr.json" && isFile(join(folder, ".zattrs"));
  const main = readMetadata(store, join(folder, name), diagnostics);
  const attributes = hasAttributes ? readMetadata(store, join(folder, ".zattrs"), diagnostics) : undefined;
  const node = { path, file: store.nameOf(join(folder, hasAttributes ? ".zattrs" : name)), diagnostics };
  if (!main || (hasAttributes && !attributes)) return node;
  const value = main.value as JsonObject;
  if (name === "zarr.json") return { ...node, document: { value, place: (...at) => main.place(...at) } };
  const place: ParsedDocument["place"] = (pointer, part) =>
    attributes && /^\/attributes(\/|$)/.test(pointer)
      ? attributes.place(pointer.slice(11), part)
      : main.place(pointer, part);
  const kind = name === ".zarray" ? "array" : "group";
  return { ...node, document: { value: { ...value, node_type: kind, attributes: attributes?.value ?? {} }, place } };
}

/** Every node, parents first. An array's folder holds its chunks, and is never listed. */
export function* nodesOf(store: DocumentStore, folder: string, path = ""): Generator<ZarrNode> {
  const name = METADATA.find((it) => isFile(join(folder, it)));
  const node = name === undefined ? undefined : nodeAt(store, folder, path, name);
  if (node) yield node;
  const isGroup = name === ".zgroup" || member(node?.document?.value, "node_type") === "group";
  if (node && !isGroup) return;
  for (const child of listFolder(folder).filter((it) => !it.startsWith(".") && isFolder(join(folder, it)))) {
    const [inner, innerPath] = [join(folder, child), path ? `${path}/${child}` : child];
    if (!lstatSync(inner).isSymbolicLink()) yield* nodesOf(store, inner, innerPath);
    else {
      const file = store.nameOf(inner);
      yield {
        path: innerPath,
        file,
        diagnostics: [error("not-checked", "a link is not followed, so this node is not checked", { file })],
      };
    }
  }
}
