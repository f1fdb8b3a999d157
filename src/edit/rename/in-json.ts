// Schemas, contexts and data, in JSON or YAML.
import { escapeToken, joinPointer, splitPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, type JsonObject, member, stringsOf } from "../../json/value.js";
import type { Meanings } from "../../model/meanings.js";
import { isAbsoluteIri, resolveIri } from "../../rdf/jsonld/iri.js";
import { keywordOf } from "../../schema/keywords.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import { renameInProse } from "./in-prose.js";
import { splitName } from "./iri-renaming.js";
import { type JsonScope, mapsOf } from "./json-scope.js";
import type { Passage } from "./passage.js";
import { leaveIfPatternMatters } from "./patterns.js";
import { PREFIX_MAPS } from "./prefixes.js";
import { type Respeller, VOCAB, written } from "./respeller.js";

/**
 * What a string is to JSON-LD. A `name` is a key or a type, which `@vocab` completes; an `id` is completed by `@base`.
 * A `value` may be an IRI all the same, and a `text` is only read by people.
 */
type Role = "name" | "id" | "value" | "text";

const TEXT_KEYS = /^(description|title|\$comment|abstract|content|summary|label)$/;
const ADDRESS_KEYS = /^(\$ref|\$dynamicRef|\$schema|@import|schema-ref|ref|imports|x-jsonld-context|url-mappings)$/;
const VALUE_KEYWORDS = /^(const|enum|default|examples?)$/;
const BY_NAME = /^(properties|dependentSchemas|dependentRequired|dependencies)$/;
const DEFINITIONS = /^(\$defs|\$?definitions|schemas)$/;

/** What the walk of one document needs of the rename as a whole. */
export interface JsonSetting {
  respeller: Respeller;
  /** The terms that some context defines without an IRI of their own, so that their spelling gives it. */
  implicitTerms: Set<string>;
  /** Whether the reference at this pointer leads into one of the register's own files. */
  isOwnTarget(pointer: string, reference: string): boolean;
  /** For the document's objects, where it names contexts by address. */
  meanings?: Map<Json, Meanings>;
  /** For `examples.yaml` and its like: takes over the `code` of a snippet or a step. */
  code?(item: JsonObject, pointer: string, scope: JsonScope): void;
}

export class JsonWalk {
  private readonly respeller: Respeller;
  private readonly mention: RegExp;

  constructor(
    private readonly passage: Passage,
    private readonly setting: JsonSetting,
  ) {
    this.respeller = setting.respeller;
    this.mention = this.respeller.renaming.mention;
  }

  /** The new spelling of a string that is one name. Undefined where it stays. */
  private respelt(text: string, role: Role, scope: JsonScope, at: () => Passage): string | undefined {
    const { respeller } = this;
    const { renaming } = respeller;
    const { context } = scope.meanings;
    const isBare =
      role === "name" && !/^@|:/.test(text) && (!context.term(text) || this.setting.implicitTerms.has(text));
    const [prefix, local] = (isBare ? [VOCAB, text] : splitName(text)) ?? [];
    const namespace = prefix ? respeller.namespaceOf(prefix, scope) : undefined;
    if (prefix && namespace !== undefined && local !== undefined) {
      respeller.meet(namespace + local, "use", () => at().place());
      const spelling = respeller.compact(prefix, local, namespace, scope);
      if (!spelling) respeller.leaveIfLookalike(at(), prefix, local, namespace);
      return spelling && written(spelling);
    }
    const base = role === "id" && !isAbsoluteIri(text) ? context.base : undefined;
    const iri = resolveIri(text, base);
    respeller.meet(iri, role === "value" ? "mention" : "use", () => at().place());
    const now = renaming.map(iri);
    if (now === undefined || base === undefined) return now;
    const relative = [text, now.slice(iri.length - text.length)];
    return relative.find((it) => resolveIri(it, renaming.mapNamespace(base)) === now) ?? now;
  }

  private string(text: string, pointer: string, role: Role, scope: JsonScope, part: "key" | "value" = "value"): void {
    const at = (): Passage => this.passage.stringAt(pointer, part);
    const isPointer = role !== "text" && text.startsWith("#/");
    const now = isPointer || role === "text" || /\s/.test(text) ? undefined : this.respelt(text, role, scope, at);
    if (isPointer) this.fragment(at(), scope);
    else if (now !== undefined && now !== text) at().replace(now);
    else if (role === "name") this.settle(text, at);
    else if (text.includes(":")) renameInProse(this.respeller, at(), scope);
  }

