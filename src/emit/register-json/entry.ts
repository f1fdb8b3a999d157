import { cached } from "../../cache.js";
import { present } from "../../json/present.js";
import { entriesOf, type JsonObject, objectFrom } from "../../json/value.js";
import { type Block, generatedPathsOf, hasSchema, isComposed } from "../../register/block.js";
import { dependenciesOf } from "../../register/dependencies.js";
import { ownFilesOf } from "../../register/lineage.js";
import type { FileReference } from "../../register/references.js";
import type { Register } from "../../register/register.js";
import { formPathsOf, pageFolderOf, publishedUrlOf, urlAt } from "../published-layout.js";

/** The fields that link to generated files. They are ours in any entry, whoever wrote the rest. */
export const GENERATED_FIELDS = ["resolvedSchema", "structuredSchema", "formSchema", "formUiSchema", "formData"];

/** Fields of `bblock.json` that hold local paths or our settings, or are worked out, and so are not copied. */
const DERIVED_FIELDS = [
  "itemIdentifier",
  "schema",
  "ldContext",
  "shaclShapes",
  "shaclRules",
  "shaclClosures",
  "dependsOn",
  "openAPIDocument",
  "ontology",
  "resources",
  "rdfData",
  "kit",
];

/** Writes blocks as entries of register.json. */
export class EntryWriter {
  private readonly byIdentifier: Map<string, Block>;
  private readonly dependencies = new Map<Block, Promise<string[]>>();
  private readonly shapes = new Map<Block, string[]>();

  /** @param isGenerated whether a generated file of a block is there, or will be */
  constructor(
    private readonly register: Register,
    private readonly base: string,
    private readonly isGenerated: (block: Block, path: string) => boolean,
  ) {
    this.byIdentifier = new Map(register.blocks.map((block) => [block.identifier, block]));
  }

  generatedFields(block: Block): JsonObject {
    const { resolved, structured } = generatedPathsOf(block);
    const { schema, uischema, data } = formPathsOf(this.register, block);
    const urls = [resolved, structured, schema, uischema, data].map((path) => this.generatedUrl(block, path));
    return present(Object.fromEntries(GENERATED_FIELDS.map((field, index) => [field, urls[index]])));
  }

  async entry(block: Block): Promise<JsonObject> {
    const { metadata, identifier, name } = block;
    const dependsOn = await this.dependenciesOf(block);
    const own = ownFilesOf(this.register, block);
    const context = this.urlOf(own.context?.location);
    const closures = this.urlsOf(own.closures);
    const page = `${urlAt(this.base, pageFolderOf(block))}/`;
    const resources = block.resources.flatMap((resource) => {
      const ref = this.urlOf(resource.ref);
      return ref === undefined ? [] : { ...resource, ref };
    });
    const derived = present({
      shaclShapes: await this.inheritedShapes(block),
      shaclClosures: closures.length > 0 ? closures : undefined,
      dependsOn: dependsOn.length > 0 ? dependsOn : undefined,
      ldContext: context,
      schema: await this.schemaUrls(block),
      sourceSchema: this.urlOf(block.schemaUrl ?? block.schemaPath),
      sourceLdContext: context,
      openAPIDocument: this.urlOf(block.openApi),
      sourceOpenAPIDocument: this.urlOf(block.openApi),
      ontology: this.urlOf(block.ontology),
      resources: resources.length > 0 ? resources : undefined,
      sourceFiles: `${this.urlOf(block.dir)}/`,
      documentation: { "bblocks-viewer": { mediatype: "text/html", url: page } },
    });
    return objectFrom([
      ["itemIdentifier", identifier],
      ["name", name],
      ...entriesOf(metadata).filter(([key]) => !DERIVED_FIELDS.includes(key) && !GENERATED_FIELDS.includes(key)),
      ...entriesOf(derived),
      ...entriesOf(this.generatedFields(block)),
    ]);
  }

  private urlOf(location: string | undefined): string | undefined {
    return publishedUrlOf(this.register, this.base, location);
  }

  private urlsOf(files: FileReference[]): string[] {
    return [...new Set(files.flatMap(({ location }) => this.urlOf(location) ?? []))];
  }

  private generatedUrl(block: Block, path: string): string | undefined {
    return hasSchema(block) && this.isGenerated(block, path) ? this.urlOf(path) : undefined;
  }

  private async schemaUrls(block: Block): Promise<JsonObject | undefined> {
    if (!hasSchema(block)) return undefined;
    const source = block.schemaUrl ?? block.schemaPath;
    const { json, resolved, structured } = generatedPathsOf(block);
    const whole = this.generatedUrl(block, resolved) ?? this.generatedUrl(block, structured);
    // An importer could not follow a reference to a file that is not published; the resolved schema has none.
    const { references } = await this.register.link(block);
    const files = new Set([
      block.schemaPath,
      ...references.map(({ to }) => to?.document.url.startsWith("file:") && to.document.path),
    ]);
    const needsResolved = [...files].some((path) => path && this.urlOf(path) === undefined);
    // The OGC pipeline reads only the address of the YAML, and JSON is YAML.
    const asBoth = (url?: string): JsonObject => present({ "application/yaml": url, "application/json": url });
    if (needsResolved) return asBoth(whole);
    // The source of a composed schema is only a part of it.
    if (source === undefined || isComposed(block)) return asBoth(this.generatedUrl(block, json) ?? whole);
    if (/\.json$/i.test(source)) return asBoth(this.urlOf(source));
    return present({ "application/yaml": this.urlOf(source), "application/json": this.generatedUrl(block, json) });
  }

  private dependenciesOf(block: Block): Promise<string[]> {
    return cached(this.dependencies, block, () => dependenciesOf(this.register, block));
  }

  private ownShapes(block: Block): string[] {
    return cached(this.shapes, block, () => this.urlsOf(ownFilesOf(this.register, block).shapes));
  }

  /** As the pipeline lists them: the block's own shapes, and those of each block here that it depends on. */
  private async inheritedShapes(block: Block): Promise<JsonObject> {
    const reached = new Set([block]);
    for (const next of reached) {
      for (const identifier of await this.dependenciesOf(next)) reached.add(this.byIdentifier.get(identifier) ?? block);
    }
    const withShapes = [...reached].filter((it) => this.ownShapes(it).length > 0);
    return objectFrom(withShapes.map((it) => [it.identifier, this.ownShapes(it)]));
  }
}
