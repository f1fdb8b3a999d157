import { type Diagnostic, distinct } from "../../diagnostics/diagnostic.js";
import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import type { Register } from "../../register/register.js";
import type { SchemaNode } from "../../schema/node.js";
import { reachable } from "../../schema/walk.js";
import type { Components } from "./component-names.js";
import { type Discriminator, followDiscriminators } from "./discriminators.js";
import { Oas30Renderer } from "./oas30.js";
import { Oas31Renderer } from "./oas31.js";
import { movedDocs } from "./relative-addresses.js";
import { substitute } from "./substitute.js";

export type OasVersion = "3.1" | "3.0";

export const DECLARED_VERSIONS: Record<OasVersion, string> = { "3.0": "3.0.3", "3.1": "3.1.0" };

export function defaultVersionOf({ settings }: Register): OasVersion {
  return settings.downcompileOas30 ? "3.0" : "3.1";
}

export interface WrittenSchemas {
  /** `components.schemas` */
  schemas: JsonObject;
  /** In the order in which they were given. */
  inline: Json[];
  diagnostics: Diagnostic[];
}

const refTo = (name: string): string => `#/components/schemas/${name}`;

function renamed({ written, mapping, implicit }: Discriminator, components: Components): JsonObject {
  const moved = [...implicit].filter(([value, node]) => components.nameOf(node) !== value);
  const entries = [...mapping, ...moved].map(([value, node]) => [value, refTo(components.nameOf(node))] as const);
  return written.mapping === undefined && entries.length === 0 ? written : { ...written, mapping: objectFrom(entries) };
}

/**
 * Writes the components, with all that they refer to.
 * @param output the absolute path of the document, from which its relative addresses have to hold
 * @param inline the schemas of parameters and bodies, which stay where they are
 */
export async function writeSchemas(
  register: Register,
  components: Components,
  oas: OasVersion,
  output: string | undefined,
  inline: SchemaNode[] = [],
): Promise<WrittenSchemas> {
  const { found, linked, diagnostics } = await followDiscriminators(register, [...components.names.keys(), ...inline]);
  const selected = found.flatMap(({ mapping, implicit }) => [...mapping.values(), ...implicit.values()]);
  components.complete(linked, selected, inline);
  const nodes = reachable([...components.names.keys(), ...inline]);
  const replacements = new Map<Json, Json>([
    ...found.map((it): [Json, Json] => [it.written, renamed(it, components)]),
    ...(output === undefined ? [] : movedDocs(register, nodes, output, diagnostics)),
  ]);
  const refs = new Map([...components.names].map(([node, name]) => [node, refTo(name)]));
  const renderer = oas === "3.0" ? new Oas30Renderer(refs, inline) : new Oas31Renderer((node) => refs.get(node));
  const write = (node: SchemaNode): Json => substitute(renderer.body(node), replacements);
  return {
    schemas: objectFrom([...components.schemas].map(([name, node]) => [name, write(node)])),
    inline: inline.map((node) => (refs.has(node) ? { $ref: refs.get(node) as string } : write(node))),
    diagnostics: distinct(
      register.attributed([...diagnostics, ...(renderer instanceof Oas30Renderer ? renderer.diagnostics : [])]),
    ),
  };
}
