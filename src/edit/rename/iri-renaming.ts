import { usageError } from "../../diagnostics/diagnostic.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { anyOf, maybeEscaped, wordPattern } from "./mentions.js";
import { isSimpleLocal, type UsualPrefixes } from "./prefixes.js";

/** These would need an escape in Turtle, in JSON or in YAML, each of another kind. */
const NEEDS_ESCAPE = /[\s"'<>\\{}[\]|^`,\p{Cc}]/u;
const SCHEMES = /^(urn|mailto|tag|doi|info|did|ark|uuid)$/i;
/** A prefix counts as meaning one namespace if this share of its declarations agree. */
const CLEAR_MAJORITY = 0.75;

export const splitName = (name: string): [prefix: string, local: string] | undefined => {
  const [, prefix, local = ""] = /^([^\s:/]*):(?!\/\/)(\S*)$/.exec(name) ?? [];
  return prefix === undefined ? undefined : [prefix, local];
};

export function requireWritable(iri: string, what: string): void {
  const unsafe = NEEDS_ESCAPE.exec(iri)?.[0] ?? (what !== "namespace" && iri.endsWith(":") ? ":" : undefined);
  if (unsafe !== undefined) throw usageError(`the new ${what} holds ${JSON.stringify(unsafe)}`, "percent-encode it");
}

/** What the user typed, in full. A prefix that nothing declares stays a part of the IRI, as in JSON-LD. */
function expanded(given: string, usual: UsualPrefixes): string {
  const text = given.replace(/^<(.*)>$/, "$1");
  const [prefix = "", local = ""] = splitName(text) ?? [];
  const namespaces = usual.namespacesOf(prefix);
  const [first] = namespaces;
  if (!first && URL.canParse(text)) return text;
  if (!first)
    throw usageError(
      `"${given}" is neither an IRI nor a compact name such as ex:${given}`,
      "`rename key` changes a JSON key",
    );
  if (first[1] >= CLEAR_MAJORITY * namespaces.reduce((sum, [, times]) => sum + times, 0)) return first[0] + local;
  const meanings = namespaces.map(([namespace]) => namespace + local).join(" or ");
  throw usageError(`"${given}" could mean ${meanings}`, "give the IRI in full");
}

/**
 * Which IRIs change, and into what. A `term` is one IRI, and a `namespace` is all that start with it.
 * A `uri` is one IRI too, but also changes where a prefix is bound to it, and has no prefix declared for it.
 */
export class IriRenaming {
  private knownMention?: RegExp;

  constructor(
    readonly kind: "term" | "namespace" | "uri",
    readonly from: string,
    readonly to: string,
    readonly usual: UsualPrefixes,
    /** The prefix with which the user wrote the new name. */
    private readonly chosenPrefix?: string,
  ) {}

  /** Reads the two names as a user gives them: compact, or in full. */
  static read(kind: "term" | "namespace", from: string, to: string, usual: UsualPrefixes): IriRenaming {
    const [oldPrefix, newPrefix] = [from, to].map((name) => splitName(name)?.[0]);
    const isKnown = (prefix: string): boolean => usual.namespacesOf(prefix).length > 0;
    if (
      newPrefix !== undefined &&
      newPrefix !== oldPrefix &&
      !isKnown(newPrefix) &&
      !SCHEMES.test(newPrefix) &&
      !to.startsWith("<")
    ) {
      const meant = nearest(
        newPrefix,
        usual.bindings.map(([prefix]) => prefix),
      );
      throw usageError(
        `no file of the register declares the prefix "${newPrefix}"`,
        didYouMean(meant) ?? "give the IRI in full",
      );
    }
    const chosen = newPrefix !== undefined && isKnown(newPrefix) ? newPrefix : undefined;
    const renaming = new IriRenaming(kind, expanded(from, usual), expanded(to, usual), usual, chosen);
    requireWritable(renaming.to, kind === "term" ? "IRI" : kind);
    if (renaming.from === renaming.to) throw usageError(`both names mean ${renaming.to}`);
    return renaming;
  }

  /** Undefined for an IRI that stays. */
  map(iri: string): string | undefined {
    const isHit = this.kind === "namespace" ? iri.startsWith(this.from) : iri === this.from;
    return isHit ? this.to + iri.slice(this.from.length) : undefined;
  }

  /** What a prefix, `@vocab` or `@base` is bound to afterwards. */
  mapNamespace(namespace: string): string {
    return (this.kind === "term" ? undefined : this.map(namespace)) ?? namespace;
  }

  /** Whether an IRI could not be told from a renamed one afterwards. */
  isTaken(iri: string): boolean {
    if (this.kind !== "namespace") return iri === this.to;
    return iri.startsWith(this.to) && !(this.from.length > this.to.length && iri.startsWith(this.from));
  }

  /** The prefix for a new IRI that its old prefix does not cover: the user's, the register's usual one, or a new one. */
  prefixFor(iri: string): [prefix: string, namespace: string] | undefined {
    const { usual, chosenPrefix } = this;
    const bindings = usual.bindings.map(([prefix, namespace]): [string, string] => [
      prefix,
      this.mapNamespace(namespace),
    ]);
    const covering = bindings.filter(([, namespace]) => iri.startsWith(namespace));
    const known =
      covering.find(([prefix]) => prefix === chosenPrefix) ??
      covering.find(([, it]) => isSimpleLocal(iri.slice(it.length)));
    const namespace = iri.replace(/[^/#:]*$/, "");
    if (known || !isSimpleLocal(iri.slice(namespace.length)) || namespace.endsWith("//")) return known;
    const words = namespace
      .toLowerCase()
      .replace(/^\w+:\/*|\.[a-z]+(?=\/)/g, "")
      .match(/[a-z]{2,}/g);
    const stem = words?.at(-1) ?? "ns";
    let prefix = stem;
    for (let number = 2; usual.namespacesOf(prefix).length > 0; number++) prefix = stem + number;
    return [prefix, namespace];
  }

  /** The last part of the old IRI, which any spelling of it ends with. */
  get oldLocal(): string {
    return this.from.replace(/^.*[/#:](?=.)/, "");
  }

  /** Matches what may be about the old name. */
  get mention(): RegExp {
    this.knownMention ??= this.mentionPattern();
    return this.knownMention;
  }

  private mentionPattern(): RegExp {
    const address = maybeEscaped(this.from.replace(/^\w+:\/*/, ""));
    if (this.kind === "namespace") return anyOf([address]);
    const whole = String.raw`${address}(?![\p{L}\p{N}_/-]|\\*\.[\p{L}\p{N}])`;
    if (this.kind === "uri" || !/^\p{L}/u.test(this.oldLocal)) return anyOf([whole]);
    const names = this.usual.bindings.flatMap(([prefix, namespace]) =>
      this.from.startsWith(namespace) ? `${prefix}:${this.from.slice(namespace.length)}` : [],
    );
    return anyOf([this.oldLocal, ...names].map(wordPattern));
  }
}
