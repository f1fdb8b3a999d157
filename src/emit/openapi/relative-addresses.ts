import { dirname } from "node:path";
import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import { withoutSecrets } from "../../diagnostics/secrets.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { Part } from "../../register/openapi/part.js";
import type { Register } from "../../register/register.js";
import { decodeUriPart, encodePointer, isRelative, resolveUri, splitFragment } from "../../schema/link/uri.js";
import type { SchemaNode } from "../../schema/node.js";
import { isOpenIn } from "../../source/open-paths.js";
import { parseDocument } from "../../source/parse.js";
import { encodePath, relativePath } from "../../source/paths.js";
import { isFile, isFolder } from "../../source/read-file.js";
import type { Bundle } from "./bundle.js";

/** The value of a JSON example. Any other is no value that a document could hold as it is. */
function jsonIn({ store }: Register, path: string): Json | undefined {
  if (!/\.\w*json(ld)?$/i.test(path)) return undefined;
  try {
    return parseDocument(store.readText(path), { syntax: "json" }).value;
  } catch (thrown) {
    // An example may be malformed on purpose.
    return void diagnosticsOf(thrown);
  }
}

/** An address as it is written in the sources, and the object of the output that holds it. */
interface HeldAddress {
  holder: JsonObject;
  field: string;
  part: Part;
}

/** Changes a relative address so that it holds in the output. Gives a warning where it leads nowhere. */
function moveAddress(register: Register, { holder, field, part }: HeldAddress, output: string): Diagnostic[] {
  const text = part.value as string;
  const [address] = splitFragment(text);
  const url = resolveUri(text, part.document.url);
  if (url === undefined || address === "" || !isRelative(text)) return [];
  const suffix = text.slice(text.search(/[?#]|$/));
  if (!url.startsWith("file:")) {
    holder[field] = withoutSecrets(url) + text.slice(address.length);
    return [];
  }
  // It names a place on the API's host, wherever the document stands.
  if (address.startsWith("/")) return [];
  const path = register.store.pathOf(url);
  if (path === undefined || !(isFile(path) || isFolder(path))) {
    const message = `${field} "${text}" names no file, and is written as it stands`;
    return [warning("dead-link", message, part.document.place(part.pointer, "value"))];
  }
  const isExample = field === "externalValue" && suffix === "" && !("value" in holder);
  const value = isExample && isOpenIn([register.root, register.sourcesDir], path) ? jsonIn(register, path) : undefined;
  if (value === undefined) holder[field] = encodePath(relativePath(dirname(output), path)) + suffix;
  else {
    delete holder[field];
    holder.value = value;
  }
  return [];
}

/**
 * An address such as an `externalValue` is relative to the file in which it stands. This changes each in the bundle so
 * that it holds in the one document, and gives a warning for each that leads nowhere.
 * @param output the absolute path of that document
 */
export function moveAddresses(register: Register, bundle: Bundle, root: Part, output: string): Diagnostic[] {
  const diagnostics = bundle.addresses.flatMap((held) => {
    const { holder, field, part } = held;
    if (field !== "operationRef") return moveAddress(register, held, output);
    const text = part.value as string;
    const [url, [, fragment]] = [resolveUri(text, part.document.url), splitFragment(text)];
    const pointer = bundle.pointerOfOperation(`${url}#${decodeUriPart(fragment)}`);
    if (pointer === undefined && url !== root.document.url) return moveAddress(register, held, output);
    holder[field] = `#${pointer === undefined ? fragment : encodePointer(pointer)}`;
    return [];
  });
  return register.attributed(diagnostics);
}

/** For the `externalDocs` of these schemas, the copies whose address holds in the output. */
export function movedDocs(
  register: Register,
  nodes: Iterable<SchemaNode>,
  output: string,
  diagnostics: Diagnostic[],
): [Json, Json][] {
  return [...nodes].flatMap((node): [Json, Json][] => {
    const written = node.data("externalDocs");
    if (!isObject(written) || typeof written.url !== "string" || !isRelative(written.url)) return [];
    const { document, pointer } = (node.parts.findLast((it) => it.has("externalDocs")) ?? node).origin;
    const [holder, part] = [{ ...written }, new Part(document, `${pointer}/externalDocs/url`)];
    if (part.value === written.url) diagnostics.push(...moveAddress(register, { holder, field: "url", part }, output));
    return [[written, holder]];
  });
}
