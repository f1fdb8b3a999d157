import { cached } from "../../cache.js";
import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import { joinPointer, splitPointer } from "../../json/pointer.js";
import { entriesOf, isObject, type Json, type JsonObject, jsonEqual, member, objectFrom } from "../../json/value.js";
import { METHODS, Part } from "../../register/openapi/part.js";
import { pathItemOf } from "../../register/openapi/path-item.js";
import { loopAt, type References } from "../../register/openapi/references.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import { claimName, componentName } from "../named-schemas.js";
import { ADDRESS_FIELDS, kindUnder, SECTIONS } from "./grammar.js";

/** What a component would be called: by its key, or else by its file or its block's folder. */
function wantedName({ document, pointer }: Part): string {
  const [folder = "", file = ""] = document.url.replace(/\?.*/, "").split("/").slice(-2).map(decodeUriPart);
  const stem = file.replace(/\.\w+$/, "");
  return componentName(splitPointer(pointer).at(-1) ?? (/^(schema|openapi)$/.test(stem) ? folder : stem));
}

/** Gathers an API's files into one document. Path items are written out; all else that is referred to is a component. */
export class Bundle {
  readonly faults: Diagnostic[] = [];
  /** Each Schema Object by the empty object that holds its place. */
  readonly schemas = new Map<JsonObject, Part>();
  /** But for the schemas, by section and name. */
  readonly components = new Map<string, Map<string, Json>>();
  /** The addresses that are no `$ref`, as they are written: each with the object of `document` that holds it. */
  readonly addresses: { holder: JsonObject; field: string; part: Part }[] = [];
  readonly document: JsonObject;
  private readonly sources = new Map<Json | undefined, Part>();
  private readonly names = new Map<string, string>();
  private readonly placeholders = new Map<string, JsonObject>();
  private readonly openPathItems = new Set<string>();

  constructor(
    private readonly root: Part,
    private readonly references: References,
  ) {
    const own = Object.entries(SECTIONS).flatMap(([kind, section]) =>
      root
        .at("components")
        .at(section)
        .entries.map(([name, part]) => ({ kind, name, part, target: references.follow(part) })),
    );
    for (const { kind, name, part } of own) this.reserve(kind, name, part);
    // One that only points to another file takes that part's place.
    const bodies = own.map(({ kind, name, part, target }) => {
      if (!(target instanceof Part) || this.names.has(`${kind} ${target.address}`)) return part;
      this.reserve(kind, name, target);
      return target;
    });
    own.forEach(({ kind, name }, index) => {
      this.sectionOf(kind).set(name, this.write(bodies[index] as Part, kind));
    });
    this.document = this.write(root, "document") as JsonObject;
  }

  private sectionOf(kind: string): Map<string, Json> {
    return cached(this.components, SECTIONS[kind] as string, () => new Map());
  }

  private reserve(kind: string, name: string, { address }: Part): void {
    this.names.set(`${kind} ${address}`, name);
    this.sectionOf(kind).set(name, null);
  }

  /** What a pointer into a document that is made of this bundle was written as. */
  sourceOf(document: Json, pointer: string): Part {
    let [value, part]: [Json | undefined, Part] = [document, this.root];
    for (const token of splitPointer(pointer)) {
      value = member(value, token);
      part = this.sources.get(value) ?? part.at(token);
    }
    return part;
  }

  /** The pointer in `document` of the operation that is written at an address. */
  pointerOfOperation(address: string): string | undefined {
    const { paths } = this.document;
    for (const [path, item] of isObject(paths) ? entriesOf(paths) : []) {
      const method = METHODS.find((it) => this.sources.get(member(item, it))?.address === address);
      if (method) return joinPointer("/paths", path, method);
    }
    return undefined;
  }

  private write(part: Part, kind: string | undefined): Json {
    const json = this.convert(part, kind);
    if (typeof json === "object" && json !== null) this.sources.set(json, part);
    return json;
  }

  private convert(part: Part, kind: string | undefined): Json {
    const value = part.value as Json;
    if (kind === undefined) return value;
    if (kind === "schema") return this.placeholderOf(part);
    if (kind === "pathItem") return this.pathItem(part);
    if (Array.isArray(value)) return part.entries.map(([, item]) => this.write(item, kind.replace("*", "")));
    if (!isObject(value)) return value;
    if (part.reference !== undefined) return this.reference(part, kind);
    // A parameter or response that is kept in a block's schema.yaml may be marked as a schema.
    const entries = part.entries.filter(([key]) => key !== "$schema" && key !== "$id");
    const holder = objectFrom(entries.map(([key, child]) => [key, this.write(child, kindUnder(kind, key))]));
    const field = ADDRESS_FIELDS[kind];
    if (field && part.text(field) !== undefined) this.addresses.push({ holder, field, part: part.at(field) });
    return holder;
  }

  private placeholderOf(part: Part): JsonObject {
    const placeholder = cached(this.placeholders, part.address, () => ({}));
    this.schemas.set(placeholder, part);
    return placeholder;
  }

  private reference(part: Part, kind: string): Json {
    const target = this.references.follow(part);
    if (!(target instanceof Part)) {
      this.faults.push(target);
      return part.value as Json;
    }
    // OpenAPI allows no reference here, and authors split their files there all the same.
    if (!Object.hasOwn(SECTIONS, kind)) return this.write(target, kind);
    let name = this.names.get(`${kind} ${target.address}`);
    if (name === undefined) {
      name = claimName(wantedName(target), new Set(this.sectionOf(kind).keys()));
      this.reserve(kind, name, target);
      this.sectionOf(kind).set(name, this.write(target, kind));
    }
    return { ...(part.value as JsonObject), $ref: `#/components/${SECTIONS[kind]}/${name}` };
  }

  private pathItem(part: Part): Json {
    if (this.openPathItems.has(part.address)) {
      this.faults.push(loopAt(part));
      return {};
    }
    this.openPathItems.add(part.address);
    const { fields, faults } = pathItemOf(this.references, part);
    this.faults.push(...faults);
    const entries = [...fields].map(([key, parts]) => [key, this.join(key, parts)] as const);
    this.openPathItems.delete(part.address);
    return objectFrom(entries);
  }

  private join(key: string, parts: Part[]): Json {
    const [first, ...others] = parts as [Part, ...Part[]];
    const write = (part: Part): Json => this.write(part, kindUnder("pathItem", key));
    if (key === "parameters" && others.length > 0) {
      const all = parts.flatMap(({ entries }) => entries.map(([, item]) => this.write(item, "parameter")));
      return all.filter((item, index) => all.findIndex((other) => jsonEqual(other, item)) === index);
    }
    const rival = METHODS.includes(key) && others.find(({ value }) => !jsonEqual(value, first.value));
    if (rival) {
      const message = `this path gets two different "${key}" operations; the other is at ${describePlace(first.place)}`;
      this.faults.push(error("invalid-openapi", message, rival.place));
    }
    return write(first);
  }
}
