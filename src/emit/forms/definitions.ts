import { entriesOf, isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";

/** A shared schema that is no longer than this, in characters, is repeated rather than referred to. */
const SMALL = 160;
/** Validators compile a schema recursively, so only so many definitions are written into one another. */
const MAX_INLINE_DEPTH = 12;

interface Definition {
  name: string;
  build(): Json;
  body?: Json;
  uses: number;
  /** It stays a definition however small or rare it is. */
  isPinned: boolean;
  finalName?: string;
}

/**
 * The parts of a form schema that may be shared. `use` gives a token that stands for one; `finish` writes each token
 * out in place, or as a `$ref`. Bodies are built in a loop, so neither recursion nor depth can overflow the stack.
 */
export class Definitions {
  private readonly tokens = new Map<string, JsonObject>();
  private readonly byToken = new Map<Json, Definition>();
  private readonly standalone = new Map<Json, Map<Json, Json>>();
  private readonly named = new Map<string, Definition>();

  get size(): number {
    return this.tokens.size;
  }

  use(key: string, name: string, build: () => Json): JsonObject {
    let token = this.tokens.get(key);
    if (!token) {
      token = { $ref: this.tokens.size };
      this.tokens.set(key, token);
      this.byToken.set(token, { name: name.replace(/[^A-Za-z0-9]+/g, "") || "Part", build, uses: 0, isPinned: false });
    }
    return token;
  }

  pin(token: JsonObject): JsonObject {
    (this.byToken.get(token) as Definition).isPinned = true;
    return token;
  }

  /**
   * JSON Forms compiles each member of a `oneOf` or `allOf` alone, where `#` is that member. Such a schema gets
   * `definitions` of its own, which count only then: `true` for each reference, or what `stubs` has for it.
   */
  standAlone<Schema extends Json>(schema: Schema, stubs: [token: Json, stub: Json][] = []): Schema {
    if (isObject(schema)) this.standalone.set(schema, new Map(stubs));
    return schema;
  }

  finish(root: JsonObject): JsonObject {
    const reached = new Set<Definition>();
    this.count(root, reached);
    for (const definition of reached) {
      definition.body = definition.build();
      this.count(definition.body, reached);
    }
    const schema = this.write(root, 0, new Set()) as JsonObject;
    const bodies: [string, Json][] = [];
    for (const [name, { body }] of this.named) bodies.push([name, this.write(body as Json, 0, new Set())]);
    return bodies.length > 0 ? { ...schema, definitions: objectFrom(bodies) } : schema;
  }

  private count(json: Json, reached: Set<Definition>): void {
    if (!Array.isArray(json) && !isObject(json)) return;
    const definition = this.byToken.get(json);
    if (definition) {
      definition.uses++;
      reached.add(definition);
    } else for (const inner of Object.values(json)) this.count(inner, reached);
  }

  private isInlined({ isPinned, uses, body }: Definition, depth: number): boolean {
    if (isPinned) return false;
    if (uses === 1) return depth < MAX_INLINE_DEPTH;
    const text = JSON.stringify(body);
    return text.length <= SMALL && !text.includes('"$ref"');
  }

  private nameOf(definition: Definition): string {
    if (definition.finalName === undefined) {
      let name = definition.name;
      for (let serial = 2; this.named.has(name) || name in Object.prototype; serial++) {
        name = `${definition.name}_${serial}`;
      }
      this.named.set(name, definition);
      definition.finalName = name;
    }
    return definition.finalName;
  }

  /** @param referred gains the tokens that are written as `$ref` */
  private write(json: Json, depth: number, referred: Set<Json>): Json {
    if (Array.isArray(json)) return json.map((item) => this.write(item, depth, referred));
    if (!isObject(json)) return json;
    const definition = this.byToken.get(json);
    if (definition) {
      const isInlined = definition.finalName === undefined && this.isInlined(definition, depth);
      if (isInlined) return this.write(definition.body as Json, depth + 1, referred);
      referred.add(json);
      return { $ref: `#/definitions/${this.nameOf(definition)}` };
    }
    const stubs = this.standalone.get(json);
    const inside = stubs ? new Set<Json>() : referred;
    const written = objectFrom(entriesOf(json).map(([key, value]) => [key, this.write(value, depth, inside)]));
    if (stubs && inside.size > 0) {
      const nameOf = (token: Json): string => this.nameOf(this.byToken.get(token) as Definition);
      written.definitions = objectFrom([...inside].map((token) => [nameOf(token), stubs.get(token) ?? true]));
      for (const token of inside) referred.add(token);
    }
    return written;
  }
}
