import { diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { isEditable } from "../../edit/edit.js";
import { valueAt } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import { meaningsByObject } from "../../model/document-meanings.js";
import { Meanings } from "../../model/meanings.js";
import type { Block } from "../../register/block.js";
import { contextOf } from "../../register/context.js";
import { type BlockExamples, type Example, examplesOf, readExample } from "../../register/examples/index.js";
import type { Register } from "../../register/register.js";
import type { LinkResult } from "../../schema/link/linker.js";
import { writtenFileOf } from "../../schema/link/loader.js";
import { SchemaFile } from "../../schema/link/schema-file.js";
import { constrains, expand } from "../../schema/merge/parts.js";
import type { SchemaNode } from "../../schema/node.js";
import { type Member, membersOf } from "./members.js";
import type { Survey } from "./survey.js";

/** A subschema as it stands in its file. These are there even when the schema cannot be linked. */
export interface WrittenSchema {
  document: ParsedDocument;
  pointer: string;
  value: JsonObject;
}

/** An example or a test resource in JSON or YAML that could be parsed. */
export interface Sample {
  example: Example;
  document: ParsedDocument;
}

export interface WalkedSample extends Sample {
  members: Member[];
  /** What the keys of each object mean. Missing where it names a context that cannot be read. */
  meanings?: Map<Json, Meanings>;
}

/** One block, with all that the rules read of it. */
export interface Subject {
  register: Register;
  survey: Survey;
  block: Block;
  link: LinkResult;
  /** Whether every reference could be followed. */
  isLinked: boolean;
  /** Whether it only offers definitions, and describes no document itself. */
  isLibrary: boolean;
  /** Whether a file lies in the block's folder. */
  owns(document: ParsedDocument): boolean;
  /** Its schema, and the local schema files that it reaches and that are no other block's. */
  schemaDocuments: ParsedDocument[];
  written: WrittenSchema[];
  /** The nodes of the reference graph that are written in `schemaDocuments`. */
  ownNodes: SchemaNode[];
  listing: BlockExamples;
  /** The examples and the tests that are meant to pass. */
  samples: WalkedSample[];
}

function schemaDocumentsOf(register: Register, block: Block, { references }: LinkResult): ParsedDocument[] {
  const documents = new Set<ParsedDocument>();
  try {
    if (block.schemaPath) documents.add(register.store.read(block.schemaPath));
  } catch (thrown) {
    // The linker has reported it.
    diagnosticsOf(thrown);
  }
  const isOurs = new Map<ParsedDocument, boolean>();
  for (const { to } of references) {
    // Where only something like `/components/schemas/X` is used, the file as a whole need not be a schema.
    if (!to || !/^(\/(\$defs|definitions|properties)\/|$)/.test(to.pointer) || isOurs.has(to.document)) continue;
    const isGenerated = /\/(resolved|[^/]*Structured)Schema\.json$/.test(to.document.url);
    const ours =
      (register.blockOf(to.document) ?? block) === block && !isGenerated && isEditable(to.document, register.root);
    isOurs.set(to.document, ours);
    if (ours && !to.document.url.endsWith("?schema")) documents.add(writtenFileOf(to.document));
  }
  return [...documents];
}

function writtenIn(document: ParsedDocument): WrittenSchema[] {
  const pointers = new SchemaFile(document, { draft: 2020, nullable: false }).subschemas.map(({ pointer }) => pointer);
  return pointers.flatMap((pointer) => {
    const value = valueAt(document.value, pointer);
    return isObject(value) ? { document, pointer, value } : [];
  });
}

function nodesIn(documents: ParsedDocument[], { schema }: LinkResult): SchemaNode[] {
  const nodes = new Set(schema ? [schema.root, ...schema.definitions.values()] : []);
  for (const node of nodes) {
    for (const child of node.children) if (documents.includes(writtenFileOf(child.origin.document))) nodes.add(child);
  }
  return [...nodes];
}

/** A block's examples and tests that can be parsed, less those that have to fail. */
export async function samplesOf(register: Register, block: Block): Promise<Sample[]> {
  const samples: Sample[] = [];
  for (const example of examplesOf(register, block).examples) {
    const document = example.requireFail ? undefined : (await readExample(register, example)).document;
    if (document) samples.push({ example, document });
  }
  return samples;
}

export async function openSubject(register: Register, survey: Survey, block: Block): Promise<Subject> {
  const link = await register.link(block);
  const schemaDocuments = schemaDocumentsOf(register, block, link);
  const { schema } = link;
  const saysNothing = (node: SchemaNode): boolean =>
    !constrains(node) || [...node.keywords.keys()].every((it) => /^(type|title|description)$/.test(it));
  const onlyDefines =
    schema !== undefined && schema.definitions.size > 0 && expand([schema.root]).parts.every(saysNothing);
  const { context } = await contextOf(register, block);
  const samples: WalkedSample[] = [];
  for (const { example, document } of await samplesOf(register, block)) {
    const meanings = await meaningsByObject(
      document,
      new Meanings().with(example.prefixes).with(context),
      survey.contexts,
    );
    samples.push({ example, document, members: membersOf(document.value, schema?.root), meanings });
  }
  return {
    register,
    survey,
    block,
    link,
    isLinked: schema !== undefined && !link.diagnostics.some(isError),
    isLibrary: block.metadata.isTypeLibrary === true || onlyDefines,
    owns: (document) => register.blockOf(document) === block,
    schemaDocuments,
    written: schemaDocuments.flatMap(writtenIn),
    ownNodes: nodesIn(schemaDocuments, link),
    listing: examplesOf(register, block),
    samples,
  };
}
