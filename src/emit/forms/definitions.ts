import { cached } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";

/** A piece of a form schema that may stand in several places. */
export interface Definition {
  name: string;
  body: Json;
  /** What writing it found to say. */
  diagnostics: Diagnostic[];
}

/**
 * The pieces of the form schemas of a run, each written once however many profiles have it. `use` gives a token that
 * stands for a piece until `assemble` puts one schema together. A piece is written when it is first asked for and not
 * inside its user, so neither recursion nor depth can overflow the stack.
 */
export class Definitions {
  /** Where to report while a piece is being written. */
  diagnostics: Diagnostic[] = [];
  private readonly tokens = new Map<string, JsonObject>();
  private readonly recipes = new Map<Json, { name: string; write(): Json; written?: Definition }>();
  private readonly pinned = new Set<Json>();
  private readonly stubs = new Map<Json, Map<Json, Json>>();

  get size(): number {
    return this.tokens.size;
  }

  /** @param key has to cover all that the piece depends on, or a form would change with the forms before it */
  use(key: string, name: string, write: () => Json): JsonObject {
    return cached(this.tokens, key, () => {
      const token = { $ref: this.tokens.size };
      this.recipes.set(token, { name, write });
      return token;
    });
  }

  /** Keeps a piece a definition however small or rare it is. */
  pin(token: JsonObject): JsonObject {
    this.pinned.add(token);
    return token;
  }

  /**
   * JSON Forms compiles each member of a `oneOf` or `allOf` alone, where `#` is that member. Such a schema gets
   * `definitions` of its own, which count only then: `true` for each reference, or what `stubs` has for it.
   */
  standAlone<Schema extends Json>(schema: Schema, stubs: [token: Json, stub: Json][] = []): Schema {
    if (isObject(schema)) this.stubs.set(schema, new Map(stubs));
    return schema;
  }

  isToken(json: Json): boolean {
    return this.recipes.has(json);
  }

  isPinned(token: Json): boolean {
    return this.pinned.has(token);
  }

  /** Undefined for a schema that need not stand alone. */
  stubsOf(schema: Json): ReadonlyMap<Json, Json> | undefined {
    return this.stubs.get(schema);
  }

  definitionOf(token: Json): Definition {
    const recipe = this.recipes.get(token);
    if (!recipe) throw new Error("this is no token");
    recipe.written ??= { name: recipe.name, ...this.collect(recipe.write) };
    return recipe.written;
  }

  /** Runs `write`, and gives what it reported with its result. */
  collect<Body>(write: () => Body): { body: Body; diagnostics: Diagnostic[] } {
    const outer = this.diagnostics;
    this.diagnostics = [];
    const result = { body: write(), diagnostics: this.diagnostics };
    this.diagnostics = outer;
    return result;
  }
}
