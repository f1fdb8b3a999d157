import type { ActiveContext, TermDefinition } from "../jsonld/active-context.js";
import { addTo, type Item, isBare, isList, isNode, isScalar } from "./nodes.js";

type Named = [name: string, term: TermDefinition];

const byLength = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);

/** What a term coerces its values to, as `kindOf` spells it. */
function coercionOf({ isReverse, type, language }: TermDefinition): string {
  if (isReverse) return "@reverse";
  if (type !== undefined) return type;
  return language === undefined ? "any" : `@language ${language?.toLowerCase() ?? ""}`;
}

function kindOf(item: Item): string | undefined {
  if (isList(item)) {
    const [kind, ...others] = new Set(item.list.map(kindOf));
    return others.length === 0 ? kind : "any";
  }
  return isScalar(item) ? (item.type ?? `@language ${item.language ?? ""}`) : "@id";
}

/** The containers that can hold a value, the best first. */
function containersFor(item: Item | undefined): string[] {
  const hasLanguage = item && isScalar(item) && item.type === undefined && typeof item.value === "string";
  if (item && isList(item)) return ["@list", "@set", "", "@index"];
  if (item && isNode(item) && item.graph && isBare(item)) {
    const ofGraphs = item.id === undefined ? ["@graph", "@set", "@graph@index", "@graph@id"] : ["@graph@id"];
    return [...ofGraphs, "@set", "", "@index"];
  }
  if (item && isNode(item)) return ["@id", "@type", "@set", "", "@index"];
  return hasLanguage && item.language
    ? ["@language", "@set", "", "@index"]
    : ["@set", "", "@index", ...(hasLanguage ? ["@language"] : [])];
}

/** Such as `@list` or `@graph@id`. It is `@set` only where that stands alone. */
export const containerOf = (term: TermDefinition | undefined): string =>
  term?.container
    .filter((it) => it !== "@set")
    .sort()
    .join("") ||
  (term?.container[0] ?? "");

/** The shortest spellings that one context has for IRIs and keywords. */
export class CompactNames {
  private readonly byIri = new Map<string, Named[]>();
  private readonly prefixes: Named[] = [];

  constructor(private readonly context: ActiveContext) {
    for (const [name, term] of [...context.allTerms()].sort(([a], [b]) => byLength(a, b))) {
      if (term.iri) addTo(this.byIri, term.iri, [name, term]);
      if (term.iri && term.isPrefix) this.prefixes.push([name, term]);
    }
  }

  keyword(keyword: string): string {
    return this.byIri.get(keyword)?.[0]?.[0] ?? keyword;
  }

  /** For a class, or the value of a term whose type is `@vocab`. */
  name(iri: string): string {
    return this.term(iri, ["@id", "any"], ["@set", ""]) ?? this.withoutTerm(iri);
  }

  id(iri: string): string {
    const { base } = this.context;
    const folder = base?.slice(0, base.lastIndexOf("/") + 1);
    const relative = folder && iri.startsWith(folder) ? iri.slice(folder.length) : "";
    return this.curie(iri) ?? (relative !== "" && this.context.expandId(relative) === iri ? relative : iri);
  }

  /** The key for one value of a property, or for none. */
  key(iri: string, item: Item | undefined): string {
    const kind = item && kindOf(item);
    const id = item && isNode(item) ? item.id : undefined;
    const isNamed = id !== undefined && this.byIri.has(id);
    const kinds = kind === "@id" ? (isNamed ? ["@vocab", "@id"] : ["@id", "@vocab"]) : kind && [kind];
    // A term that coerces nothing has the default language.
    const isDefault = kind === `@language ${this.context.language?.toLowerCase() ?? ""}`;
    const wanted = kinds ? (isDefault ? [kind, "any"] : [...kinds, "any", "@none"]) : undefined;
    return this.term(iri, wanted, containersFor(item)) ?? this.withoutTerm(iri);
  }

  reverseKey(iri: string): string | undefined {
    return this.term(iri, ["@reverse"], ["@set", ""]);
  }

  /** @param kinds missing where any forward term will do */
  private term(iri: string, kinds: string[] | undefined, containers: string[]): string | undefined {
    for (const container of containers) {
      const holders = (this.byIri.get(iri) ?? []).filter(([, term]) => containerOf(term) === container);
      for (const kind of kinds ?? [undefined]) {
        const found = holders.find(([, term]) => (kind ? coercionOf(term) === kind : !term.isReverse));
        if (found) return found[0];
      }
    }
    return kinds ? undefined : this.byIri.get(iri)?.find(([, term]) => !term.isReverse)?.[0];
  }

  private withoutTerm(iri: string): string {
    const { vocab } = this.context;
    const local = vocab !== undefined && iri.startsWith(vocab) ? iri.slice(vocab.length) : "";
    return local !== "" && !this.context.term(local) ? local : (this.curie(iri) ?? iri);
  }

  private curie(iri: string): string | undefined {
    const all = this.prefixes.flatMap(([name, term]) => {
      const namespace = term.iri as string;
      return iri.startsWith(namespace) && iri !== namespace ? `${name}:${iri.slice(namespace.length)}` : [];
    });
    return all.filter((curie) => !this.context.term(curie)).sort(byLength)[0];
  }
}
