import { warning } from "../../diagnostics/diagnostic.js";
import { type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { asJson, listNamed, operation, QUERY_PARAMETERS, QUERY_PATHS } from "./api-parts.js";
import { type Field, present } from "./field.js";

export const COLLECTION_BLOCK = "collection";
const COLLECTION = { $ref: `${COLLECTION_BLOCK}/schema.yaml` };
/** What the builder assumes. */
const DEFAULT_CLASSES = ["http://www.opengis.net/spec/ogcapi-edr-1/1.0/conf/core"];

/** The `openapi.yaml` of a profile, which is both its API and the rules that `check-api -p` applies. */
export class ApiDefinition {
  private readonly paths = new Map<string, JsonObject>();
  private readonly parameters = new Set<string>();
  private readonly formats: Map<string, Field>;

  constructor(private readonly profile: Field) {
    this.formats = profile.at("output_formats").itemsBy("name");
  }

  document(info: JsonObject, collections: Map<string, Field>): JsonObject {
    const { profile } = this;
    const given = profile.at("required_conformance_classes");
    const classes = given.exists ? given.texts() : DEFAULT_CLASSES;
    const contains = classes.map((uri) => ({ contains: { const: uri } }));
    const conformsTo = present({ type: "array", items: { type: "string" }, allOf: contains });
    const declaration = { type: "object", required: ["conformsTo"], properties: { conformsTo } };
    this.add("/", { get: operation("The landing page", asJson(listNamed("links"))) });
    this.add("/conformance", { get: operation("The conformance declaration", asJson(declaration)) });
    this.add("/collections", { get: operation("The collections", asJson(listNamed("collections", COLLECTION))) });
    for (const [id, collection] of collections) this.addCollection(id, collection);
    this.addProcesses(profile.at("processes").itemsBy("id"));
    const url = profile.at("server_url").text();
    const parameters = [...this.parameters].map((name) => [name, QUERY_PARAMETERS[name] as Json] as const);
    return present({
      openapi: "3.1.0",
      info,
      servers: url === undefined ? [] : [{ url }],
      "x-prerequisites": classes,
      paths: objectFrom(this.paths),
      components: parameters.length > 0 ? { parameters: objectFrom(parameters) } : undefined,
    });
  }

  private add(path: string, operations: JsonObject, examples?: Field): void {
    const parameters = [...path.matchAll(/\{(\w+)\}/g)].map(([, name = ""]) =>
      present({ name, in: "path", required: true, schema: { type: "string" }, example: examples?.at(name).text() }),
    );
    this.paths.set(path, present({ parameters, ...operations }));
  }

  private pathOf(list: string, id: string, owner: Field): string {
    if (/[/{}?#]|^\.\.?$/.test(id)) owner.at("id").refuse("cannot be a segment of a path");
    return `/${list}/${id}`;
  }

  /** A server has to offer the default format. Which others it offers, each collection says for itself. */
  private contentOf(collection: Field, variables: Field): JsonObject | undefined {
    const own = variables.at("output_formats");
    const listed = (own.exists ? own : collection.at("output_formats")).items();
    const preferred = variables.at("default_output_format");
    const content = new Map<string, Json>();
    for (const field of [...(preferred.exists ? [preferred] : []), ...listed]) {
      const name = field.text() ?? "";
      const format = this.formats.get(name);
      const mediaType = format?.at("media_type").requiredText() ?? (name.includes("/") ? name : undefined);
      if (mediaType === undefined) {
        const message = `the format "${name}" is not among the profile's output_formats, so it has no media type`;
        field.diagnostics.push(warning("not-converted", message, field.part.place));
      } else if (!content.has(mediaType)) content.set(mediaType, content.size > 0 ? { "x-optional": true } : {});
    }
    if (preferred.exists && listed.length > 0 && !listed.some((it) => it.text() === preferred.text()))
      preferred.refuse("is not among the query's output_formats");
    return content.size > 0 ? objectFrom(content) : undefined;
  }

  private addCollection(id: string, collection: Field): void {
    const home = this.pathOf("collections", id, collection);
    const title = collection.at("title").text() ?? id;
    const examples = this.profile.at("collection_examples", id);
    const queries = collection.at("data_queries");
    const types = queries.part.entries.map(([type]) => type).filter((type) => queries.at(type).exists);
    const byDefault = this.profile.at("allow_post_queries").flag();
    const takesPost = collection.at("post_queries").flag() ?? byDefault;
    const bases = [home];
    this.add(home, { get: operation(title, asJson(COLLECTION)) });
    if (types.includes("instances")) {
      bases.push(`${home}/instances/{instanceId}`);
      this.add(`${home}/instances`, { get: operation(`${title}: its instances`, asJson(listNamed("instances"))) });
      this.add(`${home}/instances/{instanceId}`, { get: operation(`${title}: one instance`, asJson()) }, examples);
    }
    for (const type of types.filter((it) => it !== "instances")) {
      const paths = QUERY_PATHS.get(type);
      const query = queries.at(type);
      if (!paths)
        query.diagnostics.push(
          warning("not-converted", `"${type}" is no type of EDR query, and gets no path`, query.part.place),
        );
      const formats = this.contentOf(collection, query.at("link", "variables"));
      for (const [tail, names] of Object.entries(paths ?? {})) {
        for (const name of names) this.parameters.add(name);
        const content = tail === "locations" ? { "application/geo+json": {} } : formats;
        const summary = `${title}: ${tail.includes("/") ? "the data at one location" : `${type} query`}`;
        const get = operation(summary, content, {
          parameters: names.map((name) => ({ $ref: `#/components/parameters/${name}` })),
        });
        const post = takesPost ? operation(summary, content, { requestBody: { content: asJson() } }) : undefined;
        for (const base of bases) this.add(`${base}/${tail}`, present({ get, post }), examples);
      }
    }
  }

  private addProcesses(processes: Map<string, Field>): void {
    if (processes.size === 0) return;
    // Processes Core asks for it. The builder does not, so the profile does not demand it either.
    const parameters = [{ name: "limit", in: "query", schema: { type: "integer" }, "x-optional": true }];
    this.add("/processes", { get: operation("The processes", asJson(listNamed("processes")), { parameters }) });
    for (const [id, process] of processes) {
      const home = this.pathOf("processes", id, process);
      const title = process.at("title").text() ?? id;
      this.add(home, { get: operation(title, asJson(), present({ description: process.at("description").text() })) });
      const responses = {
        200: present({ description: "The outputs", content: process.at("output_content").map() }),
        201: { description: "A job has been started" },
      };
      this.add(`${home}/execution`, {
        post: { summary: `${title}: execution`, requestBody: { content: asJson() }, responses },
      });
    }
    this.add("/jobs", { get: operation("The jobs", undefined) });
    this.add("/jobs/{jobId}", { get: operation("The status of a job", undefined) });
    this.add("/jobs/{jobId}/results", { get: operation("The results of a job", undefined) });
  }
}
