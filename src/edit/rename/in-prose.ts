import { memoized } from "../../cache.js";
import { escapeRegExp } from "../../source/escape.js";
import type { IriRenaming } from "./iri-renaming.js";
import type { Passage } from "./passage.js";
import { prefixesIn } from "./prefixes.js";
import { type PrefixScope, type Respeller, written } from "./respeller.js";

// An IRI is whole where nothing that could belong to it follows. Punctuation before a space ends a sentence.
const STARTS = String.raw`(?<![\w/.:#%?=&+~@-])`;
const ENDS = String.raw`(?![\p{L}\p{N}_/#%=&+~@$-]|\\/|[.:?!;][^\s"'\\)\]}<*|\x60])`;
/** Markdown stresses a name by underscores around it. */
const PREFIX = /(?<![\p{L}\p{N}_:@%-])(_{0,2})(\p{L}[\p{L}\p{N}_-]*):(?!\/\/)(?=[\p{L}\p{N}_])/gu;
/** A step of a path, such as `ex:author/ex:name` or `ex:author.ex:name`, ends a name too. */
const NAME_ENDS = /^(?![\p{L}\p{N}_-]|[.:/#](?![\p{L}@][\p{L}\p{N}_-]*:|@|(properties|items|\d+|\*)\/)[\p{L}\p{N}_])/u;

const inFull = (iri: string, { kind }: IriRenaming): RegExp =>
  // JSON may escape a slash.
  new RegExp(STARTS + escapeRegExp(iri).replaceAll("/", String.raw`\\?/`) + (kind === "namespace" ? "" : ENDS), "gu");
const patternsOf = memoized((it: IriRenaming) => ({ old: inFull(it.from, it), now: inFull(it.to, it) }));

/** The local part at an offset, if the name there is this IRI or, for a namespace, starts with it. */
function localAt(
  text: string,
  offset: number,
  namespace: string,
  iri: string,
  { kind }: IriRenaming,
  stress: string,
): string | undefined {
  const local = iri.slice(namespace.length);
  if (!iri.startsWith(namespace) || local === "" || !text.startsWith(local, offset)) return undefined;
  const rest = text.slice(offset + local.length, offset + local.length + 200);
  if (kind === "namespace") return local + (/^[\p{L}\p{N}_/-]*/u.exec(rest)?.[0] ?? "");
  return rest.startsWith(stress) && NAME_ENDS.test(rest.slice(stress.length)) ? local : undefined;
}

/** For a text that is not parsed: the prefixes that it declares or quotes come before those around it. */
export function withPrefixesOf(passage: Passage, outer: PrefixScope): PrefixScope {
  const own = new Map(prefixesIn(passage.text));
  return {
    syntax: "prose",
    block: outer.block,
    passage,
    namespaceOf: (prefix) => own.get(prefix) ?? outer.namespaceOf(prefix),
    prefixes: () => [...own.keys(), ...outer.prefixes()],
  };
}

/** Changes the IRIs and compact names that stand whole in a part of any text. */
export function renameInProse(
  respeller: Respeller,
  passage: Passage,
  scope: PrefixScope,
  start = 0,
  end = passage.text.length,
): void {
  const { renaming } = respeller;
  const { from, to } = renaming;
  const text = passage.text.slice(start, end);
  if (!text.includes(":")) return;
  const { old, now } = patternsOf(renaming);
  for (const { index } of text.matchAll(now)) {
    const iri = renaming.kind === "namespace" ? text.slice(index) : to;
    respeller.meet(iri, "mention", () => passage.place(start + index));
  }
  const changed = [...text.matchAll(old)];
  for (const { 0: found, index } of changed)
    passage.replace(
      found.includes("\\/") ? to.replaceAll("/", "\\/") : to,
      start + index,
      start + index + found.length,
    );
  for (const { 0: lead, 1: stress = "", 2: prefix = "", index } of text.matchAll(PREFIX)) {
    const namespace = respeller.namespaceOf(prefix, scope);
    if (namespace === undefined || changed.some((it) => it.index <= index && index < it.index + it[0].length)) continue;
    const at = index + lead.length;
    if (renaming.kind === "term" && localAt(text, at, namespace, to, renaming, stress))
      respeller.meet(to, "mention", () => passage.place(start + index));
    const local = localAt(text, at, namespace, from, renaming, stress);
    if (local === undefined) continue;
    const prose: PrefixScope = {
      syntax: "prose",
      block: scope.block,
      passage,
      namespaceOf: (it) => scope.namespaceOf(it),
      prefixes: () => scope.prefixes(),
    };
    const spelling = respeller.compact(prefix, local, namespace, prose);
    if (spelling) passage.replace(written(spelling), start + index + stress.length, start + at + local.length);
  }
}
