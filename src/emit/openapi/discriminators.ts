import { type Diagnostic, isError, warning } from "../../diagnostics/diagnostic.js";
import { joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { isObject, type JsonObject } from "../../json/value.js";
import { Part } from "../../register/openapi/part.js";
import { linkReference } from "../../register/openapi/schemas.js";
import type { Register } from "../../register/register.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { encodePointer } from "../../schema/link/uri.js";
import type { SchemaNode } from "../../schema/node.js";
import { reachable } from "../../schema/walk.js";

const CONTAINERS = ["/components/schemas", "/$defs", "/definitions"];

export interface Discriminator {
  /** The keyword's value in the graph. */
  written: JsonObject;
  mapping: Map<string, SchemaNode>;
  /** The branches that a value selects by their name in the sources, which the output may change. */
  implicit: Map<string, SchemaNode>;
}

export interface Discriminators {
  found: Discriminator[];
  /** What the mappings lead to. Nothing else need refer to it. */
  linked: LinkedSchema[];
  diagnostics: Diagnostic[];
}

/** A mapping holds a reference, or the name of a schema. */
function referenceFor({ blocks }: Register, { document, value }: Part): string {
  const text = String(value);
  const pointer = CONTAINERS.map((it) => joinPointer(it, text)).find((it) => valueAt(document.value, it) !== undefined);
  const [block, rival] = blocks.filter(({ name }) => name === text);
  return pointer ? `#${encodePointer(pointer)}` : block && !rival ? `bblocks://${block.identifier}` : text;
}

function namedBranches(node: SchemaNode): [string, SchemaNode][] {
  return [...node.list("oneOf"), ...node.list("anyOf")].flatMap(({ ref }): [string, SchemaNode][] => {
    const pointer = ref?.origin.pointer ?? "";
    const isNamed = CONTAINERS.includes(pointer.replace(/\/[^/]*$/, ""));
    return ref && isNamed ? [[splitPointer(pointer).at(-1) as string, ref]] : [];
  });
}

/** Merging by override makes other nodes of the same source. */
function isSameSource({ core: { origin: a } }: SchemaNode, { core: { origin: b } }: SchemaNode): boolean {
  return a.document === b.document && a.pointer === b.pointer;
}

/** Follows the `discriminator` mappings of all that the roots lead to. To the graph they are only data. */
export async function followDiscriminators(register: Register, roots: SchemaNode[]): Promise<Discriminators> {
  const result: Discriminators = { found: [], linked: [], diagnostics: [] };
  const nodes = reachable(roots);
  for (const node of nodes) {
    const written = node.data("discriminator");
    if (!isObject(written)) continue;
    const { document, pointer } = (node.parts.findLast((part) => part.has("discriminator")) ?? node).origin;
    const mapping = new Map<string, SchemaNode>();
    for (const [value, entry] of new Part(document, `${pointer}/discriminator/mapping`).entries) {
      const { schema, diagnostics } = await linkReference(register, entry, referenceFor(register, entry));
      const fault = diagnostics.find(isError);
      if (fault || !schema?.root.ref) {
        const message = `the discriminator's mapping for "${value}" is left out: ${fault?.message ?? "it names no schema"}`;
        result.diagnostics.push(warning("discriminator-unresolved", message, { ...entry.place, hint: fault?.hint }));
        continue;
      }
      mapping.set(value, schema.root.ref);
      result.linked.push(schema);
      for (const more of reachable([schema.root.ref])) nodes.add(more);
    }
    const isMapped = (branch: SchemaNode): boolean => [...mapping.values()].some((it) => isSameSource(it, branch));
    const implicit = new Map(namedBranches(node).filter(([name, branch]) => !mapping.has(name) && !isMapped(branch)));
    result.found.push({ written, mapping, implicit });
  }
  return result;
}
