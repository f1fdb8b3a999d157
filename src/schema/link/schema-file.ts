import { type Diagnostic, error, isError, warning } from "../../diagnostics/diagnostic.js";
import type { ParsedDocument, Place } from "../../diagnostics/place.js";
import { joinPointer, splitPointer, valueAt } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json, type JsonObject } from "../../json/value.js";
import { keywordOf, MALFORMED } from "../keywords.js";
import { draftOf, openApiVersionOf, type Upgraded, upgrade } from "./dialect.js";
import type { Reading, Resource, Subschema } from "./subschema.js";
import { decodeUriPart, isRelative, resolveUri, splitFragment } from "./uri.js";

const blank = (resource: Resource, pointer: string): Subschema => ({
  resource,
  pointer,
  keywords: new Map(),
  refs: [],
  definitions: new Map(),
  faults: [],
});

/**
 * Whether a subschema is malformed, and says nothing else. Somebody else's may be passed over, but it would then hold
 * for every value: under `not`, `if` or `oneOf`, that refuses sound records.
 */
const isOnlySlip = ({ keywords, faults }: Subschema): boolean =>
  faults.some((it) => isError(it) && it.code === "invalid-schema") &&
  [...keywords.keys()].every((name) => keywordOf(name).annotation);

/** Keeps the faults of subschemas that are left out. */
function passOver(holder: Subschema, slips: Subschema[]): void {
  for (const slip of slips) holder.faults.push(...slip.faults);
}

/** One document read as a schema: its subschemas by pointer, and its resources by URI. */
export class SchemaFile {
  readonly root: Subschema;
  readonly resources = new Map<string, Resource>();
  /** Every subschema that stands where its draft expects one, `$defs` included. */
  readonly subschemas: readonly Subschema[];
  private readonly byPointer = new Map<string, Subschema>();
  private readonly isOpenApi30: boolean;

  /** @param inherited how to read it unless it has a `$schema` or is an OpenAPI document */
  constructor(
    readonly document: ParsedDocument,
    inherited: Reading,
  ) {
    const { url } = document;
    const version = openApiVersionOf(document.value);
    this.isOpenApi30 = version === "3.0";
    const reading: Reading = version === undefined ? inherited : { draft: 2020, nullable: this.isOpenApi30 };
    const outer = { document, pointer: "", ...reading, uri: url, besideUri: url };
    this.root = this.read(document.value, "", { ...outer, anchors: new Map(), dynamicAnchors: new Map() });
    if (!this.resources.has(url)) this.resources.set(url, this.root.resource);
    this.subschemas = [...this.byPointer.values()];
  }

  /** Also reads a value that stands under an unknown keyword, such as OpenAPI's `components`. */
  at(pointer: string): Subschema | undefined {
    const known = this.byPointer.get(pointer);
    if (known) return known;
    const value = valueAt(this.document.value, pointer);
    if (!isObject(value) && typeof value !== "boolean") return undefined;
    const tokens = splitPointer(pointer);
    let ancestor: Subschema | undefined;
    while (!ancestor && tokens.pop() !== undefined) ancestor = this.byPointer.get(joinPointer("", ...tokens));
    return this.read(value, pointer, (ancestor ?? this.root).resource);
  }

  private read(value: Json, pointer: string, outer: Resource): Subschema {
    const subschema = blank(outer, pointer);
    this.byPointer.set(pointer, subschema);
    if (typeof value === "boolean") subschema.always = value;
    else if (!isObject(value)) this.refuse(subschema, pointer, "a schema (a map, true or false)", value);
    else {
      this.identify(subschema, value);
      const place = (keyword: string): Place => this.document.place(joinPointer(pointer, keyword));
      const keywords = upgrade(value, subschema.resource, this.isOpenApi30, {
        ignored: (keyword, reason, hint) =>
          subschema.faults.push(
            warning("keyword-ignored", `"${keyword}" has no effect: ${reason}`, { ...place(keyword), hint }),
          ),
        outdated: (keyword, reason) => subschema.faults.push(warning("invalid-schema", reason, place(keyword))),
      });
      for (const keyword of keywords) this.readKeyword(subschema, keyword);
      this.hideContains(subschema);
    }
    return subschema;
  }

