import type { Ajv, AnySchema } from "ajv";
import { ExactNumber } from "../json/exact-number.js";
import type { Json } from "../json/value.js";
import { keywordOf } from "../schema/keywords.js";
import { mapSubschemas, type SchemaNode } from "../schema/node.js";
import { compilePattern } from "../schema/pattern.js";
import { ASSERTIONS } from "./assertions.js";
import { createAjv, type LoadPackage } from "./judges.js";

export type Check = (value: Json) => boolean;

const FOLLOW = "x-follow";
const DATA_KEYWORDS = new Set([...ASSERTIONS.keys(), "required", "dependentRequired", "minContains", "maxContains"]);
/** ajv divides in binary, misses some of what counts as evaluated, and skips rules on a list shorter than a tuple. */
const INEXACT = ["multipleOf", "unevaluatedProperties", "unevaluatedItems", "prefixItems"];

const isInherited = (name: string): boolean => name in Object.prototype;

/** Whether ajv would misread a value: it has a number that a double rounds, or a key such as `constructor`. */
export function isDelicate(value: Json): boolean {
  if (typeof value !== "object" || value === null) return false;
  if (value instanceof ExactNumber) return true;
  if (Array.isArray(value)) return value.some(isDelicate);
  for (const key in value) if (isInherited(key) || isDelicate(value[key] as Json)) return true;
  return false;
}

/**
 * Compiles with ajv, each target of a reference once and only when data reaches it. ajv never sees a `$ref`:
 * a keyword of ours calls the target's function. What ajv cannot judge exactly goes to `exactly`.
 */
export class Compiler {
  private readonly ajv: Ajv;
  private readonly checks = new Map<SchemaNode, Check>();
  private readonly calls: Check[] = [];
  /** The verdicts within one document, so that references which double at each level are followed once. */
  private verdicts = new Map<SchemaNode, Map<Json, boolean>>();

  constructor(
    load: LoadPackage,
    private readonly exactly: (node: SchemaNode, value: Json) => boolean,
    private readonly assertsFormats: boolean,
  ) {
    const regExp = Object.assign((source: string) => compilePattern(source) as RegExp, { code: "compilePattern" });
    this.ajv = createAjv(load, {
      meta: false,
      validateSchema: false,
      messages: false,
      code: { optimize: false, regExp },
    });
    const validate = (index: number, value: Json): boolean => (this.calls[index] as Check)(value);
    this.ajv.addKeyword({ keyword: FOLLOW, errors: false, validate });
  }

  accepts(root: SchemaNode, value: Json): boolean {
    try {
      return this.follow(root, value);
    } finally {
      this.verdicts = new Map();
    }
  }

  private follow(node: SchemaNode, value: Json): boolean {
    let known = this.verdicts.get(node);
    if (!known) {
      known = new Map();
      this.verdicts.set(node, known);
    }
    let verdict = known.get(value);
    if (verdict !== undefined) return verdict;
    known.set(value, false);
    let check = this.checks.get(node);
    if (!check) {
      check = this.ajv.compile(this.translate(node));
      this.checks.set(node, check);
    }
    verdict = check(value);
    known.set(value, verdict);
    return verdict;
  }

  private call(check: Check): AnySchema {
    return { [FOLLOW]: this.calls.push(check) - 1 };
  }

  private isBeyondAjv(node: SchemaNode): boolean {
    const patterns = [...node.members("patternProperties").keys(), ...[node.data("pattern") ?? []].flat()];
    const names = [...node.members("properties").keys(), ...node.members("dependentSchemas").keys()];
    const mentioned = [node.data("required") ?? [], Object.values(node.data("dependentRequired") ?? {})].flat(2);
    return (
      INEXACT.some((name) => node.has(name)) ||
      (node.has("format") && this.assertsFormats) ||
      (node.has("$ref") && !node.ref) ||
      ["enum", "allOf", "anyOf", "oneOf"].some((name) => node.has(name) && node.list(name).length === 0) ||
      patterns.some((source) => typeof compilePattern(source as string) === "string") ||
      [...names, ...mentioned].some((name) => isInherited(name as string)) ||
      [...node.keywords].some(([name, value]) => DATA_KEYWORDS.has(name) && isDelicate(value as Json))
    );
  }

  /** Only the keywords of JSON Schema: ajv gives others, such as `nullable`, a meaning of its own. */
  private translate(node: SchemaNode): AnySchema {
    if (node.always !== undefined) return node.always;
    if (this.isBeyondAjv(node)) return this.call((value) => this.exactly(node, value));
    const translated: Record<string, unknown> = {};
    for (const [name, value] of node.keywords) {
      if (name === "$ref") {
        const { core } = value as SchemaNode;
        Object.assign(
          translated,
          this.call((inner) => this.follow(core, inner)),
        );
      } else if (DATA_KEYWORDS.has(name)) translated[name] = value;
      else if (keywordOf(name).holds !== "data" && name !== "contentSchema") {
        const inner = mapSubschemas(name, value, (child) => this.translate(child));
        translated[name] = inner instanceof Map ? Object.fromEntries(inner) : inner;
      }
    }
    // Without an upper bound, ajv lets an empty list keep the verdict of the list before it.
    if (node.has("contains")) translated.maxContains ??= Number.MAX_SAFE_INTEGER;
    return translated;
  }
}
