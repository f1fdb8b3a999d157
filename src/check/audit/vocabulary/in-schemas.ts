import { joinPointer } from "../../../json/pointer.js";
import { entriesOf, isObject, type Json, member, stringsOf } from "../../../json/value.js";
import { Meanings } from "../../../model/meanings.js";
import { TYPE } from "../../../rdf/graph.js";
import { contextOf, ownContextOf } from "../../../register/context.js";
import { writtenFileOf } from "../../../schema/link/loader.js";
import type { SchemaNode } from "../../../schema/node.js";
import { branchesOf, conjunctsOf, possibleSchemas, subschemasFor } from "../../../schema/query/in-place.js";
import { declaredNames } from "../../../schema/query/members.js";
import { classesOf, namedConstants, statedTypes } from "../../../schema/query/values.js";
import type { Subject } from "../subject.js";
import { type Name, splitName, type Vocabulary } from "./vocabulary.js";

/** Where a value stands, as far as that decides what it is in RDF. */
export interface Slot {
  /** The IRI of the property that holds it. */
  property: string | undefined;
  /** What a string is there. A `vocabulary` string is an IRI that may be written as a term. */
  strings: "text" | "iri" | "vocabulary" | undefined;
}

/** The slot under a key. `@id`, `@value` and `@list` fill the slot that their object is in. */
export function slotUnder(name: string, here: Meanings, outer: Slot, vocabulary: Vocabulary): Slot {
  const keyword = here.keywordOf(name);
  if (keyword === "@type") return { property: TYPE, strings: "vocabulary" };
  if (keyword === "@id" || keyword === "@value") return { ...outer, strings: keyword === "@id" ? "iri" : "text" };
  if (keyword) return keyword === "@list" || keyword === "@set" ? outer : { property: undefined, strings: undefined };
  const type = here.context.term(name)?.type;
  const strings = type === "@id" ? "iri" : type === "@vocab" ? "vocabulary" : "text";
  return { property: here.iriOf(name) ?? vocabulary.guess(name), strings };
}

/** The IRI that a string is in a slot, or for a text the one that it spells. */
export function iriIn({ strings }: Slot, text: string, here: Meanings, vocabulary: Vocabulary): string | undefined {
  const mayExpand = strings === "vocabulary" || (text.includes(":") && !/\s/.test(text));
  return strings && mayExpand ? (here.iriOf(text) ?? vocabulary.guess(text)) : undefined;
}

interface Visit {
  node: SchemaNode;
  here: Meanings;
  slot: Slot;
  /** The outermost schema of the same value. */
  start: SchemaNode;
  /** Whether its keys reach the graph: the root leads to it, through properties that have an IRI. */
  isMapped: boolean;
  /** Whether it is in a branch of a union of its property's values. */
  isChoice?: boolean;
}

/** False for a member with nothing for RDF to lose: a marker such as `"type": "Feature"`, or an object of free content. */
function holdsData(node: SchemaNode): boolean {
  const schemas = possibleSchemas(node);
  const isFreeForm = statedTypes(conjunctsOf([node]))?.join() === "object" && declaredNames(schemas).length === 0;
  return node.core.always !== false && !isFreeForm && namedConstants(node).length !== 1;
}

