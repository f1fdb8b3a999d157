import { once } from "../../cache.js";
import { escapeToken } from "../../json/pointer.js";
import type { Json } from "../../json/value.js";
import { hasType } from "../../json/value.js";
import type { LinkedSchema } from "../../schema/link/linker.js";
import { flatten } from "../../schema/merge/flatten.js";
import type { MergeMode } from "../../schema/merge/merger.js";
import { SchemaNode } from "../../schema/node.js";
import { type Conjuncts, childrenOf } from "../../schema/query/in-place.js";
import { declaredNames, isForbidden, requiredOf, schemasOfMember } from "../../schema/query/members.js";
import { classesOf, constantsOf, containedConstants, impliedTypes, statedTypes } from "../../schema/query/values.js";
import { TypeNamer } from "../../schema/render/names.js";
import { acceptsAll } from "../../schema/same-schema.js";
import { type Alternative, alternativesOf } from "./alternatives.js";
import { conditionalOf } from "./conditions.js";
import type { Kind, Option, Property, Value } from "./description.js";
import { keyOf } from "./description.js";
import { mayBe } from "./satisfiable.js";

export interface SchemaDescription {
  root: Value;
  /** The entry's own `$defs`. */
  definitions: ReadonlyMap<string, Value>;
}

export interface DescribeOptions {
  /** As stored workbooks may have it: with the combinations that nothing satisfies, and generated files' names. */
  asFormerly?: boolean;
}

function kindsOf({ facets, refinements }: Alternative, keepsAll: boolean): Kind[] {
  const all = statedTypes(facets) ?? impliedTypes(facets);
  const possible = keepsAll || all.length < 2 ? all : all.filter((type) => mayBe(type, facets));
  const types = possible.length > 0 ? possible : all;
  if (types.length === 0) return [refinements.length > 0 ? "object" : "any"];
  const names = [...new Set([...declaredNames(facets), ...requiredOf(facets)])];
  const only = names.filter((name) => !isForbidden(facets, name)).join();
  const ofObject = only === "@id" ? "reference" : only === "@list" ? "list" : "object";
  return types.map((type) => (type === "object" ? ofObject : type));
}

/** Gives the same object for the same schemas, so that a walk can tell where it has been. */
class Describer {
  private readonly values = new Map<string, Value>();
  private readonly options = new Map<string, Option>();

  constructor(
    private readonly namer: TypeNamer,
    private readonly keepsAll: boolean,
  ) {}

  /** @param cases schemas of which one applies besides */
  value(nodes: readonly SchemaNode[], cases: readonly SchemaNode[] = []): Value {
    const key = `${keyOf(nodes)}|${keyOf(cases)}`;
    const known = this.values.get(key);
    if (known) return known;
    const annotation = (name: string): Json | undefined =>
      [...cases, ...nodes].map((node) => node.annotation(name)).findLast((found) => found !== undefined);
    const options = once(() => {
      const ways = cases.length > 0 ? cases.map((it) => [...nodes, it]) : [nodes];
      const all = ways.flatMap((schemas) => alternativesOf(schemas, this.keepsAll));
      return [...new Set(all.flatMap((it) => kindsOf(it, this.keepsAll).map((kind) => this.option(it, kind))))];
    });
    const text = annotation("description") ?? annotation("title");
    const value: Value = {
      get options() {
        return options();
      },
      description: typeof text === "string" ? text.trim() : undefined,
      default: annotation("default"),
      deprecated: annotation("deprecated") === true,
    };
    this.values.set(key, value);
    return value;
  }

