import { type Diagnostic, error, warning } from "../diagnostics/diagnostic.js";
import { isObject, type Json, member, stringsOf } from "../json/value.js";
import type { Block } from "./block.js";
import { type ListedProgram, TRANSFORM_TYPES, transformProgramsOf } from "./programs.js";
import type { Register } from "./register.js";

export const [JSON_TYPE, JSON_LD, TURTLE, RDF_XML] = [
  "application/json",
  "application/ld+json",
  "text/turtle",
  "application/rdf+xml",
];

/** As register.json has it. */
export type MediaType = { mimeType: string; label?: string; defaultExtension?: string };

const KNOWN: [mimeType: string, label: string, extension: string, ...aliases: string[]][] = [
  [JSON_TYPE, "JSON", "json"],
  [JSON_LD, "JSON-LD", "jsonld", "json-ld"],
  ["application/geo+json", "GeoJSON", "geojson"],
  [TURTLE, "RDF/Turtle", "ttl", "turtle", "rdf/turtle"],
  [RDF_XML, "RDF/XML", "rdf", "rdf/xml"],
  ["application/xml", "XML", "xml", "text/xml"],
  ["application/yaml", "YAML", "yaml", "yml", "application/x-yaml", "text/yaml"],
  ["text/csv", "CSV", "csv"],
  ["text/html", "HTML", "html"],
  ["text/markdown", "Markdown", "md", "markdown"],
  ["text/plain", "Plain text", "txt", "text", "plaintext"],
];

const GRAPHS = [TURTLE, RDF_XML];
const DEFAULTS: Record<string, [inputs: string[], outputs: string[]]> = {
  jq: [[JSON_TYPE], [JSON_TYPE]],
  xslt: [["application/xml"], ["application/xml"]],
  "sparql-construct": [GRAPHS, GRAPHS],
  "sparql-update": [GRAPHS, GRAPHS],
  "shacl-af-rule": [GRAPHS, GRAPHS],
  "jsonld-frame": [[...GRAPHS, JSON_LD], [JSON_LD]],
  "semantic-uplift": [[JSON_TYPE], GRAPHS],
};

/** Of a snippet's language, or of an item of `mediaTypes`. */
export function mediaTypeOf(given: Json): MediaType {
  const name = String(member(given, "mimeType") ?? given)
    .trim()
    .toLowerCase();
  const known = KNOWN.find(([mimeType, , ...names]) => mimeType === name || names.includes(name));
  const usual = known ? { mimeType: known[0], label: known[1], defaultExtension: known[2] } : { mimeType: name };
  return { ...usual, ...(isObject(given) && given), mimeType: usual.mimeType };
}

export interface Transform extends ListedProgram {
  id: string;
  inputs: MediaType[];
  outputs: MediaType[];
  /** The identifiers of the blocks that its outputs have to fit. */
  profiles: string[];
  /** False for a script, and for a type that a plugin brings. */
  isRun: boolean;
}

/** A block's transforms, with a warning for each that is never run. Never throws for a fault in the input. */
export async function transformsOf(
  register: Register,
  block: Block,
): Promise<{ transforms: Transform[]; diagnostics: Diagnostic[] }> {
  const { listed, diagnostics: found } = await transformProgramsOf(register, block);
  const diagnostics = [...found];
  const transforms: Transform[] = [];
  for (const item of listed) {
    const { written, document, pointer } = item;
    const [id, type] = [String(written.id ?? ""), String(written.type)];
    if (id === "" || transforms.some((other) => other.id === id)) {
      diagnostics.push(
        error("invalid-step", 'each transform needs an "id" of its own', document.place(`${pointer}/id`)),
      );
      continue;
    }
    const typesOf = (key: string, index: number): MediaType[] => {
      const given = [member(written[key], "mediaTypes") ?? []].flat();
      return (given.length > 0 ? given : (Object.hasOwn(DEFAULTS, type) && DEFAULTS[type]?.[index]) || []).map(
        mediaTypeOf,
      );
    };
    const profiles = stringsOf(member(written.outputs, "profiles")).map((it) => it.replace(/^bblocks:\/\//, ""));
    const isRun = TRANSFORM_TYPES.includes(type);
    transforms.push({ ...item, id, inputs: typesOf("inputs", 0), outputs: typesOf("outputs", 1), profiles, isRun });
    if (isRun || written.type === undefined) continue;
    const details = { ...document.place(`${pointer}/type`, "value"), hint: `only ${TRANSFORM_TYPES.join(", ")} are` };
    diagnostics.push(warning("not-run", `the ${type} transform "${id}" is not run`, details));
  }
  return { transforms, diagnostics: register.attributed(diagnostics, block) };
}
