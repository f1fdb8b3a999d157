// Which contexts have to follow a renamed key, and whether they still need the old term.
import { dirname, join, resolve } from "node:path";
import { cached } from "../../cache.js";
import { joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { stringifyJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, member, stringsOf } from "../../json/value.js";
import { Meanings } from "../../model/meanings.js";
import type { Block } from "../../register/block.js";
import { contextOf, ownContextOf } from "../../register/context.js";
import { examplesOf } from "../../register/examples/index.js";
import type { FileChange } from "../edit.js";
import { contextMapsOf, mapsOf } from "./json-scope.js";
import { TermFollower, withIri, withScoped } from "./key-in-context.js";
import { type KeySites, writtenAt } from "./key-sites.js";
import type { WrittenMap } from "./members.js";
import type { Passage } from "./passage.js";
import type { Sweep } from "./sweep.js";

const CONTEXT_FILE = "context.jsonld";

/** A key of the old spelling that stays. */
interface Remaining {
  seenIn: Block | undefined;
  /** The blocks whose schemas declare it there. */
  declaredBy: (Block | undefined)[];
}

export class KeyContexts {
  private readonly follower: TermFollower;
  private readonly remaining: Remaining[] = [];
  /** The contexts that documents bring themselves, above a key that is renamed and above one that stays. */
  private readonly embedded = new Map<WrittenMap, Block | undefined>();
  private readonly stillNeeded = new Set<WrittenMap>();
  /** Examples that are declared to be JSON-LD, and so are read without the block's context. */
  readonly standingAlone = new Set<Passage>();

  constructor(
    private readonly sweep: Sweep,
    private readonly from: string,
    private readonly to: string,
  ) {
    this.follower = new TermFollower(from, to);
  }

  /** The maps in force at an object of a document: written above it, or in a file of the register that it names. */
  private mapsAbove(passage: Passage, pointer: string): WrittenMap[] {
    const tokens = splitPointer(pointer);
    return [...Array(tokens.length + 1).keys()].flatMap((depth) => {
      const at = joinPointer("", ...tokens.slice(0, depth), "@context");
      const named = stringsOf(valueAt(passage.parsed?.value, at)).flatMap((address) => {
        const file = this.sweep.files.get(resolve(dirname(passage.findings.document.path ?? ""), address))?.passage;
        return file?.parse("json") ? mapsOf(file, "/@context") : [];
      });
      return withScoped([...named, ...mapsOf(passage, at)]);
    });
  }

  /** Notes an object that has the key. */
  meet(
    passage: Passage,
    pointer: string,
    block: Block | undefined,
    isRenamed: boolean,
    declaredBy: Remaining["declaredBy"],
  ): void {
    const maps = this.mapsAbove(passage, pointer);
    for (const map of maps) {
      if (isRenamed) cached(this.embedded, map, () => block);
      else this.stillNeeded.add(map);
    }
    if (!isRenamed) this.remaining.push({ seenIn: block, declaredBy });
  }

  /** Notes a document of a block that has the key and cannot be changed. */
  keepFor(block: Block): void {
    this.remaining.push({ seenIn: block, declaredBy: [] });
  }

  /** Whether the old term is the IRI, the type or the like of another. */
  private isBuiltOn({ value }: WrittenMap): boolean {
    const isUse = (it: Json): boolean =>
      isObject(it) ? Object.values(it).some(isUse) : it === this.from || String(it).startsWith(`${this.from}:`);
    return entriesOf(value).some(([term, definition]) => term !== this.from && isUse(definition));
  }

  /** @param sites missing where only records change */
  async follow(home: Block, sites: KeySites | undefined): Promise<{ changes: FileChange[]; rival?: WrittenMap }> {
    const { sweep, follower, from } = this;
    const { register } = sweep;
    const changes: FileChange[] = [];
    const done = new Set<WrittenMap>();
    if (sites) changes.push(...(await this.followInBlocks(home, sites, done)));
    for (const [map, seenIn] of this.embedded) {
      if (done.has(map)) continue;
      const block = this.standingAlone.has(map.passage) ? undefined : seenIn;
      const outer = block ? await Meanings.of(register, block) : new Meanings();
      const isTerm = outer.context.term(from) !== undefined && !from.includes(":");
      if (follower.defines(map)) follower.follow(map, this.stillNeeded.has(map) || this.isBuiltOn(map), outer);
      else if ((follower.anchorIn(map) || (!block && /^@|\/\//.test(from))) && !isTerm)
        follower.define(map, from, block && member((await contextOf(register, block)).context, from));
    }
    return { changes, rival: follower.taken };
  }

  private async followInBlocks(home: Block, sites: KeySites, done: Set<WrittenMap>): Promise<FileChange[]> {
    const { sweep, follower, from, to } = this;
    const { register } = sweep;
    const mapsByBlock = new Map<Block | undefined, WrittenMap[]>();
    for (const block of register.blocks) {
      const schema = sweep.files.get(block.schemaPath ?? "");
      const extra = schema?.passage.parse(schema.language) ? mapsOf(schema.passage, "/x-jsonld-extra-terms") : [];
      mapsByBlock.set(block, withScoped([...(await contextMapsOf(sweep, block)), ...extra]));
    }
    const definitionsOf = (block: Block | undefined): WrittenMap[] =>
      (mapsByBlock.get(block) ?? []).filter((it) => follower.defines(it));
    const remaining = [
      ...this.remaining,
      ...[...sites.others.values()].map((block) => ({ seenIn: block, declaredBy: [block] })),
    ];
    const isStillNeeded = async (map: WrittenMap): Promise<boolean> => {
      for (const { seenIn, declaredBy } of remaining) {
        const inForce = seenIn ? [seenIn, ...(await register.reaches(seenIn))] : [home];
        const hasOwn = (block: Block | undefined): boolean =>
          definitionsOf(block).length > 0 && !definitionsOf(block).includes(map);
        if (
          inForce.some((it) => definitionsOf(it).includes(map)) &&
          !(declaredBy.length > 0 && declaredBy.every(hasOwn))
        )
          return true;
      }
      return this.stillNeeded.has(map) || this.isBuiltOn(map);
    };

    const changes: FileChange[] = [];
    const meaning = (await Meanings.of(register, home)).iriOf(from);
    const touched = new Set([
      home,
      ...[...sites.renamed.values()].flatMap((it) => register.blockOf(it.origin.document) ?? []),
    ]);
    for (const block of touched) {
      for (const map of (mapsByBlock.get(block) ?? []).filter((it) => follower.defines(it) && !done.has(it))) {
        const isNeeded = await isStillNeeded(map);
        // A block that uses the key may have a term of that spelling for a key of its own.
        const isTop = !/\/@context\/.*\/@context/.test(map.pointer);
        const own = (await Meanings.of(register, block)).with(map.value).iriOf(from);
        if (block !== home && isTop && isNeeded && meaning !== undefined && own !== meaning) continue;
        done.add(map);
        const { path, text } = map.passage.findings.document;
        const isEmpty = follower.follow(map, isNeeded, await this.inheritedBy(block));
        if (!isEmpty || path !== join(block.dir, CONTEXT_FILE) || text !== stringifyJson({ "@context": map.value }))
          continue;
        map.passage.findings.edits = [];
        changes.push({ from: path });
      }
    }
    const { context } = await Meanings.of(register, home);
    const iri = context.expandName(from);
    const isAnnotated = [...sites.renamed.values()].some(({ origin }) => {
      const at = writtenAt(origin);
      return (
        at &&
        valueAt(
          sweep.files.get(at.path)?.passage.parsed?.value,
          joinPointer(at.pointer, "properties", from, "x-jsonld-id"),
        )
      );
    });
    if (definitionsOf(home).length > 0 || isAnnotated || !iri) return changes;

    // The key has its meaning from a prefix, from `@vocab` or from another block, so the new one needs a term.
    const maps = await contextMapsOf(sweep, home);
    const map = maps.findLast((it) => follower.anchorIn(it)) ?? maps.at(-1);
    const inherited = member((await contextOf(register, home)).context, from);
    if (map) {
      done.add(map);
      follower.define(map, iri, inherited);
    } else if (iri !== from && (await ownContextOf(register, home)).contexts.length === 0) {
      const content = Buffer.from(stringifyJson({ "@context": { [to]: withIri(inherited, iri) } }));
      changes.push({ to: join(home.dir, CONTEXT_FILE), content });
    }
    return changes;
  }

  /** A block's terms and prefixes, but for the old key. */
  private async inheritedBy(block: Block): Promise<Meanings> {
    const { register } = this.sweep;
    const terms = entriesOf((await contextOf(register, block)).context ?? {}).filter(([term]) => term !== this.from);
    return new Meanings().with(examplesOf(register, block).prefixes).with(Object.fromEntries(terms));
  }
}