  private option(alternative: Alternative, kind: Kind): Option {
    const { facets, types, refinements } = alternative;
    const key = [kind, ...[facets, types, refinements.flatMap(({ branches }) => branches)].map(keyOf)].join("|");
    const known = this.options.get(key);
    if (known) return known;
    const isObject = kind === "object" || kind === "reference" || kind === "list";
    const properties = once(() => (isObject ? this.properties(alternative) : []));
    const items = (): Value | undefined => {
      if (kind === "array") return this.items(facets);
      if (kind !== "list") return undefined;
      const list = properties().find(({ name }) => name === "@list");
      return list?.value.options.find((option) => option.kind === "array")?.items ?? this.value([]);
    };
    const format = facets.map((facet) => facet.data("format")).findLast((it) => typeof it === "string");
    const option: Option = {
      key,
      kind,
      name: [...new Set(types.map((type) => this.namer.preferredName(type)))].join(" & ") || undefined,
      types,
      facets,
      format: isObject || kind === "array" || kind === "null" ? undefined : format,
      constants: constantsOf(facets)?.filter((value) => hasType(value, [isObject ? "object" : kind])),
      mustContain: kind === "array" ? containedConstants(facets) : [],
      classes: isObject ? classesOf(facets) : [],
      otherProperties: kind === "object" ? this.otherProperties(facets) : [],
      get items() {
        return items();
      },
      get properties() {
        return properties();
      },
    };
    this.options.set(key, option);
    return option;
  }

  /** A tuple is described by what its positions hold. */
  private items(facets: Conjuncts): Value {
    const rest = childrenOf(facets, "items");
    const positions = facets.flatMap((facet) => facet.list("prefixItems"));
    return positions.length > 0 ? this.value([], [...positions, ...rest]) : this.value(rest);
  }

  private properties(alternative: Alternative): Property[] {
    const { facets } = alternative;
    const { conditions, declared } = conditionalOf(alternative);
    const required = requiredOf(facets);
    const always = declaredNames(facets);
    const names = new Set([...always, ...required, ...declared.keys(), ...conditions.keys()]);
    return [...names]
      .filter((name) => !isForbidden(facets, name))
      .map((name) => {
        const cases = always.includes(name) ? [] : (declared.get(name) ?? []);
        const written = [...facets.flatMap((facet) => facet.members("properties").get(name) ?? []), ...cases];
        const own = written.flatMap((node) => node.parts.filter(({ origin }) => isDeclarationOf(name, origin.pointer)));
        return {
          name,
          value: this.value(schemasOfMember(facets, name), cases),
          required: required.includes(name),
          conditions: required.includes(name) ? [] : [...(conditions.get(name)?.values() ?? [])],
          origins: [...new Set(own.length > 0 ? own : written)],
        };
      });
  }

  private otherProperties(facets: Conjuncts): Property[] {
    const patterned = facets.flatMap((facet) => [...facet.members("patternProperties")]);
    const rest = childrenOf(facets, "additionalProperties").filter((schema) => !acceptsAll(schema));
    const entries = patterned.map(([pattern, schema]): [string, SchemaNode[]] => [`/${pattern}/`, [schema]]);
    if (rest.length > 0) entries.push(["*", rest]);
    return entries
      .filter(([, origins]) => origins.every(({ core }) => core.always !== false))
      .map(([name, origins]) => ({ name, value: this.value(origins), required: false, conditions: [], origins }));
  }
}

function isDeclarationOf(name: string, pointer: string): boolean {
  return pointer.endsWith(`/properties/${escapeToken(name)}`);
}

/** A schema as tables, trees and pages show it. Nothing is worked out until it is read. */
export function describeSchema(
  schema: LinkedSchema,
  merge: MergeMode = "strict",
  { asFormerly = false }: DescribeOptions = {},
): SchemaDescription {
  const { root, definitions } = flatten(schema, merge);
  const describer = new Describer(new TypeNamer(schema, { isForReading: !asFormerly }), asFormerly);
  // Reached through a reference, a schema has its name, and is the same type as where it refers to itself.
  const referredTo = (node: SchemaNode): Value =>
    describer.value([new SchemaNode(node.origin, () => new Map([["$ref", node]]))]);
  return {
    root: referredTo(root),
    definitions: new Map([...definitions].map(([key, node]) => [key, referredTo(node)])),
  };
}
