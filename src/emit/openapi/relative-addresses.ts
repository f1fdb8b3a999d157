import { dirname } from "node:path";
import { type Diagnostic, diagnosticsOf, warning } from "../../diagnostics/diagnostic.js";
import { withoutSecrets } from "../../diagnostics/secrets.js";
import type { Json } from "../../json/value.js";
import type { Part } from "../../register/openapi/part.js";
import type { Register } from "../../register/register.js";
import { decodeUriPart, encodePointer, isRelative, resolveUri, splitFragment } from "../../schema/link/uri.js";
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

/**
 * An address such as an `externalValue` is relative to the file in which it stands. This changes each in the bundle so
 * that it holds in the one document, and gives a warning for each that leads nowhere.
 * @param output the absolute path of that document
 */
export function moveAddresses(register: Register, bundle: Bundle, root: Part, output: string): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  for (const { holder, field, part } of bundle.addresses) {
    const text = part.value as string;
    const [address, fragment] = splitFragment(text);
    const url = resolveUri(text, part.document.url);
    if (field === "operationRef") {
      const pointer = bundle.pointerOfOperation(`${url}#${decodeUriPart(fragment)}`);
      if (pointer !== undefined || url === root.document.url) {
        holder[field] = `#${pointer === undefined ? fragment : encodePointer(pointer)}`;
        continue;
      }
    }
    if (url === undefined || address === "" || !isRelative(text)) continue;
    const suffix = text.slice(text.search(/[?#]|$/));
    if (!url.startsWith("file:")) {
      holder[field] = withoutSecrets(url) + text.slice(address.length);
      continue;
    }
    // It names a place on the API's host, wherever the document stands.
    if (address.startsWith("/")) continue;
    const path = register.store.pathOf(url);
    if (path === undefined || !(isFile(path) || isFolder(path))) {
      const message = `${field} "${text}" names no file, and is written as it stands`;
      diagnostics.push(warning("dead-link", message, part.document.place(part.pointer, "value")));
      continue;
    }
    const isExample = field === "externalValue" && suffix === "" && !("value" in holder);
    const value =
      isExample && isOpenIn([register.root, register.sourcesDir], path) ? jsonIn(register, path) : undefined;
    if (value === undefined) holder[field] = encodePath(relativePath(dirname(output), path)) + suffix;
    else {
      delete holder[field];
      holder.value = value;
    }
  }
  return register.attributed(diagnostics);
}
