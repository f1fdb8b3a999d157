import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { isReserved } from "../../rdf/jsonld/keywords.js";
import {
  type Definition,
  EXTRA_TERMS,
  isBound,
  mergeDefinitions,
  mergeTerms,
  NO_TERMS,
  PREFIXES,
  readTerms,
  type Terms,
} from "./definitions.js";
import { outlineOf, type Property } from "./outline.js";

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
    const outline = outlineOf(schema);
    if (!outline) return this.behindRef(schema, outer);
    const { defaults, branches, patterned, extra, properties } = outline;
    const at = defaults.has("@vocab") ? { ...outer, hasVocab: true } : outer;
    let terms = mergeTerms(defaults, this.behindRef(schema, at));
    for (const branch of branches) terms = mergeTerms(terms, this.termsOf(branch, after(at, terms)));
    for (const inner of patterned) terms = mergeTerms(terms, this.termsOf(inner, at));
    if (extra.size > 0) terms = mergeTerms(terms, new Map([...extra].filter(([name]) => !isBound(terms.get(name)))));
    if (properties.length === 0) return terms;
    const all = new Map(terms);
    const inside = !at.hasVocab && terms.has("@vocab") ? { ...at, hasVocab: true } : at;
    for (const property of properties) this.addProperty(all, property, inside);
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
    const terms = this.termsOf(schema, { file, isRoot: false, hasVocab: at.hasVocab, staysInFile: at.staysInFile });
    this.chain.delete(schema);
    if (cuts === this.cuts || this.refs > EXACT_REFS) known.set(schema, terms);
    return terms;
  }

  private addProperty(terms: Map<string, Definition>, { name, schema, keywords }: Property, at: Position): void {
    const add = (definition: Definition, term: string): void =>
      void terms.set(term, mergeDefinitions(terms.get(term), definition));
    const iri = keywords["@id"];
    let inner = at;
    if (!isReserved(name) && !name.includes(":") && iri !== "@nest" && iri !== "@graph") {
      if (isBound({ keywords }) || at.hasVocab || !at.isRoot) {
        // Without an IRI it lasts only if another branch binds the name.
        add({ keywords, scoped: this.termsOf(schema, { ...at, earlier: undefined }) }, name);
        return;
      }
      const wasBound = isBound(terms.get(name)) || isBound(at.earlier?.get(name));
      inner = { ...at, staysInFile: at.staysInFile || !wasBound };
    }
    this.termsOf(schema, inner).forEach(add);
    if (!isReserved(name) && Object.keys(keywords).length > 0) add({ keywords }, name);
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
