import { cached } from "../../cache.js";
import type { Place } from "../../diagnostics/place.js";
import type { Block } from "../../register/block.js";
import type { IriRenaming } from "./iri-renaming.js";
import type { Passage } from "./passage.js";
import { isSimpleLocal } from "./prefixes.js";

/** Stands for a prefix where a name has none, and `@vocab` gives its namespace. */
export const VOCAB = "@vocab";

/** Where one of the register's files binds a prefix. */
export interface Declaration {
  prefix: string;
  passage: Passage;
  /** The blocks whose context it is a part of. Without any, it serves its own document alone. */
  blocks: Set<Block>;
  /** Declares another prefix, in a way that `added` knows again. */
  addBeside(prefix: string, namespace: string): void;
  /** For one that a rename has added: the prefix that it stands beside, and how to take it out. */
  added(): { beside?: string; remove(): void } | undefined;
}

/** The prefixes in force at one place. */
export interface PrefixScope {
  syntax: "json" | "context" | "turtle" | "prose";
  block: Block | undefined;
  /** The document that the place lies in. */
  passage: Passage;
  namespaceOf(prefix: string): string | undefined;
  declarationOf?(prefix: string): Declaration | undefined;
  /** Stands for the declarations that are made outside the text, where one that is needed can go before it. */
  elsewhere?: Declaration;
  /** Those that the text's own files declare. */
  prefixes(): string[];
}

export type Spelling = { prefix: string; local: string } | { iri: string };

export const written = (spelling: Spelling): string =>
  "iri" in spelling
    ? spelling.iri
    : spelling.prefix === VOCAB
      ? spelling.local
      : `${spelling.prefix}:${spelling.local}`;

/**
 * Decides how each name is spelt afterwards. A full IRI stays full and a compact one compact, so that renaming back
 * restores the text. For that it declares a missing prefix, and takes such a declaration out again with its last use.
 */
export class Respeller {
  /** The old spellings that were changed, with the new ones. */
  readonly spellings = new Map<string, string>();
  /** Where the new name is in use already, and where it is only mentioned. */
  readonly taken: { use?: Place; mention?: Place } = {};
  private readonly wanted = new Map<Declaration, Map<string, string>>();
  private readonly released = new Set<Declaration>();
  /** The prefixes of the names that stay, by document and by block. */
  private readonly inUse = new Map<Passage | Block, Set<string>>();

  constructor(readonly renaming: IriRenaming) {}

  /** Notes a name that may be the new one. */
  meet(iri: string, kind: "use" | "mention", place: () => Place): void {
    if (this.renaming.isTaken(iri)) this.taken[kind] ??= place();
  }

  namespaceOf(prefix: string, scope: PrefixScope): string | undefined {
    return scope.namespaceOf(prefix) ?? this.renaming.usual.namespaceOf(prefix, scope.block);
  }

  /** Lists a name that is spelt like the old one, where its prefix is bound to something else. */
  leaveIfLookalike(
    passage: Passage,
    prefix: string,
    local: string,
    namespace: string,
    start?: number,
    end?: number,
  ): void {
    const { usual, from, kind } = this.renaming;
    if (kind === "namespace" || !from.endsWith(local) || namespace + local === from) return;
    if (usual.namespacesOf(prefix).some(([other]) => other + local === from))
      passage.leave(`here ${prefix}:${local} means ${namespace}${local}`, start, end);
  }

  /** Undefined for a compact name that stays as it is. */
  compact(prefix: string, local: string, namespace: string, scope: PrefixScope): Spelling | undefined {
    const { renaming } = this;
    const iri = renaming.map(namespace + local);
    const after = renaming.mapNamespace(namespace);
    // What follows a prefix that is bound anew goes with it.
    const stays = iri === undefined || after + local === iri;
    const spelling = stays ? undefined : this.spell(iri, prefix, local, after, scope);
    if (spelling) this.spellings.set(written({ prefix, local }), written(spelling));
    if (scope.syntax !== "prose" && (!spelling || ("prefix" in spelling && spelling.prefix === prefix))) {
      const isOwn = scope.declarationOf?.(prefix)?.blocks.size === 0;
      for (const home of isOwn || !scope.block ? [scope.passage] : [scope.passage, scope.block])
        cached(this.inUse, home, () => new Set()).add(prefix);
    }
    return spelling;
  }

  private spell(iri: string, prefix: string, oldLocal: string, namespace: string, scope: PrefixScope): Spelling {
    const { renaming } = this;
    const under = (other: string, bound: string | undefined, isSimple = true): Spelling | undefined => {
      const local = bound !== undefined && iri.startsWith(bound) ? iri.slice(bound.length) : "";
      return (isSimple ? isSimpleLocal(local) : local !== "") ? { prefix: other, local } : undefined;
    };
    const inScope = (other: string): Spelling | undefined => {
      const bound = scope.namespaceOf(other);
      return under(other, bound && renaming.mapNamespace(bound));
    };
    const same = under(prefix, namespace, renaming.kind !== "namespace" && isSimpleLocal(oldLocal));
    if (same || renaming.kind === "uri") return same ?? { iri };

    const declaration = scope.declarationOf?.(prefix) ?? scope.elsewhere;
    const added = declaration?.added();
    if (declaration && added) this.released.add(declaration);
    const restored = added?.beside === undefined ? undefined : inScope(added.beside);
    const [usual, usualNamespace = ""] = renaming.prefixFor(iri) ?? [];
    // Elsewhere any prefix will do, but data has to be spelt as every block's schema spells it.
    const usable = scope.syntax === "json" ? [] : scope.prefixes();
    const declared = usable.toSorted((a, b) => Number(b === usual) - Number(a === usual));
    const atHand = restored ?? declared.map(inScope).find(Boolean);
    if (atHand) return atHand;
    if (usual === undefined) return { iri };
    const bound = scope.namespaceOf(usual);
    if (bound !== undefined && renaming.mapNamespace(bound) !== usualNamespace) return { iri };
    // A document that declares the old prefix itself goes on standing alone.
    const present = scope.declarationOf?.(usual);
    const isMissing = declaration?.blocks.size === 0 ? present?.blocks.size !== 0 : bound === undefined;
    // One that was added before the text has made way for those that are in force anyway.
    const isRestored = added !== undefined && added.beside === undefined;
    if (declaration && isMissing && !isRestored)
      cached(this.wanted, declaration, () => new Map()).set(usual, usualNamespace);
    return { prefix: usual, local: iri.slice(usualNamespace.length) };
  }

  /** Adds and removes declarations, once every name has been seen. */
  finish(): void {
    const isUsed = ({ passage, blocks }: Declaration, prefix: string): boolean =>
      [passage, ...blocks].some((home) => this.inUse.get(home)?.has(prefix));
    for (const [declaration, prefixes] of this.wanted) {
      // A prefix that is in use there has a meaning from elsewhere.
      for (const [prefix, namespace] of prefixes)
        if (!isUsed(declaration, prefix)) declaration.addBeside(prefix, namespace);
    }
    for (const it of this.released) if (!isUsed(it, it.prefix) && !this.wanted.has(it)) it.added()?.remove();
  }
}
