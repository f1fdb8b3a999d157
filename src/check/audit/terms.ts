import { diagnosticsOf, isError } from "../../diagnostics/diagnostic.js";
import { entriesOf, isObject, type Json, member } from "../../json/value.js";
import { contextOf } from "../../register/context.js";
import type { Register } from "../../register/register.js";
import { CONTEXT } from "../../register/wanted.js";
import { resolveUri } from "../../schema/link/uri.js";
import { isReallyInside } from "../../source/paths.js";
import { alongside } from "./members.js";
import type { Subject } from "./subject.js";

/** The names that JSON-LD contexts define. Scopes are not told apart: a name that is defined anywhere counts. */
export class Terms {
  /** False when a context could not be read, so that any name may be defined. */
  isComplete = true;
  private readonly definitions: Map<string, Json>;
  private readonly followed = new Set<string>();

  constructor(
    private readonly register: Register,
    outer?: Terms,
  ) {
    this.definitions = new Map(outer?.definitions);
    this.isComplete = outer?.isComplete ?? true;
  }

  has(name: string): boolean {
    return this.definitions.has(name);
  }

  /** Adds names where no context defines them. */
  addDefaults(namespaces: Iterable<[string, Json]>): this {
    for (const [name, iri] of namespaces) if (!this.has(name)) this.definitions.set(name, iri);
    return this;
  }

  /** Adds what a `@context` holds. A remote context is read from the map or the cache only. */
  async add(context: Json | undefined, base: string): Promise<void> {
    if (Array.isArray(context)) for (const part of context) await this.add(part, base);
    if (typeof context === "string") await this.follow(resolveUri(context, base) ?? context, base);
    if (!isObject(context)) return;
    for (const [name, definition] of entriesOf(context)) {
      const inner = name === "@import" ? definition : member(definition, "@context");
      if (inner !== undefined) await this.add(inner, base);
      this.definitions.set(name, member(definition, "@id") ?? (isObject(definition) ? name : definition));
    }
  }

  /** The IRI that a property's name stands for, if it stands for one. */
  iriOf(name: string, seen: string[] = []): string | undefined {
    const defined = this.definitions.get(name);
    if (name.startsWith("@") || seen.includes(name) || defined === null) return undefined;
    if (typeof defined === "string" && defined !== name) return this.iriOf(defined, [...seen, name]);
    const [, prefix, local = ""] = /^([^:]+):(.*)$/.exec(name) ?? [];
    if (local.startsWith("//")) return name;
    const namespace = this.definitions.get(prefix ?? "@vocab");
    return typeof namespace === "string" ? namespace + (prefix ? local : name) : undefined;
  }

  private async follow(url: string, base: string): Promise<void> {
    if (this.followed.has(url)) return;
    this.followed.add(url);
    const { store, root } = this.register;
    const mayRead =
      !url.startsWith("file:") || (base.startsWith("file:") && isReallyInside(root, store.pathOf(url) ?? ""));
    const document =
      mayRead &&
      (await store.load(url, { wanted: CONTEXT, offline: true }).catch((thrown) => void diagnosticsOf(thrown)));
    if (document) await this.add(member(document.value, "@context"), document.url);
    else this.isComplete = false;
  }
}

const known = new WeakMap<Subject, Promise<Terms>>();

async function readTerms({ register, block }: Subject): Promise<Terms> {
  const terms = new Terms(register);
  const { context, diagnostics } = await contextOf(register, block);
  await terms.add(context, "");
  if (diagnostics.some(isError)) terms.isComplete = false;
  return terms;
}

/** What a block's assembled context defines. */
export function termsOf(subject: Subject): Promise<Terms> {
  const terms = known.get(subject) ?? readTerms(subject);
  known.set(subject, terms);
  return terms;
}

/** The prefixes that a schema lays down for the `@context` of its documents. */
export function prefixesInSchema({ link: { schema } }: Subject): [string, Json][] {
  const holders = schema ? alongside(schema.root) : [];
  const contexts = holders.flatMap((node) => node.members("properties").get("@context") ?? []).flatMap(alongside);
  return contexts.flatMap((node) =>
    [...node.members("properties")].map(([name, it]): [string, Json] => [
      name,
      it.data("const") ?? it.data("default") ?? true,
    ]),
  );
}
