import { entriesOf, isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
import {
  ANNOTATION,
  type Definition,
  EXTRA_TERMS,
  isBound,
  mergeDefinitions,
  mergeTerms,
  NO_TERMS,
  PREFIXES,
  readTerms,
  standingFor,
  type Terms,
} from "./definitions.js";

/** A subschema, and the root of the annotated file in which it stands. */
export interface Annotated {
  schema: Json | undefined;
  file: Json;
}

/** Where the `$ref` of a subschema leads. */
export type FollowRef = (holder: JsonObject) => Annotated | undefined;

interface Position {
  file: Json;
  /** No `$ref` has been passed on the way from the block's root. */
  isRoot: boolean;
  hasVocab: boolean;
  /** Under a property that nothing binds, the terms of other files do not count. */
  staysInFile: boolean;
  /** In the root schema: what the earlier branches have given at this level. */
  earlier?: Terms;
}

const IN_PLACE = [
  ...["allOf", "anyOf", "oneOf"],
  ...["items", "contains", "additionalProperties", "unevaluatedProperties", "then", "else"],
];
const DEFAULTS = new Map(["base", "vocab"].map((name) => [ANNOTATION + name, `@${name}`]));
/** Most subschemas have none of these, and are passed over quickly. */
const GIVES_TERMS = new Set([...DEFAULTS.keys(), ...IN_PLACE, "properties", "patternProperties", EXTRA_TERMS]);
const TERM_KEYWORD = /^x-jsonld-(id|type|container|reverse|language|direction|index|nest|prefix|protected)$/;
/** Recursive types have more paths than can be walked. Past this many references, each target is walked once. */
const EXACT_REFS = 3000;

function after(at: Position, terms: Terms): Position {
  return at.isRoot ? { ...at, earlier: mergeTerms(at.earlier ?? NO_TERMS, terms) } : at;
}

class Assembler {
  readonly files = new Set<Json>();
  private readonly chain = new Set<Json | undefined>();
  private readonly known = [0, 1, 2, 3].map(() => new Map<Json | undefined, Terms>());
  private refs = 0;
  private cuts = 0;

  constructor(private readonly follow: FollowRef) {}

  termsOf(schema: Json | undefined, outer: Position): Terms {
    if (!isObject(schema)) return NO_TERMS;
    this.files.add(outer.file);
    if (!Object.keys(schema).some((key) => GIVES_TERMS.has(key))) return this.behindRef(schema, outer);
    let terms = NO_TERMS;
    for (const [keyword, name] of DEFAULTS) {
      const value = schema[keyword];
      if (value !== undefined) terms = new Map(terms).set(name, standingFor(value));
    }
    const at = terms.has("@vocab") ? { ...outer, hasVocab: true } : outer;
    terms = mergeTerms(terms, this.behindRef(schema, at));
    for (const keyword of IN_PLACE) {
      const value = schema[keyword];
      if (value === undefined) continue;
      const inner = Array.isArray(value) && keyword !== "items" ? value : [value];
      for (const branch of inner)
        if (isObject(branch)) terms = mergeTerms(terms, this.termsOf(branch, after(at, terms)));
    }
    const { patternProperties, properties, type = "object" } = schema;
    for (const inner of isObject(patternProperties) ? Object.values(patternProperties) : [])
      terms = mergeTerms(terms, this.termsOf(inner, at));
    const extra = readTerms(schema[EXTRA_TERMS]);
    if (extra.size > 0) terms = mergeTerms(terms, new Map([...extra].filter(([name]) => !isBound(terms.get(name)))));
    if (!isObject(properties) || ![type].flat().includes("object")) return terms;
    const all = new Map(terms);
    const inside = { ...at, hasVocab: at.hasVocab || terms.has("@vocab") };
    for (const [name, inner] of entriesOf(properties)) if (isObject(inner)) this.addProperty(all, name, inner, inside);
    return all;
  }

  private behindRef(holder: JsonObject, at: Position): Terms {
    const target = this.follow(holder);
    if (!target) return NO_TERMS;
    if (at.staysInFile && target.file !== at.file) {
      // Its extra terms and prefixes still count.
      this.behindRef(holder, { ...at, staysInFile: false });
      return NO_TERMS;
    }
    const { schema, file } = target;
    const known = this.known[Number(at.hasVocab) + 2 * Number(at.staysInFile)] as Map<Json | undefined, Terms>;
    if (this.chain.has(schema)) {
      this.cuts++;
      return NO_TERMS;
    }
    if (known.has(schema)) return known.get(schema) as Terms;
    const { cuts } = this;
    this.refs++;
    this.chain.add(schema);
    const terms = this.termsOf(schema, { ...at, file, isRoot: false });
    this.chain.delete(schema);
    if (cuts === this.cuts || this.refs > EXACT_REFS) known.set(schema, terms);
    return terms;
  }

  private addProperty(terms: Map<string, Definition>, name: string, schema: JsonObject, at: Position): void {
    const add = (added: Iterable<[string, Definition]>): void => {
      for (const [term, definition] of added) terms.set(term, mergeDefinitions(terms.get(term), definition));
    };
    const keywords: JsonObject = {};
    for (const key in schema)
      if (TERM_KEYWORD.test(key)) keywords[`@${key.slice(ANNOTATION.length)}`] = schema[key] as Json;
    const iri = keywords["@id"];
    if (isReserved(name)) {
      if (name !== "@context") add(this.termsOf(schema, at));
    } else if (name.includes(":") || iri === "@nest" || iri === "@graph") {
      add(this.termsOf(schema, at));
      if (name.includes(":")) delete keywords["@id"];
      if (Object.keys(keywords).length > 0) add([[name, { keywords }]]);
    } else if (isBound({ keywords }) || at.hasVocab || !at.isRoot) {
      // Without an IRI it lasts only if another branch binds the name.
      const scoped = this.termsOf(schema, { ...at, earlier: undefined });
      add([[name, { keywords, scoped }]]);
    } else {
      const wasBound = isBound(terms.get(name)) || isBound(at.earlier?.get(name));
      add(this.termsOf(schema, { ...at, staysInFile: at.staysInFile || !wasBound }));
      if (Object.keys(keywords).length > 0) add([[name, { keywords }]]);
    }
  }
}

/** The terms that the annotations of a schema, and of all that it refers to, spell out; and the prefixes of those files. */
export function assembleTerms({ schema, file }: Annotated, follow: FollowRef): { terms: Terms; prefixes: Terms } {
  const assembler = new Assembler(follow);
  const terms = new Map(assembler.termsOf(schema, { file, isRoot: true, hasVocab: false, staysInFile: false }));
  const prefixes = new Map<string, Definition>();
  for (const keyword of [EXTRA_TERMS, PREFIXES]) {
    for (const visited of new Set([schema, ...assembler.files])) {
      for (const [name, definition] of readTerms(member(visited, keyword))) {
        // Also where it is only the name of a property, which then gets no term from a file that is used further in.
        if (terms.has(name)) continue;
        terms.set(name, definition);
        if (keyword === PREFIXES) prefixes.set(name, definition);
      }
    }
  }
  return { terms, prefixes };
}
