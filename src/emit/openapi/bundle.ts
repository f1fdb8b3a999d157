import { type Diagnostic, error } from "../../diagnostics/diagnostic.js";
import { describePlace } from "../../diagnostics/place.js";
import { splitPointer } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject, jsonEqual, objectFrom } from "../../json/value.js";
import { isExtension, METHODS, Part } from "../../register/openapi/part.js";
import { pathItemOf } from "../../register/openapi/path-item.js";
import { loopAt, type References } from "../../register/openapi/references.js";
import { decodeUriPart } from "../../schema/link/uri.js";
import { claimName } from "../named-schemas.js";
import { legal } from "./component-names.js";

/** The sections of `components` that a reference may lead to, by the kind of object that they hold. */
const SECTIONS: Record<string, string> = {
  parameter: "parameters",
  header: "headers",
  requestBody: "requestBodies",
  response: "responses",
  example: "examples",
  link: "links",
  callback: "callbacks",
  securityScheme: "securitySchemes",
};

const VALUE_FIELDS = { schema: "schema", content: "mediaType*", examples: "example*" };

/** The fields that hold further objects. A kind with "*" is a list or a map of that kind; all else is copied. */
const FIELDS: Record<string, Record<string, string>> = {
  document: { paths: "paths", webhooks: "pathItem*" },
  pathItem: { parameters: "parameter*", ...Object.fromEntries(METHODS.map((method) => [method, "operation"])) },
  operation: { parameters: "parameter*", requestBody: "requestBody", responses: "responses", callbacks: "callback*" },
  parameter: VALUE_FIELDS,
  header: VALUE_FIELDS,
  requestBody: { content: "mediaType*" },
  response: { content: "mediaType*", headers: "header*", links: "link*" },
  mediaType: { schema: "schema", examples: "example*", encoding: "encoding*" },
  encoding: { headers: "header*" },
};
/** Maps that have one kind under every key but an extension. */
const MEMBERS: Record<string, string> = { paths: "pathItem", callback: "pathItem", responses: "response" };

/** What a component would be called: by its key, or else by its file or its block's folder. */
function wantedName({ document, pointer }: Part): string {
  const [folder = "", file = ""] = document.url.replace(/\?.*/, "").split("/").slice(-2).map(decodeUriPart);
  const stem = file.replace(/\.\w+$/, "");
  return legal(splitPointer(pointer).at(-1) ?? (/^(schema|openapi)$/.test(stem) ? folder : stem));
}

/** Gathers an API's files into one document. Path items are written out; all else that is referred to is a component. */
export class Bundle {
  readonly faults: Diagnostic[] = [];
  /** Each Schema Object by the empty object that holds its place. */
  readonly schemas = new Map<JsonObject, Part>();
  /** But for the schemas, by section and name. */
  readonly components = new Map<string, Map<string, Json>>();
  /** Where each object was written. */
  readonly sources = new WeakMap<object, Part>();
  readonly document: JsonObject;
  private readonly names = new Map<string, string>();
  private readonly placeholders = new Map<string, JsonObject>();
  private readonly openPathItems = new Set<string>();

  constructor(
    root: Part,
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
    const name = SECTIONS[kind] as string;
    const section = this.components.get(name) ?? new Map<string, Json>();
    this.components.set(name, section);
    return section;
  }

  private reserve(kind: string, name: string, { address }: Part): void {
    this.names.set(`${kind} ${address}`, name);
    this.sectionOf(kind).set(name, null);
  }

  write(part: Part, kind: string | undefined): Json {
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
    const kindOf = (key: string): string | undefined => {
      if (kind.endsWith("*")) return kind.slice(0, -1);
      return isExtension(key) ? undefined : (MEMBERS[kind] ?? fieldOf(kind, key));
    };
    // A parameter or response that is kept in a block's schema.yaml may be marked as a schema.
    const entries = part.entries.filter(([key]) => key !== "$schema" && key !== "$id");
    return objectFrom(entries.map(([key, child]) => [key, this.write(child, kindOf(key))]));
  }

  private placeholderOf(part: Part): JsonObject {
    const placeholder = this.placeholders.get(part.address) ?? {};
    this.placeholders.set(part.address, placeholder);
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
    const write = (part: Part): Json => this.write(part, fieldOf("pathItem", key));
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

function fieldOf(kind: string, key: string): string | undefined {
  const fields = FIELDS[kind];
  return fields && Object.hasOwn(fields, key) ? fields[key] : undefined;
}
