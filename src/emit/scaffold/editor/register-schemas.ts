/** What `bblock.json`, `examples.yaml` and `bblocks-config.yaml` can hold. Other tools have keys too, so none is closed. */
import type { JsonObject } from "../../../json/value.js";
import { ITEM_CLASSES, STATUSES } from "../../../register/metadata-choices.js";
import { BLOCK_OUTPUTS, EXTRA_OUTPUTS } from "../../../register/outputs.js";
import { anything, DRAFT, flag, listOf, map, oneOf, oneOrMore, text } from "./describing.js";

const link = (description: string, address: string): JsonObject =>
  listOf(description, map("A link.", { title: text("The text of the link."), [address]: text("Its address.") }));

export const METADATA: JsonObject = {
  $schema: DRAFT,
  ...map("What a building block is, and how it relates to others.", {
    name: text("The block's title, as the site shows it."),
    abstract: text("What the block is for, in a sentence or two. Markdown works."),
    status: oneOf("How far the block can be relied on.", STATUSES),
    itemClass: oneOf("What kind of thing the block defines.", ITEM_CLASSES),
    version: text('The block\'s version, in quotes, such as "1.0".'),
    dateTimeAddition: text("When the block was added, such as 2026-01-31T00:00:00Z."),
    dateOfLastChange: text("When the block was last changed, such as 2026-01-31."),
    register: text("The name of the register that the block belongs to."),
    link: text("The address of a page about the block."),
    maturity: text("How mature the block is, such as development or mature."),
    scope: text("How widely the block is meant to be used."),
    group: text("The heading under which the site lists the block."),
    highlighted: flag("Whether a viewer shows the block first."),
    tags: listOf("Words to find the block by."),
    sources: link("The documents that the block is based on.", "link"),
    links: link("Further reading.", "href"),
    dependsOn: listOf("The identifiers of blocks that this one needs. Those that its schema refers to count anyway."),
    isProfileOf: oneOrMore("The identifiers of the blocks that this one narrows. It inherits their shapes."),
    seeAlso: listOf("Identifiers or addresses of related things."),
    predecessor: text("The block that this one replaces."),
    successor: text("The block that replaces this one."),
    extends: anything("The block whose schema holds for this one too."),
    extensionPoints: map("Makes this block of another, with some of that one's parts replaced.", {
      baseBuildingBlock: text("The identifier of the block to start from."),
      extensions: map("Leads from the identifier of each part to that of its replacement."),
    }),
    schema: text("The path or address of the schema, if it is not schema.yaml."),
    ldContext: text("The path or address of the JSON-LD context, if it is not context.jsonld."),
    shaclShapes: oneOrMore("More files of SHACL shapes, beside rules.shacl."),
    shaclClosures: oneOrMore("RDF files whose triples join each example before the shapes check it."),
    ontology: text("The path or address of the block's ontology."),
    openAPIDocument: text("The path or address of the block's OpenAPI document."),
    conformanceClasses: listOf("The URIs of the conformance classes that the block belongs to."),
    isTypeLibrary: flag("The schema only holds definitions under $defs, for others to refer to."),
  }),
};

const prefixes = map("Prefixes with their IRIs, which the examples may use without declaring them.");
const baseUri = text("The IRI against which relative identifiers are resolved.");
const snippet = map("One form of the example. It has either code or ref.", {
  language: { ...text("The language of the code."), examples: ["json", "jsonld", "yaml", "turtle"] },
  ref: text("The file that holds the example, relative to this one."),
  code: anything("The example itself."),
  "json-path": text("A JSONPath that picks the part of the file to check."),
  "schema-ref": text("The schema to check against, if it is not the block's, such as #/$defs/Address."),
  "base-uri": baseUri,
  "shacl-closure": oneOrMore("RDF files whose triples join this example before the shapes check it."),
  "require-fail": flag("The example has to fail."),
});
const entries = listOf(
  "The block's examples.",
  map("One example.", {
    title: text("The example's heading."),
    content: text("What it shows, in Markdown."),
    "base-uri": baseUri,
    prefixes,
    snippets: listOf("The example in one or more languages.", snippet),
  }),
);

export const EXAMPLES: JsonObject = {
  $schema: DRAFT,
  anyOf: [map("A block's examples, with the prefixes that they share.", { prefixes, examples: entries }), entries],
};

export const CONFIG: JsonObject = {
  $schema: DRAFT,
  ...map("The settings of a register.", {
    name: text("The register's title."),
    abstract: text("What the register is for, in a sentence or two."),
    description: text("A longer text about the register, in Markdown."),
    "identifier-prefix": text("A block's identifier is this, and then its path with dots for slashes."),
    imports: anything('The registers that bblocks:// references can reach. "default" is the main OGC register.'),
    "schema-oas30-downcompile": flag("`openapi` writes OpenAPI 3.0."),
    kit: map("The settings that only bblocks-kit reads.", {
      outputs: oneOrMore("What `build` also writes.", { enum: [...EXTRA_OUTPUTS] }),
      omit: oneOrMore("What `build` leaves out.", { enum: [...BLOCK_OUTPUTS] }),
      indent: anything("The indentation of generated files: 1 to 8 or tab, or a map of such by output."),
      "max-inline-size": anything('Past this size, such as "4 MB", resolvedSchema.json keeps its types under $defs.'),
      "resolved-shape": oneOf("The shape of resolvedSchema.json. structured keeps repeated types under $defs.", [
        "inline",
        "flat",
        "structured",
      ]),
      "flatten-allof": flag("resolvedSchema.json has its allOf merged."),
      merge: oneOf("strict keeps every constraint. With override, a later one replaces an earlier.", [
        "strict",
        "override",
      ]),
      nullable: flag("OpenAPI 3.0's nullable counts in files without $schema."),
      "base-url": text("The address at which the register's root is published."),
      "conforms-to-path": oneOrMore("The properties that lead to a record's conformance URIs."),
      "term-code-path": oneOrMore("The properties that lead to a record's term code."),
      "term-codes": map("Leads from term codes to the names of profiles."),
      rules: map("The level of each audit rule, by its code: error, warning, info or off."),
      "spec-base": text("What the identifiers of `spec` begin with."),
      "spec-number": anything("The document number that `spec` prints."),
      "spec-editors": oneOrMore("The editors that `spec` names."),
      timeout: { ...anything("The seconds that one fetch may take."), type: "number" },
    }),
  }),
};