  private settle(text: string, at: () => Passage): void {
    if (text.search(this.mention) >= 0) at().settle();
  }

  /** The JSON pointer at the end of a reference. */
  private fragment(passage: Passage, scope: JsonScope): void {
    const start = passage.text.indexOf("#/");
    let previous = "";
    for (const { 0: step, index } of start < 0 ? [] : passage.text.slice(start).matchAll(/\/[^/]*/g)) {
      const name = splitPointer(decodeUriPart(step))[0] ?? "";
      const now = this.respelt(name, previous === "properties" ? "name" : "value", scope, () => passage);
      const token = now === undefined ? undefined : escapeToken(now);
      const encoded = token && (step.includes("%") ? encodeURIComponent(token) : token.replaceAll("#", "%23"));
      if (encoded) passage.replace(encoded, start + index + 1, start + index + step.length);
      previous = name;
    }
  }

  /** An address says where a file is. It follows an `$id` of the register's own, and is listed otherwise. */
  private address(text: string, pointer: string, scope: JsonScope): void {
    const passage = this.passage.stringAt(pointer);
    if (!this.setting.isOwnTarget(pointer, text)) {
      if (text.search(this.mention) >= 0) passage.leave("the address of a file");
      return;
    }
    const address = text.replace(/#.*/s, "");
    const now = this.respeller.renaming.map(address);
    if (now !== undefined) passage.replace(now, 0, address.length);
    this.fragment(passage, scope);
  }

  private roleBelow(key: string, { meanings }: JsonScope, outer: Role): Role {
    const keyword = meanings.keywordOf(key);
    const coerced = keyword ?? meanings.context.term(key)?.type;
    if (coerced === "@type" || coerced === "@vocab") return "name";
    if (coerced === "@id") return "id";
    if (keyword === "@list" || keyword === "@set" || outer === "text") return outer;
    return "value";
  }

  data(value: Json, pointer: string, outer: JsonScope, role: Role): void {
    if (typeof value === "string") this.string(value, pointer, role, outer);
    if (Array.isArray(value))
      for (const [index, it] of value.entries()) this.data(it, joinPointer(pointer, index), outer, role);
    if (!isObject(value)) return;
    const scope = this.inside(value, pointer, outer);
    for (const [key, inner] of entriesOf(value)) {
      const at = joinPointer(pointer, key);
      if (key === "code" && this.setting.code) this.setting.code(value, at, scope);
      else if (!this.special(key, inner, at, scope)) {
        this.string(key, at, "name", scope, "key");
        const isText = TEXT_KEYS.test(key) && this.setting.code !== undefined;
        this.data(inner, at, scope.with(scope.meanings.below(key)), isText ? "text" : this.roleBelow(key, scope, role));
      }
    }
  }

  /** Only in our own formats is `prefixes` more than a name. */
  private holdsContext(key: string): boolean {
    return PREFIX_MAPS.includes(key) && (key !== "prefixes" || this.setting.code !== undefined);
  }

  /** Applies the contexts that an object brings. */
  private inside(value: JsonObject, pointer: string, outer: JsonScope): JsonScope {
    const keys = PREFIX_MAPS.filter((key) => Object.hasOwn(value, key) && this.holdsContext(key));
    const own = keys.reduce((scope, key) => scope.withContext(joinPointer(pointer, key)), outer);
    const types = entriesOf(value).flatMap(([key, it]) =>
      own.meanings.keywordOf(key) === "@type" ? stringsOf(it) : [],
    );
    return own.with(this.setting.meanings?.get(value) ?? own.meanings.inside(types));
  }

  /** Handles the keys that hold contexts and addresses, in schemas and in data alike. */
  private special(key: string, value: Json, pointer: string, scope: JsonScope): boolean {
    const isAddress = ADDRESS_KEYS.test(key) && (/^[$@x]/.test(key) || this.setting.code !== undefined);
    if (!isAddress && !this.holdsContext(key)) return false;
    if (typeof value === "string") this.address(value, pointer, scope);
    for (const [index, it] of Array.isArray(value) ? value.entries() : [])
      if (typeof it === "string") this.address(it, joinPointer(pointer, index), scope);
    if (!isAddress) this.context(pointer, scope);
    return true;
  }

  /** @param scope has this context applied */
  context(pointer: string, scope: JsonScope): void {
    for (const map of mapsOf(this.passage, pointer)) {
      for (const [term, definition] of entriesOf(map.value)) {
        const at = joinPointer(map.pointer, term);
        if (this.special(term, definition, at, scope) && term[0] === "@") continue;
        const isNamespace = term === VOCAB || term === "@base" || scope.namespaceOf(term) !== undefined;
        const hasIri = !isObject(definition) || "@id" in definition || "@reverse" in definition;
        if (hasIri && !term.includes(":")) this.settle(term, () => map.keyAt(term));
        else this.string(term, at, "name", scope, "key");
        const parts = isObject(definition) ? entriesOf(definition) : [["", definition] as const];
        for (const [keyword, it] of parts) {
          const inner = keyword === "" ? at : joinPointer(at, keyword);
          if (keyword === "@context") this.special(keyword, it, inner, scope.withContext(inner));
          else if (typeof it !== "string" || !/^(|@id|@reverse|@type|@index)$/.test(keyword)) continue;
          else if (!isNamespace || this.respeller.renaming.kind !== "term") this.definition(it, inner, term, scope);
        }
      }
    }
  }

  /** An IRI in a term's definition. `"name": "name"` means the name under `@vocab`, not the term itself. */
  private definition(text: string, pointer: string, term: string, scope: JsonScope): void {
    const { implicitTerms } = this.setting;
    const isOwnName = text === term && !implicitTerms.has(text);
    if (isOwnName) implicitTerms.add(text);
    // A term that is a compact IRI has to be spelt as its key is.
    this.string(text, pointer, "name", text === term ? scope : scope.inDefinition());
    if (isOwnName) implicitTerms.delete(text);
  }

  /** @param role that of the strings which the schema describes */
  schema(value: Json, pointer: string, outer: JsonScope, role: Role): void {
    if (typeof value === "string") this.string(value, pointer, "text", outer);
    if (Array.isArray(value))
      for (const [index, it] of value.entries()) this.schema(it, joinPointer(pointer, index), outer, role);
    if (!isObject(value)) return;
    const scope = this.inside(value, pointer, outer);
    for (const [key, inner] of entriesOf(value)) {
      const at = joinPointer(pointer, key);
      if (this.special(key, inner, at, scope)) continue;
      if (keywordOf(key).holds === "map" || BY_NAME.test(key) || DEFINITIONS.test(key))
        this.members(key, inner, at, scope, role);
      else if (key === "pattern" && typeof inner === "string")
        leaveIfPatternMatters(this.respeller.renaming, this.passage.stringAt(at));
      else if (VALUE_KEYWORDS.test(key)) this.data(inner, at, scope, role);
      else if (/^(required|propertyName|x-jsonld-(id|type|reverse))$/.test(key)) this.data(inner, at, scope, "name");
      else if (/^(\$id|x-jsonld-(base|vocab))$/.test(key)) this.data(inner, at, scope, "id");
      else if (typeof inner === "string" && !TEXT_KEYS.test(key)) this.string(inner, at, "value", scope);
      else this.schema(inner, at, scope, key === "propertyNames" ? "name" : role);
      // In an OpenAPI document, other maps have names as their keys too.
      if (key.includes(":")) this.string(key, at, "value", scope, "key");
      else this.settle(key, () => this.passage.stringAt(at, "key"));
    }
  }

  private members(keyword: string, value: Json, pointer: string, scope: JsonScope, role: Role): void {
    for (const [name, inner] of isObject(value) ? entriesOf(value) : []) {
      const at = joinPointer(pointer, name);
      if (keyword === "patternProperties")
        leaveIfPatternMatters(this.respeller.renaming, this.passage.stringAt(at, "key"));
      else this.string(name, at, DEFINITIONS.test(keyword) ? "value" : "name", scope, "key");
      if (Array.isArray(inner)) this.data(inner, at, scope, "name");
      else if (keyword !== "properties") this.schema(inner, at, scope, role);
      // What a schema says of a record's context is about prefixes, not about terms under `@vocab`.
      else if (name === "@context") this.schema(inner, at, scope.withVocab(null), "value");
      else {
        const isCoerced = /^@(id|vocab)$/.test(String(member(inner, "x-jsonld-type")));
        this.schema(
          inner,
          at,
          scope.with(scope.meanings.below(name)),
          isCoerced ? "id" : this.roleBelow(name, scope, role),
        );
      }
    }
  }
}
