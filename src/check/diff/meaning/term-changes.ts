// How two contexts differ, term by term, however each is written.
import { isObject, type Json, jsonEqual, keysOf, member } from "../../../json/value.js";
import { Meanings } from "../../../model/meanings.js";
import { quoted } from "../../../reason/compare/edit.js";

export interface TermChange {
  /** A term, or a keyword of the context such as `@vocab`. */
  term: string;
  /** The terms in whose scoped contexts it stands, outermost first. */
  scope: string[];
  kind: "new" | "lost" | "changed";
  message: string;
  /** The message without its scope. A block's terms are scoped in the blocks that use it. */
  gist?: string;
  /** The term that has taken over its definition. */
  renamedTo?: string;
  /** Other terms that differ only because this prefix does. */
  followers: string[];
  /** Whether it bears on more than the keys and values that hold the term. */
  isGeneral: boolean;
}

/** What decides the triples of a name. The keys are the words for them. */
type Definition = Record<"IRI" | "@type" | "@container" | "@language" | "@index" | "@prefix" | "@protected", Json>;

function definitionOf({ context }: Meanings, name: string): Definition {
  const term = context.term(name);
  const iri = context.expandName(name) ?? null;
  return {
    IRI: iri && term?.isReverse ? `the reverse of ${iri}` : iri,
    "@type": term?.type === "@none" ? null : (term?.type ?? null),
    "@container":
      term?.container
        .filter((it) => it !== "@set")
        .sort()
        .join(" ") || null,
    "@language": term?.language === undefined || term.language === context.language ? null : (term.language ?? "none"),
    "@index": term?.index ?? null,
    "@prefix": term?.isPrefix === true && !name.includes(":"),
    "@protected": term?.isProtected === true,
  };
}

function difference(what: string, was: Json | undefined, is: Json | undefined): string {
  if (!was) return `now has ${what} ${quoted(is ?? null)}`;
  return is ? `now has ${what} ${quoted(is)}, and had ${quoted(was)}` : `no longer has ${what} ${quoted(was)}`;
}

function wordsOf(kind: TermChange["kind"], was: Definition, is: Definition): string {
  if (kind === "new") return `is new, and ${is.IRI ? `means ${quoted(is.IRI)}` : "gives no triples"}`;
  if (was.IRI !== is.IRI) {
    const now = is.IRI ? `now means ${quoted(is.IRI)}` : "has no IRI any more";
    return `${now}, and ${was.IRI ? `meant ${quoted(was.IRI)}` : "had none"}`;
  }
  const keys = (Object.keys(was) as (keyof Definition)[]).filter((key) => was[key] !== is[key]);
  return keys.map((key) => difference(quoted(key), was[key], is[key])).join("; it ");
}

type Found = TermChange & { was?: Definition; is?: Definition };

function compareScope(outer: [Meanings, Meanings], locals: [Json[], Json[]], scope: string[], found: Found[]): void {
  const [old, now] = outer.map((it, side) =>
    locals[side]?.reduce((inner: Meanings, local) => inner.with(local), it),
  ) as [Meanings, Meanings];
  const within = scope.length > 0 ? ` within ${quoted(scope.at(-1) as string)}` : "";
  const written = (side: Json[], key: string): Json | undefined =>
    side
      .flat()
      .map((it) => member(it, key))
      .findLast((it) => it !== undefined);
  const settings: [string, (meanings: Meanings, side: Json[]) => Json | undefined][] = [
    ["@vocab", ({ context }) => context.vocab],
    ["@base", ({ context }) => context.base],
    ["@language", ({ context }) => context.language],
    ["@direction", (_, side) => written(side, "@direction")],
    ["@propagate", (_, side) => written(side, "@propagate")?.toString()],
  ];
  for (const [term, read] of settings) {
    const [was, is] = [read(old, locals[0]), read(now, locals[1])];
    if (was === is || (was === read(outer[0], []) && is === read(outer[1], []))) continue;
    const kind = was === undefined && term === "@vocab" ? "new" : "changed";
    const [message = "", gist] = [within, ""].map((it) => `the context${it} ${difference(quoted(term), was, is)}`);
    found.push({ term, scope, kind, message, gist, followers: [], isGeneral: true });
  }
  // A `null` takes away every term from further out.
  const cleared = locals.flat(2).includes(null)
    ? [old, now].flatMap(({ context }) => [...context.allTerms().keys()])
    : [];
  const names = locals.flat(2).flatMap((it) => (isObject(it) ? keysOf(it).filter((key) => key[0] !== "@") : []));
  for (const term of new Set([...names, ...cleared])) {
    const [was, is] = [definitionOf(old, term), definitionOf(now, term)];
    const isTold =
      scope.length > 0 && jsonEqual([was, is], [definitionOf(outer[0], term), definitionOf(outer[1], term)]);
    if (!jsonEqual(was, is) && !isTold) {
      const kind = !old.context.term(term) ? "new" : now.context.term(term) ? "changed" : "lost";
      const noun = was["@prefix"] || is["@prefix"] ? "prefix" : "term";
      const [message = "", gist] = [within, ""].map(
        (it) => `the ${noun} ${quoted(term)}${it} ${wordsOf(kind, was, is)}`,
      );
      const isGeneral = [was, is].some(({ IRI }) => String(IRI).startsWith("@"));
      found.push({ term, scope, kind, message, gist, followers: [], isGeneral, was, is });
    }
    const isOwn = locals.some((side) => member(written(side, term), "@context") !== undefined);
    const scoped = [old, now].map(({ context }) => [context.term(term)?.scoped].filter((it) => it !== undefined));
    // A scoped context that comes from further out may hold this very scope again.
    if (isOwn && scope.filter((it) => it === term).length < 2)
      compareScope([old, now], scoped as [Json[], Json[]], [...scope, term], found);
  }
}

/** Whether a term has changed only in the part that a prefix, or `@vocab`, gives it. */
function follows({ was, is }: Found, prefix: Found): boolean {
  const [from, to] = [prefix.was?.IRI, prefix.is?.IRI];
  if (!was || !is || !prefix.was?.["@prefix"] || typeof from !== "string" || typeof to !== "string") return false;
  const moved = (iri: Json): Json => (typeof iri === "string" && iri !== from ? iri.replace(from, () => to) : iri);
  return jsonEqual({ ...was, IRI: moved(was.IRI), "@type": moved(was["@type"]) }, is);
}

/** Each side has the contexts that apply to its records, outermost first. None means the same triples for every record. */
export function termChanges(contexts: [Json[], Json[]]): TermChange[] {
  const found: Found[] = [];
  compareScope([new Meanings(), new Meanings()], contexts, [], found);
  const changes = new Set(found);
  for (const change of found) {
    const prefix = found.find((it) => it !== change && changes.has(it) && follows(change, it));
    const isHeir = (it: Found): boolean =>
      it.kind === "new" && changes.has(it) && jsonEqual([it.scope, it.is ?? null], [change.scope, change.was ?? null]);
    const heir = change.kind === "lost" ? found.find(isHeir) : undefined;
    if (prefix) {
      prefix.followers.push(change.term);
      changes.delete(change);
    } else if (heir) {
      change.message = `the term ${quoted(change.term)} is renamed to ${quoted(heir.term)}`;
      change.gist = undefined;
      change.renamedTo = heir.term;
      changes.delete(heir);
    }
  }
  return [...changes];
}
