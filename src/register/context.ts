import { type Diagnostic, error } from "../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../diagnostics/place.js";
import { isObject, type Json, member } from "../json/value.js";
import type { Block } from "./block.js";
import { annotatedContextOf } from "./context-annotations.js";
import { type Ancestor, lineageOf, ownFilesOf } from "./lineage.js";
import { type FileReference, faultsOfReading, locationOf, requireInRegister } from "./references.js";
import type { Register } from "./register.js";

/** A JSON-LD context, and where it is written. */
export interface ContextSource {
  /** What `@context` holds: a map of terms, a URL, or a list of those. */
  value: Json;
  document: ParsedDocument;
  /** Of `value` in the document. */
  pointer: string;
  /** Set where a block of this register brings it. */
  block?: Block;
}

export interface Contexts {
  /** In the order in which they apply: a later term wins. */
  contexts: ContextSource[];
  diagnostics: Diagnostic[];
}

async function readFile(register: Register, file: FileReference, block: Block | undefined): Promise<Contexts> {
  try {
    if (block) requireInRegister(register, block, file);
    const document = await register.store.load(file.location);
    const wrapped = member(document.value, "@context");
    if (wrapped !== undefined)
      return { contexts: [{ value: wrapped, document, pointer: "/@context", block }], diagnostics: [] };
    if (isObject(document.value))
      return { contexts: [{ value: document.value, document, pointer: "", block }], diagnostics: [] };
    return {
      contexts: [],
      diagnostics: [error("invalid-context", 'expected a map with "@context"', document.place(""))],
    };
  } catch (thrown) {
    return { contexts: [], diagnostics: faultsOfReading(thrown, file) };
  }
}

function joined(parts: Contexts[]): Contexts {
  return { contexts: parts.flatMap((it) => it.contexts), diagnostics: parts.flatMap((it) => it.diagnostics) };
}

async function read(register: Register, { block, context }: Ancestor): Promise<Contexts> {
  const files = context ? [context] : [];
  const schema = block && (await register.link(block)).schema?.document;
  const named = member(schema?.value, "x-jsonld-context");
  if (block && schema && typeof named === "string") {
    const location = locationOf(register, block, named);
    if (location !== context?.location) files.push({ location, namedAt: () => schema.place("/x-jsonld-context") });
  }
  const parts = await Promise.all(files.map((file) => readFile(register, file, block)));
  const value = schema && annotatedContextOf(schema.value);
  if (schema && value) parts.push({ contexts: [{ value, document: schema, pointer: "", block }], diagnostics: [] });
  return joined(parts);
}

const known = new WeakMap<Ancestor, Promise<Contexts>>();

function readOnce(register: Register, ancestor: Ancestor): Promise<Contexts> {
  const contexts = known.get(ancestor) ?? read(register, ancestor);
  known.set(ancestor, contexts);
  return contexts;
}

/** A block's `context.jsonld` or `ldContext`, then what the `x-jsonld-*` keywords of its schema add. */
export function ownContextOf(register: Register, block: Block): Promise<Contexts> {
  return readOnce(register, ownFilesOf(register, block));
}

/** The contexts of the blocks that a block depends on, the farthest first, then its own. Never throws for bad input. */
export async function contextsOf(register: Register, block: Block): Promise<Contexts> {
  const { ancestors } = await lineageOf(register, block);
  return joined(await Promise.all(ancestors.toReversed().map((ancestor) => readOnce(register, ancestor))));
}
