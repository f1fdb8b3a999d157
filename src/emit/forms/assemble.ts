import { memoized } from "../../cache.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { entriesOf, isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { pascalCase } from "../labels.js";
import type { Definition, Definitions } from "./definitions.js";

/** A shared piece that is no longer than this, in characters, is repeated rather than referred to. */
const SMALL = 160;
/** Validators compile a schema recursively, so only so many pieces are written into one another. */
const MAX_INLINE_DEPTH = 12;

const textOf = memoized(({ body }: Definition): string => JSON.stringify(body));

/** Writes each token of one schema out in place, or as a `$ref`. */
class Assembler {
  readonly diagnostics: Diagnostic[] = [];
  private readonly uses = new Map<Json, number>();
  private readonly holders = new Set<Json>();
  private readonly names = new Map<Json, string>();
  /** Pieces from different places often read the same, such as an object that has only an `@id`. */
  private readonly namesByText = new Map<string, string>();
  private readonly named = new Map<string, Json>();

  constructor(private readonly definitions: Definitions) {}

  /** @param onPiece is told how many pieces the schema has so far, before each is written */
  assemble(root: JsonObject, onPiece?: (count: number) => void): JsonObject {
    this.count(root);
    for (const token of this.uses.keys()) {
      onPiece?.(this.uses.size);
      const { body, diagnostics } = this.definitions.definitionOf(token);
      this.diagnostics.push(...diagnostics);
      this.count(body);
    }
    const schema = this.write(root, 0, new Set()) as JsonObject;
    const bodies: [string, Json][] = [];
    for (const [name, body] of this.named) bodies.push([name, this.write(body, 0, new Set())]);
    return bodies.length > 0 ? { ...schema, definitions: objectFrom(bodies) } : schema;
  }

  /** @returns whether there is a token in it; what has none is shared as it is */
  private count(json: Json): boolean {
    if (typeof json !== "object" || json === null) return false;
    let hasToken = this.definitions.isToken(json);
    if (hasToken) this.uses.set(json, (this.uses.get(json) ?? 0) + 1);
    else for (const inner of Object.values(json)) hasToken = this.count(inner) || hasToken;
    if (hasToken) this.holders.add(json);
    return hasToken;
  }

  private isInlined(token: Json, depth: number): boolean {
    if (this.definitions.isPinned(token) || this.names.has(token)) return false;
    if (this.uses.get(token) === 1) return depth < MAX_INLINE_DEPTH;
    const definition = this.definitions.definitionOf(token);
    return !this.holders.has(definition.body) && textOf(definition).length <= SMALL;
  }

  private nameOf(token: Json): string {
    let name = this.names.get(token);
    if (name !== undefined) return name;
    const definition = this.definitions.definitionOf(token);
    const text = this.holders.has(definition.body) ? undefined : `${definition.name} ${textOf(definition)}`;
    name = text === undefined ? undefined : this.namesByText.get(text);
    if (name === undefined) {
      const stem = pascalCase(definition.name) || "Part";
      name = stem;
      for (let serial = 2; this.named.has(name); serial++) name = `${stem}_${serial}`;
      this.named.set(name, definition.body);
      if (text !== undefined) this.namesByText.set(text, name);
    }
    this.names.set(token, name);
    return name;
  }

  /** @param referred gains the tokens that are written as `$ref` */
  private write(json: Json, depth: number, referred: Set<Json>): Json {
    if (!this.holders.has(json)) return json;
    if (!isObject(json)) return (json as Json[]).map((item) => this.write(item, depth, referred));
    if (this.definitions.isToken(json)) {
      if (this.isInlined(json, depth)) return this.write(this.definitions.definitionOf(json).body, depth + 1, referred);
      referred.add(json);
      return { $ref: `#/definitions/${this.nameOf(json)}` };
    }
    const stubs = this.definitions.stubsOf(json);
    const inside = stubs ? new Set<Json>() : referred;
    const written = objectFrom(entriesOf(json).map(([key, value]) => [key, this.write(value, depth, inside)]));
    if (stubs && inside.size > 0) {
      // A stub with content comes last, so that it wins where two tokens have one name.
      const all = [...[...inside].map((token) => [token, true] as const), ...stubs];
      written.definitions = objectFrom(all.map(([token, stub]) => [this.nameOf(token), stub]));
      for (const token of inside) referred.add(token);
    }
    return written;
  }
}

/** A schema with tokens as one document, and the diagnostics of the pieces that it reaches. */
export function assemble(
  definitions: Definitions,
  root: JsonObject,
  onPiece?: (count: number) => void,
): { schema: JsonObject; diagnostics: Diagnostic[] } {
  const assembler = new Assembler(definitions);
  return { schema: assembler.assemble(root, onPiece), diagnostics: assembler.diagnostics };
}
