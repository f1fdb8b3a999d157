import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { keywordOf } from "../../schema/keywords.js";
import { mapSubschemas, type SchemaNode, subschemasOf } from "../../schema/node.js";
import { reachable } from "../../schema/walk.js";

/** A rule about the value itself, or about one of its members. Conditions (`if`, `not`) only ask. */
const leadsOn = (name: string): boolean =>
  keywordOf(name).holds !== "data" && !["if", "not", "contentSchema"].includes(name);

/** The keywords whose members a keyword passes over, and which so have to stand beside it. */
const PASSES_OVER: Record<string, string[]> = {
  additionalProperties: ["properties", "patternProperties"],
  items: ["prefixItems"],
  unevaluatedProperties: ["properties", "patternProperties", "additionalProperties"],
  unevaluatedItems: ["prefixItems", "items"],
};
/** The keywords whose outcome decides what `unevaluated*` passes over. */
const decidesEvaluated = (name: string): boolean =>
  name === "contains" || name === "minContains" || (name !== "not" && keywordOf(name).appliesTo === "value");

export interface OverlayParts {
  /** What is added where a reference leads to this node, if it is an extension point. */
  extensionOf(target: SchemaNode): JsonObject | undefined;
  /** A reference to a node, where it is written. */
  refTo(node: SchemaNode): string;
}

const allOf = (schemas: Json[]): Json => (schemas.length === 1 ? (schemas[0] as Json) : { allOf: schemas });

/** A schema that repeats each way from a base to its extension points, and says more there. It holds beside the base. */
export class Overlay {
  /** The parts that several ways share, or that lead back to themselves. */
  readonly definitions: JsonObject = {};
  /** Missing where the base reaches no extension point. */
  readonly schema: Json | undefined;
  private readonly onTheWay = new Set<SchemaNode>();
  private readonly uses = new Map<SchemaNode, number>();
  private readonly names = new Map<SchemaNode, string>();

  constructor(
    base: SchemaNode,
    private readonly parts: OverlayParts,
  ) {
    const nodes = [...reachable([base], undefined, (node) => this.next(node))].reverse();
    for (let known = -1; known < this.onTheWay.size; ) {
      known = this.onTheWay.size;
      for (const node of nodes) {
        if (this.extensionAt(node) || this.next(node).some((it) => this.onTheWay.has(it))) this.onTheWay.add(node);
      }
    }
    for (const it of nodes.flatMap((node) => this.next(node))) this.uses.set(it, (this.uses.get(it) ?? 0) + 1);
    this.schema = this.onTheWay.has(base) ? this.of(base) : undefined;
  }

  private extensionAt({ ref }: SchemaNode): JsonObject | undefined {
    return ref && this.parts.extensionOf(ref);
  }

  private next(node: SchemaNode): SchemaNode[] {
    const goesOn = (name: string): boolean => leadsOn(name) && !(name === "$ref" && this.extensionAt(node));
    return [...node.keywords].flatMap(([name, value]) => (goesOn(name) ? subschemasOf(name, value) : []));
  }

  private of(node: SchemaNode): Json {
    if (!this.onTheWay.has(node)) return true;
    if ((this.uses.get(node) ?? 0) < 2) return this.write(node);
    let name = this.names.get(node);
    if (name === undefined) {
      name = `extended${this.names.size + 1}`;
      this.names.set(node, name);
      this.definitions[name] = this.write(node);
    }
    return { $ref: `#/$defs/${name}` };
  }

  private original(node: SchemaNode): Json {
    return node.always ?? { $ref: this.parts.refTo(node) };
  }

  /** A branch keeps its own rules, or it would admit the values of the other branches. */
  private branch(node: SchemaNode): Json {
    return this.onTheWay.has(node) ? { allOf: [this.original(node), this.of(node)] } : this.original(node);
  }

  private copy(node: SchemaNode, name: string, replace: (child: SchemaNode) => Json): Json {
    const value = mapSubschemas(name, node.keywords.get(name) ?? null, replace);
    return value instanceof Map ? objectFrom(value) : value;
  }

  private write(node: SchemaNode): Json {
    const own: JsonObject = {};
    const beside: Json[] = [];
    const matters = (child: SchemaNode): boolean => this.onTheWay.has(child);
    for (const [name, value] of node.keywords) {
      const extension = name === "$ref" && this.extensionAt(node);
      if (extension) beside.push(extension);
      if (extension || !leadsOn(name) || !subschemasOf(name, value).some(matters)) continue;
      if (name === "$ref" || name === "allOf") {
        beside.push(
          ...subschemasOf(name, value)
            .filter(matters)
            .map((child) => this.of(child)),
        );
      } else if (name === "anyOf" || name === "oneOf") {
        // The base already sees to it that only one branch of a `oneOf` fits.
        beside.push({ anyOf: node.list(name).map((child) => this.branch(child)) });
      } else if (name === "contains") {
        own.contains = this.branch(value as SchemaNode);
        if (node.has("minContains")) own.minContains = node.data("minContains") as Json;
      } else if (name === "then" || name === "else") {
        const condition = node.child("if");
        if (condition) Object.assign(own, { if: this.original(condition), [name]: this.of(value as SchemaNode) });
      } else if (Object.hasOwn(PASSES_OVER, name)) beside.push(this.forTheRest(node, name));
      else if (keywordOf(name).holds !== "map") own[name] = this.copy(node, name, (child) => this.of(child));
      else {
        const members = [...node.members(name)].filter(([, child]) => matters(child));
        own[name] = objectFrom(members.map(([key, child]) => [key, this.of(child)]));
      }
    }
    return allOf(Object.keys(own).length > 0 ? [...beside, own] : beside.length > 0 ? beside : [true]);
  }

  /** A keyword about the members that others have left, with just enough of those others. */
  private forTheRest(node: SchemaNode, name: string): JsonObject {
    const rest: JsonObject = {};
    for (const other of node.keywords.keys()) {
      if (PASSES_OVER[name]?.includes(other)) rest[other] = this.copy(node, other, () => true);
      else if (name.startsWith("unevaluated") && decidesEvaluated(other)) {
        rest[other] = this.copy(node, other, (it) => (other === "$ref" ? this.parts.refTo(it) : this.original(it)));
      }
    }
    return { ...rest, [name]: this.of(node.child(name) as SchemaNode) };
  }
}
