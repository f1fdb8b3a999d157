import { once } from "../../cache.js";
import { entriesOf, isObject, type Json, member } from "../../json/value.js";

export interface MendOptions {
  /** The `@context` of the schema's block. A missing prefix is taken from it. */
  context?: Json;
  /** The namespace that schema.org has to have, where neither the schemas nor `context` tell. */
  schemaOrg?: string;
  /** `kit.conforms-to-path`. Nothing is added to a property that has the name of its last step. */
  conformsToPath: readonly string[];
  /** How the number at a pointer is written, so that 1.10 becomes "1.10". */
  spellingAt?(pointer: string): string | undefined;
  /** The pointers of values that have to stay as they are. */
  frozen?: ReadonlySet<string>;
}

const localName = (key: string): string => key.slice(key.search(/(?<![^:/#])[^:/#]*$/));

/** The terms that a `@context` spells out. */
function termsOf(context: Json | undefined): Map<string, Json> {
  return new Map([context].flat().flatMap((part) => (isObject(part) ? entriesOf(part) : [])));
}

export function* entriesWithin(value: Json): Generator<[string, Json]> {
  if (Array.isArray(value)) for (const item of value) yield* entriesWithin(item);
  else if (isObject(value)) {
    for (const entry of entriesOf(value)) {
      yield entry;
      yield* entriesWithin(entry[1]);
    }
  }
}

/** What a repair has to know of the whole record and of its block. */
export class Surroundings {
  /** The identifiers that the record gives or refers to. */
  readonly ids = once(
    () => new Set([...entriesWithin(this.record)].flatMap(([key, value]) => (key === "@id" ? [value] : []))),
  );
  private readonly ofBlock = once(() => termsOf(this.options.context));
  private readonly own = once(() => termsOf(member(this.record, "@context")));

  constructor(
    private readonly record: Json,
    readonly options: MendOptions,
  ) {}

  get isJsonLd(): boolean {
    return ["@context", "@id", "@type"].some((key) => member(this.record, key) !== undefined);
  }

  /** Whether a property holds conformance URIs. Only the author can make such a claim. */
  isClaim(key: string): boolean {
    const last = this.options.conformsToPath.at(-1) ?? "";
    return key.endsWith(localName(last)) && localName(key) === localName(last);
  }

  holdsClaim(value: Json): boolean {
    return [...entriesWithin(value)].some(([key]) => this.isClaim(key));
  }

  /** What a prefix stands for in the block's context. */
  namespaceOf(prefix: string): string | undefined {
    const term = this.ofBlock().get(prefix);
    const iri = isObject(term) ? term["@id"] : term;
    return typeof iri === "string" && /[:/#_=]$/.test(iri) ? iri : undefined;
  }

  /** The block's prefixes that the record's keys, types and identifiers use, each with how often. */
  prefixesInUse(): Map<string, number> {
    const names = [...entriesWithin(this.record)].flatMap(([key, value]) =>
      key === "@id" || key === "@type" ? [value].flat() : key,
    );
    const prefixes = names.flatMap((name) => (typeof name === "string" && /^([^:]+):/.exec(name)?.[1]) || []);
    const uses = new Map<string, number>();
    for (const prefix of prefixes) if (this.namespaceOf(prefix)) uses.set(prefix, (uses.get(prefix) ?? 0) + 1);
    return uses;
  }

  /** Whether `prefix:name` is all that the bare name can mean: the record's context gives it no other meaning. */
  lacksPrefix(name: string, prefix: string): boolean {
    const [namespace, own] = [this.namespaceOf(prefix), this.own()];
    const namesAnother = [member(this.record, "@context")].flat().some((part) => typeof part === "string");
    if (namespace === undefined || namesAnother || own.has(name)) return false;
    return [prefix, "@vocab"].every((key) => (own.get(key) ?? namespace) === namespace);
  }
}
