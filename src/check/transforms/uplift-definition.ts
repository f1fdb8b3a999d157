import { BblocksError, diagnosticsOf } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { valueAt } from "../../json/pointer.js";
import { copyJson, entriesOf, isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import { applyJq } from "../../model/shacl/jq.js";
import { type Program, programFailed } from "../../rdf/transform/program.js";
import { selectByJsonPath } from "../../register/examples/json-path.js";
import { parseDocument } from "../../source/parse.js";

/** For code that is JSON or YAML. */
export function documentOfProgram(program: Program): ParsedDocument {
  try {
    return parseDocument(program.source, { syntax: "yaml" });
  } catch (thrown) {
    const { file } = program.source;
    throw new BblocksError(diagnosticsOf(thrown).map((it) => ({ ...it, ...program.locate({ file, ...it }) })));
  }
}

/**
 * A `semantic-uplift` transform makes JSON-LD of JSON, as OGC's ingest_json does: its jq programs in `transform`, then
 * the `types` and the `context` of the objects at each JSONPath. Throws a `BblocksError`.
 */
export async function applyUpliftDefinition(program: Program, input: ParsedDocument): Promise<ParsedDocument> {
  const definition = documentOfProgram(program);
  const setting = (key: string): Json | undefined => member(definition.value, key) ?? undefined;
  const placeOf = (pointer: string) => program.locate(definition.place(pointer));
  const graph = setting("path-scope") === "document" ? undefined : member(input.value, "@graph");
  let document = graph === undefined ? input : { ...input, value: graph };
  for (const text of stringsOf(setting("transform"))) {
    const step = { type: "jq", source: { ...program.source, text }, locate: () => placeOf("/transform") };
    document = await applyJq(step, document);
  }
  const value = copyJson(document.value);
  const objectsAt = async (key: string, path: string): Promise<JsonObject[]> => {
    const { pointers, fault } = await selectByJsonPath(value, path === "." ? "$" : path);
    if (fault) throw programFailed(program, fault, placeOf(`/${key}`));
    return pointers.flatMap((pointer) => valueAt(value, pointer) ?? []).filter(isObject);
  };
  const byPath = (key: string): [string, Json][] => {
    const map = setting(key);
    return isObject(map) ? entriesOf(map) : [];
  };
  const withContext = (object: JsonObject, context: Json): Json[] => {
    const both = [context, object["@context"] ?? []];
    return (setting("context-position") === "after" ? both.reverse() : both).flat();
  };
  for (const [path, types] of byPath("types"))
    for (const object of await objectsAt("types", path)) object["@type"] = [object["@type"] ?? [], types].flat();
  const isRoot = (path: string): boolean => path === "$" || path === ".";
  for (const [path, context] of byPath("context").filter(([path]) => !isRoot(path)))
    for (const object of await objectsAt("context", path)) object["@context"] = withContext(object, context);

  const whole =
    graph === undefined && isObject(value)
      ? value
      : { ...(graph === undefined ? {} : (input.value as JsonObject)), "@graph": value };
  for (const [, context] of byPath("context").filter(([path]) => isRoot(path)))
    whole["@context"] = withContext(whole, context);
  const base = stringsOf(setting("base-uri") ?? setting("base")).map((iri) => ({ "@base": iri }));
  const context = [...base, whole["@context"] ?? []].flat();
  return { ...document, url: program.source.url, value: { ...whole, "@context": context } };
}
