import type { Meanings } from "../../../model/meanings.js";
import { TYPE } from "../../../rdf/graph.js";
import { ANYTHING, type Draft, draft, propertyShape, type Value } from "./draft.js";
import { iriOfText, type Reading } from "./literals.js";
import type { Scope } from "./scope.js";

export const isWritable = (iri: string): boolean => /^[a-z][\w+.-]*:[^\p{Cc}\s<>"{}|^`\\]*$/iu.test(iri);

/** What the keys and the class names of a schema become in the graph. */
export class Keys {
  /** The properties that were found to lead to nodes. */
  readonly links = new Set<string>();

  /** @param ofRecords the prefixes that records declare, and that the block's context lacks or has otherwise */
  constructor(private readonly ofRecords: ReadonlyMap<string, string>) {}

  /**
   * The IRIs that a name may become, where records declare its prefix themselves. They need not, and then the block's
   * context has the say, or else the name is an IRI as it stands.
   */
  private eitherWay(name: string, ofBlock: string | undefined): string[] {
    const [, prefix = "", local] = /^([^:]+):(.*)$/.exec(name) ?? [];
    const namespace = this.ofRecords.get(prefix);
    const iris = namespace === undefined ? (ofBlock ? [ofBlock] : []) : [namespace + local, ofBlock ?? name];
    return iris.every(isWritable) ? [...new Set(iris)] : [];
  }

  /** A key's property is one of these. */
  irisOf(key: string, here: Meanings): string[] {
    const iri = here.keywordOf(key) === "@type" ? TYPE : here.iriOf(key);
    return here.context.term(key) ? [iri ?? ""].filter(isWritable) : this.eitherWay(key, iri);
  }

  classesOf(name: string, { outer }: Scope): string[] {
    return this.eitherWay(name, iriOfText(outer, name, true));
  }

  /** The IRIs that a text under `@id` may become. None where that depends on the record's address. */
  idsOf(text: string, { here }: Scope): string[] {
    return this.eitherWay(text, iriOfText(here, text, false));
  }

  readingOf(key: string, { here }: Scope): Reading {
    return { meanings: here.below(key), term: here.context.term(key) };
  }

  pathOf(key: string, { here, unsure }: Scope): Value | undefined {
    const [first, ...others] = this.irisOf(key, here).map((iri) => ({ iri }));
    if (!first || unsure.has(key)) return undefined;
    if (others.length > 0) return draft("", ["alternativePath", [first, ...others]]);
    return here.context.term(key)?.isReverse ? draft("", ["inversePath", first]) : first;
  }

  /** Whether another key, or another node, can add to the values that this key gives. */
  isShared(key: string, { here, shared }: Scope): boolean {
    return shared.has(here.iriOf(key) ?? "") || here.context.term(key)?.isReverse === true;
  }

  /** What holds of a node whose object lacks the key. */
  absent(key: string, scope: Scope): Draft {
    const path = this.isShared(key, scope) ? undefined : this.pathOf(key, scope);
    return path ? propertyShape(path, draft(`no ${key}`, ["maxCount", "0"])) : ANYTHING;
  }
}
