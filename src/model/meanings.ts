import { cached } from "../cache.js";
import { entriesOf, isObject, type Json, type JsonObject, member } from "../json/value.js";
import { ActiveContext, ContextFault, type RemoteContexts } from "../rdf/jsonld/active-context.js";
import type { Block } from "../register/block.js";
import { contextOf } from "../register/context.js";
import { examplesOf } from "../register/examples/index.js";
import type { Register } from "../register/register.js";

/** A context that JSON-LD refuses is left out. The check of the examples reports it. */
function applied(
  outer: ActiveContext,
  local: Json | undefined,
  use: "property" | "type",
  remote: RemoteContexts,
): ActiveContext {
  try {
    return local === undefined ? outer : outer.derive(local, local, use, remote);
  } catch (thrown) {
    if (thrown instanceof ContextFault) return outer;
    throw thrown;
  }
}

/** What the names at one place of a document mean in RDF. A context may define a name anew inside a property or a class. */
export class Meanings {
  private readonly inner = new Map<string, Meanings>();

  constructor(
    readonly context = new ActiveContext(undefined),
    /** Gives the contexts that are named by address. A block's assembled context names none. */
    private readonly remote: RemoteContexts = () => [],
    /** The IRI of the property that leads here. */
    readonly under?: string,
    /** The IRIs of the classes that the object here has. */
    readonly classes: readonly string[] = [],
  ) {}

  /** At the top of a block's documents. The prefixes of `examples.yaml` count where the block's context is silent. */
  static async of(register: Register, block: Block): Promise<Meanings> {
    return new Meanings().with(examplesOf(register, block).prefixes).with((await contextOf(register, block)).context);
  }

  /** Takes each name for a prefix, as Turtle does, whatever its namespace ends with. The last table wins. */
  static ofPrefixes(...tables: JsonObject[]): Meanings {
    const prefixes = tables.flatMap(entriesOf).filter(([name, iri]) => name !== "" && typeof iri === "string");
    return new Meanings().with(
      Object.fromEntries(prefixes.map(([name, iri]) => [name, { "@id": iri, "@prefix": true }])),
    );
  }

  /** With one more context in force. */
  with(local: Json | undefined, remote = this.remote): Meanings {
    return new Meanings(applied(this.context, local, "property", remote), remote, this.under, this.classes);
  }

  /** The keyword that a name is, or stands for. */
  keywordOf(name: string): string | undefined {
    return this.context.keywordOf(name);
  }

  /** Undefined for a keyword, and where no context gives one. */
  iriOf(name: string): string | undefined {
    const iri = this.context.expandName(name) ?? undefined;
    // An unknown prefix leaves a name as it is, which JSON-LD takes for an IRI and no reader would.
    return iri?.startsWith("@") || (iri === name && !name.includes("//")) ? undefined : iri;
  }

  /** Inside an object whose `@type` holds these names. */
  inside(types: readonly string[]): Meanings {
    return cached(this.inner, `@type ${types.join(" ")}`, () => {
      const context = types.reduce(
        (it, type) => applied(it, this.context.term(type)?.scoped, "type", this.remote),
        this.context,
      );
      const classes = types.flatMap((it) => this.iriOf(it) ?? []);
      return new Meanings(context, this.remote, this.under, classes);
    });
  }

  /** In the value of a property. A keyword such as `@list` only wraps the value of the one above it. */
  below(name: string): Meanings {
    return cached(this.inner, name, () => {
      const { context } = this;
      const inner = applied(context.previous ?? context, context.term(name)?.scoped, "property", this.remote);
      return new Meanings(inner, this.remote, context.keywordOf(name) ? this.under : this.iriOf(name));
    });
  }

  /**
   * What each term of a context would stand for here: an IRI or a keyword. A term of a scoped context goes by its
   * path, such as `links/type`. A reverse property's IRI starts with `^`.
   */
  termsOf(local: Json | undefined, path = "", iris = new Map<string, string>()): Map<string, string> {
    if (!isObject(local)) return iris;
    const inner = this.with(local);
    const { context } = inner;
    for (const [name, definition] of entriesOf(local)) {
      const term = context.term(name);
      if (term?.iri) iris.set(path + name, (term.isReverse ? "^" : "") + term.iri);
      else if (name === "@vocab" && context.vocab !== undefined) iris.set(path + name, context.vocab);
      inner.termsOf(member(definition, "@context"), `${path}${name}/`, iris);
    }
    return iris;
  }
}
