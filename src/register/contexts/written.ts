import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { isObject, member } from "../../json/value.js";
import { aroundOf } from "../../schema/link/loader.js";
import { resolveUri } from "../../schema/link/uri.js";
import { asWarning, takeFlaws } from "../../source/parse.js";
import type { Block } from "../block.js";
import { type FileReference, faultsOfReading, locationOf, requireInRegister } from "../references.js";
import type { Register } from "../register.js";
import { CONTEXT } from "../wanted.js";
import type { WrittenContext } from "./inline.js";

export interface WrittenContexts {
  /** In the order in which they apply: a later term wins. */
  contexts: WrittenContext[];
  diagnostics: Diagnostic[];
}

async function readFile(register: Register, file: FileReference, block: Block | undefined): Promise<WrittenContexts> {
  try {
    if (block) requireInRegister(register, block, file);
    const document = await register.ownAddresses.load(file.location, { wanted: CONTEXT });
    const diagnostics = takeFlaws(document).map(asWarning);
    const wrapped = member(document.value, "@context");
    if (wrapped !== undefined) return { contexts: [{ value: wrapped, document, pointer: "/@context" }], diagnostics };
    if (isObject(document.value)) return { contexts: [{ value: document.value, document, pointer: "" }], diagnostics };
    return {
      contexts: [],
      diagnostics: [error("invalid-context", 'expected a map with "@context"', document.place(""))],
    };
  } catch (thrown) {
    return { contexts: [], diagnostics: faultsOfReading(thrown, file) };
  }
}

/** The file that `x-jsonld-context` names. A fetched schema cannot name a local one. */
function namedBy(register: Register, composed: ParsedDocument, block: Block | undefined): FileReference | undefined {
  const schema = aroundOf(composed)?.document ?? composed;
  const named = member(schema.value, "x-jsonld-context");
  if (typeof named !== "string") return undefined;
  const isLocal = schema.url.startsWith("file:");
  const location = block && isLocal ? locationOf(register, block, named) : resolveUri(named, schema.url);
  if (location === undefined || (!isLocal && location.startsWith("file:"))) return undefined;
  return { location, namedAt: () => schema.place("/x-jsonld-context") };
}

/**
 * A block's context file, then the one that its schema names. Never throws for a fault in the input.
 * @param block missing for a block of another register
 */
export async function readContexts(
  register: Register,
  context: FileReference | undefined,
  schema: ParsedDocument | undefined,
  block?: Block,
): Promise<WrittenContexts> {
  const named = schema && namedBy(register, schema, block);
  const files = [context, named?.location === context?.location ? undefined : named].flatMap((it) => it ?? []);
  const parts = await Promise.all(files.map((file) => readFile(register, file, block)));
  return { contexts: parts.flatMap((it) => it.contexts), diagnostics: parts.flatMap((it) => it.diagnostics) };
}
