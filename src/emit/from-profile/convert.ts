import { BblocksError, type Diagnostic, distinct, error, throwOnErrors } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, type JsonObject, objectFrom } from "../../json/value.js";
import { Part } from "../../register/openapi/part.js";
import type { Register } from "../../register/register.js";
import { OUTPUT_DIALECT } from "../../schema/link/dialect.js";
import { componentName } from "../named-schemas.js";
import { type Files, metadataOf } from "../scaffold/block-files.js";
import { asYaml } from "../yaml.js";
import { ApiDefinition, COLLECTION_BLOCK } from "./api-definition.js";
import { collectionSchema } from "./collection-schema.js";
import { Field, present } from "./field.js";
import { requirementsOf } from "./requirements.js";

/** Where the builder puts a profile's classes. */
const DEFAULT_BASE = "http://www.opengis.net/spec/ogcapi-edr-3/1.0";

const HINTS = {
  document_metadata: "`spec` takes its number and editors from the settings kit.spec-number and kit.spec-editors",
  schema_ref: "to enforce it, write `schema: {$ref: URL}` under that media type in openapi.yaml",
  minimum_bbox: "the builder does not enforce it either",
  pubsub: "AsyncAPI is not written",
};

/** Each collection is an example, so that `examples` enforces the profile's constraints. */
function exampleFiles(collections: Map<string, Field>): Files {
  const files: Files = {};
  const taken = new Set<string>();
  const examples = [...collections].map(([id, collection]) => {
    // Some file systems know no letter case.
    let ref = `example-${componentName(id).slice(0, 100)}.json`;
    if (taken.has(ref.toLowerCase())) ref = ref.replace(/\.json$/, `-${taken.size + 1}.json`);
    taken.add(ref.toLowerCase());
    const members = entriesOf(collection.map() ?? {}).filter(([key]) => key !== "post_queries");
    files[ref] = stringifyJson(objectFrom(members));
    return { title: collection.at("title").text() ?? id, snippets: [{ language: "json", ref }] };
  });
  return { ...files, "examples.yaml": asYaml({ examples }) };
}

/**
 * The files of an `api` block, and of the collection block within it, for a file of the EDR profile builder.
 * The warnings name each key that is in neither. Throws where the file is faulty.
 */
export function convertProfile(
  register: Register,
  document: ParsedDocument,
): { files: Files; diagnostics: Diagnostic[] } {
  const profile = new Field(new Part(document));
  if (!isObject(document.value) || !["name", "collections"].some((key) => profile.at(key).exists)) {
    const message = "this is no file of the profile builder: it has neither name nor collections";
    throw new BblocksError(error("invalid-profile", message, profile.part.place));
  }
  const [name, title] = [profile.at("name").requiredText(), profile.at("title").requiredText()];
  if (/[\s/]/.test(name)) profile.at("name").refuse("cannot be a part of an identifier");
  const version = profile.at("version").text() ?? "1.0";
  const description = profile.at("description").text()?.trim();
  const base = (profile.at("spec_uri_base").text() ?? DEFAULT_BASE).replace(/\/+$/, "");
  const collections = profile.at("collections").itemsBy("id");
  if (collections.size === 0) profile.at("collections").refuse("should have at least one collection");

  const tags = profile.at("keywords").texts();
  const block = (name: string, abstract: string, more: JsonObject): Files => ({
    "bblock.json": stringifyJson(metadataOf(register, name, { abstract, metadata: { version, tags, ...more } })),
    "description.md": `${abstract}\n`,
  });
  const requirements = requirementsOf(profile, { base, name, title });
  const about = `A collection of a service that follows ${title}.`;
  const inner: Files = {
    ...block(`${title}: collection`, about, {}),
    "schema.yaml": asYaml({
      $schema: OUTPUT_DIALECT,
      title: "Collection",
      description: about,
      ...collectionSchema(profile),
    }),
    ...exampleFiles(collections),
  };
  const files: Files = {
    ...block(title, description ?? `The API of a service that follows ${title}.`, {
      itemClass: "api",
      conformanceClasses: [`${base}/conf/${name}`],
    }),
    "openapi.yaml": asYaml(new ApiDefinition(profile).document(present({ title, description, version }), collections)),
    ...(requirements && { "requirements.yaml": asYaml(requirements) }),
    ...Object.fromEntries(Object.entries(inner).map(([file, text]) => [`${COLLECTION_BLOCK}/${file}`, text])),
  };
  throwOnErrors(profile.diagnostics);
  return { files, diagnostics: distinct([...profile.diagnostics, ...profile.leftOver(HINTS)]) };
}