  /** Reads `$schema`, `$id` and the anchors. */
  private identify(subschema: Subschema, value: JsonObject): void {
    const { pointer, resource: outer } = subschema;
    const place = (keyword: string): Place => this.document.place(joinPointer(pointer, keyword), "value");
    const declared = value.$schema === undefined ? outer.draft : draftOf(value.$schema);
    if (declared === undefined) {
      const message = `$schema ${previewJson(value.$schema ?? null, 200)} is a custom meta-schema or vocabulary, which is not supported`;
      const hint = "use draft 2020-12, 2019-09, draft-07, draft-06 or draft-04";
      subschema.faults.push(error("unsupported-dialect", message, { ...place("$schema"), hint }));
    }
    const draft = declared ?? outer.draft;
    const nullable = outer.nullable && value.$schema === undefined;
    const id = draft < 2019 && value.$ref !== undefined ? undefined : value[draft === 4 ? "id" : "$id"];
    const [address, idAnchor] = typeof id === "string" ? splitFragment(id) : ["", ""];
    // Generators of draft-04 schemas used `id` as a label, and repeated it freely.
    const twice = (message: string, keyword: string): Diagnostic =>
      draft === 4
        ? warning("invalid-schema", `${message}; a reference means the first`, place("id"))
        : error("invalid-schema", message, place(keyword));

    if (pointer === "" || address !== "") {
      const uri = resolveUri(address, outer.uri) ?? outer.uri;
      const moved = pointer !== "" && isRelative(address) ? resolveUri(address, outer.besideUri) : undefined;
      const besideUri = moved ?? this.document.url;
      subschema.resource = {
        ...outer,
        pointer,
        draft,
        nullable,
        uri,
        besideUri,
        anchors: new Map(),
        dynamicAnchors: new Map(),
      };
      if (!this.resources.has(uri)) this.resources.set(uri, subschema.resource);
      else subschema.faults.push(twice(`$id "${id}" stands twice in this file`, "$id"));
    } else if (draft !== outer.draft || nullable !== outer.nullable) subschema.resource = { ...outer, draft, nullable };

    const { anchors, dynamicAnchors } = subschema.resource;
    const dynamic = draft === 2020 ? value.$dynamicAnchor : undefined;
    for (const name of [decodeUriPart(idAnchor), value.$anchor, dynamic]) {
      // Generators write ids such as "#/properties/a". A reference like that is a pointer, and never means them.
      if (typeof name !== "string" || name === "" || name.startsWith("/")) continue;
      if ((anchors.get(name) ?? subschema) === subschema) anchors.set(name, subschema);
      else subschema.faults.push(twice(`the anchor "${name}" stands twice`, "$anchor"));
    }
    if (typeof dynamic === "string") dynamicAnchors.set(dynamic, subschema);
    const isResourceRoot = subschema.resource.pointer === pointer;
    if (draft === 2019 && value.$recursiveAnchor === true && isResourceRoot) dynamicAnchors.set("", subschema);
  }

  private readKeyword(holder: Subschema, { name, value, written }: Upgraded): void {
    const { keywords, resource } = holder;
    const { holds, expects, annotation } = keywordOf(name);
    const pointer = joinPointer(holder.pointer, written);
    const readMember = (item: Json, key: string | number): Subschema =>
      this.read(item, joinPointer(pointer, key), resource);

    if (name === "$ref" || name === "$dynamicRef" || name === "$recursiveRef") {
      if (typeof value === "string") {
        holder.refs.push({ holder, keyword: name, written, text: value });
        keywords.set("$ref", value);
      } else this.refuse(holder, pointer, `a string after ${written}`, value, 'quote a reference that starts with "#"');
    } else if (name === "$defs" || name === "definitions") {
      if (isObject(value))
        for (const [key, item] of entriesOf(value)) holder.definitions.set(key, readMember(item, key));
      else if (value !== null) this.refuse(holder, pointer, `a map of schemas after "${written}"`, value);
    } else if (holds === "schema") {
      const child = this.read(value, pointer, resource);
      if ((name === "not" || name === "if") && isOnlySlip(child)) passOver(holder, [child]);
      else keywords.set(name, child);
    } else if (holds === "list") {
      if (!Array.isArray(value))
        return void this.refuse(holder, pointer, `a list of schemas after "${written}"`, value);
      const members = value.map(readMember);
      const slips = name === "oneOf" ? members.filter(isOnlySlip) : [];
      if (slips.length > 0 && slips.length === members.length) return void passOver(holder, slips);
      // The other branches keep their pointers.
      for (const slip of slips) slip.always = false;
      keywords.set(name, members);
    } else if (holds === "map") {
      if (isObject(value))
        keywords.set(name, new Map(entriesOf(value).map(([key, item]) => [key, readMember(item, key)])));
      else this.refuse(holder, pointer, `a map of schemas after "${written}"`, value);
    } else {
      if (annotation || !expects || expects.test(value)) return void keywords.set(name, value);
      const earlier = keywords.get(MALFORMED);
      keywords.set(MALFORMED, { ...(isObject(earlier) ? earlier : {}), [name]: value });
      const message = `"${written}" should be ${expects.what}, not ${previewJson(value)}; no check can apply it`;
      holder.faults.push(warning("invalid-schema", message, this.document.place(pointer)));
    }
  }

  /** Before 2020-12, `unevaluatedItems` did not count what `contains` matched. A double `not` hides it likewise. */
  private hideContains({ keywords, resource, pointer }: Subschema): void {
    if (resource.draft !== 2019 || !keywords.has("contains") || !this.document.text.includes("unevaluatedItems"))
      return;
    const [outer, middle, inner] = [blank(resource, pointer), blank(resource, pointer), blank(resource, pointer)];
    for (const [name, value] of keywords) {
      if (keywordOf(name).group !== "contains") continue;
      inner.keywords.set(name, value);
      keywords.delete(name);
    }
    outer.keywords.set("not", middle);
    middle.keywords.set("not", inner);
    keywords.set("allOf", [...((keywords.get("allOf") as Subschema[] | undefined) ?? []), outer]);
  }

  private refuse(holder: Subschema, pointer: string, expected: string, found: Json, hint?: string): void {
    const message = `expected ${expected}, found ${found === null ? "nothing" : previewJson(found, 40)}`;
    holder.faults.push(error("invalid-schema", message, { ...this.document.place(pointer), hint }));
  }
}
