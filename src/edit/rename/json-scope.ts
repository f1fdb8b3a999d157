import { cached, memoized } from "../../cache.js";
import type { ParsedDocument } from "../../diagnostics/place.js";
import { joinPointer, valueAt } from "../../json/pointer.js";
import { isObject, type Json, keysOf } from "../../json/value.js";
import { Meanings } from "../../model/meanings.js";
import { usableContext } from "../../rdf/jsonld/contexts.js";
import type { Block } from "../../register/block.js";
import { ownContextOf } from "../../register/context.js";
import { examplesOf } from "../../register/examples/index.js";
import { syntaxOf } from "../../source/parse.js";
import { WrittenMap } from "./members.js";
import type { Passage } from "./passage.js";
import { type Declaration, type PrefixScope, VOCAB } from "./respeller.js";
import type { Sweep } from "./sweep.js";

const mapsIn = memoized((_: Passage) => new Map<string, WrittenMap>());

/** The maps that a context is written as: itself, or those in its list. Each is one object, however it is reached. */
export function mapsOf(passage: Passage, pointer: string): WrittenMap[] {
  const value = valueAt(passage.parsed?.value, pointer);
  if (Array.isArray(value)) return value.flatMap((_, index) => mapsOf(passage, joinPointer(pointer, index)));
  return isObject(value) ? [cached(mapsIn(passage), pointer, () => new WrittenMap(passage, pointer))] : [];
}

/** The maps of a block's own context, where the register's files hold them. */
export async function contextMapsOf(sweep: Sweep, block: Block): Promise<WrittenMap[]> {
  const { contexts } = await ownContextOf(sweep.register, block);
  return contexts.flatMap(({ document, pointer }) => {
    const passage = sweep.files.get(document.path ?? "")?.passage;
    return passage?.parse(syntaxOf(document)) ? mapsOf(passage, pointer) : [];
  });
}

const declarationsIn = memoized((_: WrittenMap) => new Map<string, Declaration>());

function declarationAt(map: WrittenMap, prefix: string): Declaration {
  const { passage } = map;
  return cached(declarationsIn(map), prefix, () => ({
    prefix,
    passage,
    blocks: new Set(),
    addBeside: (other: string, namespace: string) => map.add(other, JSON.stringify(namespace), prefix, true),
    added: () =>
      map.isMarked(prefix) ? { beside: map.neighbourOf(prefix, -1), remove: () => map.remove(prefix) } : undefined,
  }));
}

/** What the names at one place of a JSON or YAML document mean, and where their prefixes are declared. */
export class JsonScope implements PrefixScope {
  constructor(
    readonly passage: Passage,
    readonly block: Block | undefined,
    readonly meanings = new Meanings(),
    /** The innermost first. */
    private readonly maps: readonly WrittenMap[] = [],
    readonly syntax: "json" | "context" = "json",
  ) {}

  /** Gives the scope at the top of each block's documents. */
  static async ofBlocks(sweep: Sweep): Promise<(passage: Passage, block: Block | undefined) => JsonScope> {
    const { register } = sweep;
    const own = new Map<Block, WrittenMap[]>();
    for (const block of register.blocks) {
      const listing = sweep.files.get(examplesOf(register, block).document?.path ?? "")?.passage;
      const value = listing?.parse("yaml")?.value;
      const entries = Array.isArray(value) ? "" : "/examples";
      const pointers = ["", ...Object.keys(valueAt(value, entries) ?? {}).map((index) => joinPointer(entries, index))];
      const prefixes = listing ? pointers.flatMap((it) => mapsOf(listing, `${it}/prefixes`)) : [];
      const maps = [...(await contextMapsOf(sweep, block)).reverse(), ...prefixes];
      for (const map of maps) for (const prefix of keysOf(map.value)) declarationAt(map, prefix).blocks.add(block);
      own.set(block, maps);
    }
    const tops = new Map<Block | undefined, [Meanings, WrittenMap[]]>();
    for (const block of register.blocks) {
      const maps = [block, ...(await register.reaches(block))].flatMap((it) => own.get(it) ?? []);
      tops.set(block, [await Meanings.of(register, block), maps]);
    }
    return (passage, block) => new JsonScope(passage, block, tops.get(block)?.[0], tops.get(block)?.[1]);
  }

  namespaceOf(prefix: string): string | undefined {
    const { context } = this.meanings;
    const term = context.term(prefix);
    return prefix === VOCAB ? context.vocab : (term?.isPrefix && term.iri) || undefined;
  }

  declarationOf(prefix: string): Declaration | undefined {
    const map = this.maps.find(({ value }) => Object.hasOwn(value, prefix));
    return map && declarationAt(map, prefix);
  }

  prefixes(): string[] {
    const maps = this.maps.filter(({ passage }) => this.syntax === "json" || passage === this.passage);
    return maps.flatMap(({ value }) => keysOf(value)).filter((key) => key !== VOCAB);
  }

  /** For the IRI in a term's definition. */
  inDefinition(): JsonScope {
    return new JsonScope(this.passage, this.block, this.meanings, this.maps, "context");
  }

  with(meanings: Meanings, maps: WrittenMap[] = [], passage = this.passage): JsonScope {
    if (meanings === this.meanings && maps.length === 0 && passage === this.passage) return this;
    return new JsonScope(
      passage,
      this.block,
      meanings,
      maps.length > 0 ? [...maps.toReversed(), ...this.maps] : this.maps,
    );
  }

  withVocab(vocab: string | null): JsonScope {
    return (this.namespaceOf(VOCAB) ?? null) === vocab ? this : this.with(this.meanings.with({ "@vocab": vocab }));
  }

  /** With the context at a pointer of the document applied. */
  withContext(pointer: string): JsonScope {
    const maps = mapsOf(this.passage, pointer);
    return this.with(
      maps.reduce((outer, { value }) => outer.with(usable(value, this.passage)), this.meanings),
      maps,
    );
  }
}

const usable = (context: Json, { parsed }: Passage): Json => usableContext(context, parsed as ParsedDocument, "", []);