const isPrefix = (iri: string): boolean => /[/#]$/.test(iri);

/** The terms of a block's context. Those that it inherits give names too, and are spelt elsewhere. */
async function readTerms(subject: Subject, terms: Map<string, string>, vocabulary: Vocabulary): Promise<void> {
  const { register, block } = subject;
  const places = new Map<string, Pick<Name, "file" | "isOwn" | "place">>();
  for (const { value, document, pointer } of (await ownContextOf(register, block)).contexts) {
    const visit = (local: Json | undefined, at: string): void => {
      if (Array.isArray(local)) for (const [index, part] of local.entries()) visit(part, joinPointer(at, index));
      for (const [name, definition] of isObject(local) ? entriesOf(local) : []) {
        const place = () => document.place(joinPointer(at, name));
        places.set(name, { file: document.file, isOwn: document.url.startsWith("file:"), place });
        visit(member(definition, "@context"), joinPointer(at, name, "@context"));
      }
    };
    visit(value, pointer);
  }
  const file = register.store.nameOf(block.schemaPath ?? block.dir);
  const inherited = { file, isOwn: false, place: () => ({ file }) };
  for (const [path, iri] of terms) {
    if (iri.startsWith("@") || isPrefix(iri)) continue;
    const text = path.includes("://") ? path : path.replace(/.*\//, "");
    const role = /^\p{Lu}/u.test(splitName(iri)[1]) ? "class" : "property";
    const mention = { side: "context", block, ...(places.get(text) ?? inherited) } as const;
    vocabulary.names.push({ ...mention, role, text, iri: iri.replace(/^\^/, "") });
  }
}

class SchemaReader {
  private readonly pending = new Map<string, Visit>();

  /**
   * @param hasTerms whether the block's context has more than prefixes, and so may give other blocks' names their meaning
   * @param hasTypeScopes whether it may define names anew inside a class
   */
  constructor(
    private readonly subject: Subject,
    private readonly vocabulary: Vocabulary,
    private readonly hasTerms: boolean,
    private readonly hasTypeScopes: boolean,
  ) {}

  read(top: Meanings): void {
    const { root, definitions } = this.subject.link.schema ?? {};
    const slot = { property: undefined, strings: undefined };
    // A definition is read where it is used, and only failing that by itself.
    const reached = new Set<SchemaNode>();
    const visits = this.pending.values();
    const starts = [...(root ? [root] : []), ...(definitions?.values() ?? [])];
    let done = 0;
    for (const node of starts) {
      if (!reached.has(node)) this.follow({ node, here: top, slot, start: node, isMapped: node === root });
      for (; done < this.pending.size; done++) {
        const visit = visits.next().value as Visit;
        reached.add(visit.node);
        this.visit(visit);
      }
    }
  }

  private follow(visit: Visit): void {
    const { node, slot } = visit;
    const { register, block } = this.subject;
    // What another block's schema says by itself is read with that block.
    const isRead = !this.hasTerms && (register.blockOf(node.origin.document) ?? block) !== block;
    if (isRead && node.has("properties")) return;
    const key = `${node.id} ${slot.strings} ${slot.property}`;
    if (!this.pending.has(key)) this.pending.set(key, visit);
  }

  private visit(visit: Visit): void {
    const { node, slot, start, isMapped } = visit;
    const { vocabulary } = this;
    const { document, pointer } = node.origin;
    const isOwn = this.subject.schemaDocuments.includes(writtenFileOf(document));
    const isForeign = !isOwn && !this.subject.register.blockOf(document);
    const at = (...keys: (string | number)[]) => {
      const place = () => document.place(joinPointer(pointer, ...keys));
      return { side: "schema", block: this.subject.block, file: document.file, isOwn, isForeign, place } as const;
    };
    const branches = branchesOf(node);
    for (const inner of subschemasFor(node, "value", "not"))
      this.follow({ ...visit, node: inner, isChoice: visit.isChoice || branches.includes(inner) });
    for (const inner of subschemasFor(node, "items")) this.follow({ ...visit, node: inner, start: inner });

    for (const keyword of slot.property ? ["const", "enum"] : []) {
      const values = node.data(keyword);
      for (const [index, value] of [values].flat().entries()) {
        const id = member(value, "@id");
        const text = id ?? value;
        if (typeof text !== "string") continue;
        const iri = iriIn(slot, text, visit.here, vocabulary);
        const mention = Array.isArray(values) ? at(keyword, index) : at(keyword);
        const kind = slot.strings === "text" && !id ? "text" : "iri";
        if (slot.property === TYPE) vocabulary.names.push({ ...mention, role: "class", text, iri });
        if (iri)
          vocabulary.constants.push({
            ...mention,
            property: slot.property as string,
            kind,
            text,
            iri,
            isChoice: visit.isChoice,
          });
      }
    }

    const siblings = node.members("properties");
    const here = this.hasTypeScopes ? visit.here.inside(classesOf(conjunctsOf([start, node])).flat()) : visit.here;
    for (const [index, text] of stringsOf(node.data("required")).entries()) {
      if (siblings.has(text) || here.keywordOf(text)) continue;
      const declared = () => declaredNames(possibleSchemas(start));
      const expected = () => (declared().includes(text) ? [] : declared());
      const iri = here.iriOf(text) ?? vocabulary.guess(text);
      vocabulary.names.push({ ...at("required", index), role: "property", text, iri, expected });
    }
    const unmapped: Name[] = [];
    for (const [text, inner] of siblings) {
      // The type of a value is a datatype, and no class.
      if (text === "@context" || (siblings.has("@value") && text === "@type")) continue;
      const under = slotUnder(text, here, slot, vocabulary);
      const isKeyword = here.keywordOf(text) !== undefined;
      const isData = here.context.term(text)?.type === "@json";
      const reaches = isMapped && !isData && (isKeyword || under.property !== undefined);
      this.follow({
        node: inner,
        here: here.below(text),
        slot: under,
        start: inner,
        isMapped: reaches,
        isChoice: isKeyword && visit.isChoice,
      });
      if (isKeyword) continue;
      const name: Name = { ...at("properties", text), role: "property", text, iri: under.property, siblings };
      vocabulary.names.push(name);
      const isOff = here.context.term(text)?.iri === null;
      // A prefix that nothing declares has a rule of its own.
      const lacksIri = text.includes(":")
        ? !here.iriOf(text) && !!here.context.term(text.replace(/:.*/s, ""))
        : !under.property;
      if (isOwn && isMapped && lacksIri && !isOff && !text.startsWith("$") && holdsData(inner)) unmapped.push(name);
    }
    for (const inner of subschemasFor(node, "members", "properties", "propertyNames"))
      this.follow({ ...visit, node: inner, start: inner, isMapped: false });
    if (unmapped.length === 0) return;
    const declared = declaredNames(possibleSchemas(start));
    const spare = [...here.context.allTerms().keys()].filter((term) => !declared.includes(term));
    const mapped = [...siblings.keys()].filter((it) => here.iriOf(it) ?? here.keywordOf(it)).length;
    vocabulary.unmapped.push(...unmapped.map((it) => ({ ...it, name: it, spare, mapped, unmapped: unmapped.length })));
  }
}

/** Adds the names and constants of a block's schema, by what its context makes of them, and the terms of that context. */
export async function readSchema(subject: Subject, vocabulary: Vocabulary): Promise<void> {
  const { context } = await contextOf(subject.register, subject.block);
  const terms = new Meanings().termsOf(context);
  await readTerms(subject, terms, vocabulary);
  const hasTerms = [...terms].some(([name, iri]) => name === "@vocab" || !isPrefix(iri));
  const hasTypeScopes = [...terms.keys()].some((path) => /(^|[/:])\p{Lu}[^/]*\//u.test(path));
  new SchemaReader(subject, vocabulary, hasTerms, hasTypeScopes).read(new Meanings().with(context));
}
