// Walks two versions of an OpenAPI document side by side, as a client that was written for the old one sees them.
import type { Diagnostic } from "../../../diagnostics/diagnostic.js";
import { isObject, jsonEqual, keysOf } from "../../../json/value.js";
import type { Both } from "../../../reason/compare/differences.js";
import { quoted } from "../../../reason/compare/edit.js";
import type { ApiPath, Definition } from "../../../register/openapi/definition.js";
import { isInRange, sameMediaType } from "../../../register/openapi/media-types.js";
import { keyOf, type Operation, operationOf } from "../../../register/openapi/operation.js";
import { isExtension, METHODS, Part } from "../../../register/openapi/part.js";
import { pathItemOf } from "../../../register/openapi/path-item.js";

export interface ApiDifference {
  message: string;
  verdict: "breaking" | "compatible" | "unknown";
  parts: Both<Part>;
  /** Whether it adds something, rather than easing what was there. */
  isNew?: boolean;
}

/** A request's schema may only grow, and a response's only shrink. Of any other, no change is known to be safe. */
export type Direction = "request" | "response" | "unknown";

export interface SchemaPair {
  subject: string;
  parts: Both<Part>;
  direction: Direction;
}

/** No client depends on these. `$ref` has been followed. */
const WORDING =
  /^(description|summary|title|info|tags|externalDocs|examples?|deprecated|operationId|links|\$ref|\$schema)$/;
const isSuccess = (status: string): boolean => /^[23]/.test(status);
const isRequired = (part: Part): boolean => part.at("required").value === true || part.text("in") === "path";
const at = (parts: Both<Part>, key: string): Both<Part> => [parts[0].at(key), parts[1].at(key)];

function styleOf(parameter: Part): string {
  const style = parameter.text("style") ?? (/^(query|cookie)$/.test(parameter.text("in") ?? "") ? "form" : "simple");
  return `style: ${style}, explode: ${parameter.at("explode").value ?? style === "form"}`;
}

export class ApiWalk {
  readonly differences: ApiDifference[] = [];
  readonly schemas: SchemaPair[] = [];
  /** References that lead nowhere, on each side. */
  readonly faults: Both<Diagnostic[]> = [[], []];
  private readonly walked = new Set<string>();

  constructor(private readonly apis: Both<Definition>) {}

  private add(verdict: ApiDifference["verdict"], message: string, parts: Both<Part>): void {
    this.differences.push({ verdict, message, parts });
  }

  private addNew(subject: string, parts: Both<Part>): void {
    this.differences.push({ verdict: "compatible", message: `${subject} is new`, parts, isNew: true });
  }

  /** Undefined where a side cannot be read. A reference that failed before and is the same now is no change. */
  private read<T extends object>(subject: string, found: Both<T | Diagnostic>, parts: Both<Part>): Both<T> | undefined {
    const faults = found.map((it) => ("severity" in it ? it : undefined));
    if (!faults.some(Boolean)) return found as Both<T>;
    if (faults.every(Boolean) && jsonEqual(parts[0].value, parts[1].value)) return undefined;
    for (const [side, fault] of faults.entries()) if (fault) this.faults[side]?.push(fault);
    this.add("unknown", `${subject} is not compared: ${(faults[1] ?? faults[0])?.message}`, parts);
    return undefined;
  }

  private followed(subject: string, parts: Both<Part>): Both<Part> | undefined {
    const [old, now] = this.apis;
    return this.read<Part>(subject, [old.references.follow(parts[0]), now.references.follow(parts[1])], parts);
  }

  /** Pairs the entries of two maps. */
  private entries(
    written: Both<Part>,
    nameOf: (key: string) => string,
    compare: (subject: string, parts: Both<Part>) => void,
    { isVital = (_key: string): boolean => true, matches = (a: string, b: string): boolean => a === b } = {},
  ): void {
    const maps = this.followed(nameOf("*"), written);
    if (!maps) return;
    const [old = [], now = []] = maps.map((it) =>
      it.entries.filter(([key]) => !isExtension(key) || it.pointer.endsWith("/headers")),
    );
    for (const [key, part] of old) {
      const [, heir] = now.find(([other]) => other === key) ?? now.find(([other]) => matches(key, other)) ?? [];
      if (heir) compare(nameOf(key), [part, heir]);
      else this.add(isVital(key) ? "breaking" : "compatible", `${nameOf(key)} is gone`, [part, maps[1]]);
    }
    for (const [key, part] of now) {
      const isKnown = old.some(([other]) => other === key || matches(other, key));
      if (!isKnown) this.addNew(nameOf(key), [maps[0], part]);
    }
  }

  /** What has no rule of its own here has to stay as it is, or the verdict is open. */
  private rest(subject: string, parts: Both<Part>, handled: RegExp): void {
    for (const key of new Set(parts.flatMap(({ value }) => (isObject(value) ? keysOf(value) : [])))) {
      if (handled.test(key) || WORDING.test(key) || isExtension(key)) continue;
      const what = `${quoted(key)} of ${subject}`;
      if (!this.isSame(what, at(parts, key)))
        this.add("unknown", `${what} has changed, and its effect on clients is not judged`, at(parts, key));
    }
  }

  private isSame(subject: string, written: Both<Part>): boolean {
    const address = written.map((it) => it.address).join(" ");
    if (this.walked.size === this.walked.add(address).size) return true;
    if (written[0].pointer.endsWith("/schema") && written.every(({ exists }) => exists))
      return this.schemas.push({ subject, parts: written, direction: "unknown" }) > 0;
    const parts = this.followed(subject, written);
    if (!parts) return true;
    const [old, now] = parts.map(({ value }) => value);
    if (!(isObject(old) && isObject(now)) && !(Array.isArray(old) && Array.isArray(now))) return jsonEqual(old, now);
    const keys = new Set(parts.flatMap(({ entries }) => entries.map(([key]) => key)));
    return [...keys].every((key) => WORDING.test(key) || this.isSame(subject, at(parts, key)));
  }

  private schema(subject: string, parts: Both<Part>, direction: Direction): void {
    const [had, has] = parts.map(({ exists }) => exists);
    if (had && has) this.schemas.push({ subject, parts, direction });
    else if (had !== has) {
      const isSafe = has === (direction === "response");
      this.add(isSafe ? "compatible" : "unknown", `${subject} ${has ? "now has a" : "no longer has a"} schema`, parts);
    }
  }

  private content(subject: string, holders: Both<Part>, direction: Direction): void {
    const compare = (inner: string, parts: Both<Part>): void => {
      this.schema(inner, at(parts, "schema"), direction);
      this.rest(inner, parts, /^schema$/);
    };
    const matches = (old: string, now: string): boolean => sameMediaType(old, now) || isInRange(old, now);
    this.entries(at(holders, "content"), (type) => `the media type ${quoted(type)} of ${subject}`, compare, {
      matches,
    });
  }

  /** A parameter, a header or a request body. */
  value(subject: string, written: Both<Part>, direction: Direction): void {
    const parts = this.followed(subject, written);
    if (!parts) return;
    const [was, is] = parts.map(isRequired);
    if (was !== is) {
      const verdict = is === (direction === "request") ? "breaking" : "compatible";
      this.add(verdict, `${subject} is ${is ? "now" : "no longer"} required`, at(parts, "required"));
    }
    if (parts[0].text("in") !== "path" && keyOf(parts[0]) !== keyOf(parts[1]))
      this.add(
        "breaking",
        `${subject} is now ${quoted(parts[1].text("name") ?? "")} in the ${parts[1].text("in")}`,
        parts,
      );
    else if (styleOf(parts[0]) !== styleOf(parts[1])) {
      // A single value is written in one way, whether or not it is exploded.
      const isSingle = /^(string|number|integer|boolean)$/.test(parts[1].at("schema").text("type") ?? "");
      const isSafe = isSingle && parts[0].text("style") === parts[1].text("style");
      const message = `${subject} now has ${quoted(styleOf(parts[1]))}, and had ${quoted(styleOf(parts[0]))}`;
      this.add(isSafe ? "compatible" : "breaking", message, parts);
    }
    this.schema(subject, at(parts, "schema"), direction);
    this.content(subject, parts, direction);
    this.rest(subject, parts, /^(name|in|required|style|explode|schema|content)$/);
  }

  readonly response = (subject: string, written: Both<Part>): void => {
    const parts = this.followed(subject, written);
    if (!parts) return;
    this.content(subject, parts, "response");
    this.entries(
      at(parts, "headers"),
      (name) => `the header ${quoted(name)} of ${subject}`,
      (inner, headers) => this.value(inner, headers, "response"),
      { matches: (a, b) => a.toLowerCase() === b.toLowerCase() },
    );
    this.rest(subject, parts, /^(content|headers)$/);
  };

  private parameters(label: string, operations: Both<Operation>, paths: Both<ApiPath>): void {
    // A path's variables go by their positions, since a client never sends their names.
    const [old, now] = operations.map(({ parameters }, side) => {
      const variables = [...(paths[side]?.path.match(/(?<=\{)[^}]*/g) ?? [])];
      const slotOf = (it: Part): string =>
        it.text("in") === "path" ? `path ${variables.indexOf(it.text("name") ?? "")}` : keyOf(it);
      return new Map(parameters.map((it) => [slotOf(it), it]));
    }) as Both<Map<string, Part>>;
    const nameOf = (it: Part): string => `the ${it.text("in")} parameter ${quoted(it.text("name") ?? "")} of ${label}`;
    const unread = operations.map((it) => it.unread.map(({ reference }) => reference).sort());
    const isWhole = jsonEqual(unread[0], unread[1]);
    if (!isWhole) {
      for (const [side, it] of operations.entries()) this.faults[side]?.push(...it.unread.map(({ fault }) => fault));
      this.add("unknown", `a parameter of ${label} cannot be read`, [operations[0].part, operations[1].part]);
    }
    for (const [slot, part] of old) {
      const heir = now.get(slot);
      if (heir) this.value(nameOf(part), [part, heir], "request");
      else if (isWhole && part.text("in") !== "path")
        this.add("breaking", `${nameOf(part)} is gone`, [part, operations[1].part]);
    }
    for (const [slot, part] of isWhole ? now : []) {
      if (old.has(slot) || part.text("in") === "path") continue;
      if (isRequired(part)) this.add("breaking", `${nameOf(part)} is new, and required`, [operations[0].part, part]);
      else this.addNew(nameOf(part), [operations[0].part, part]);
    }
  }

  private operation(label: string, operations: Both<Operation>, paths: Both<ApiPath>): void {
    const parts: Both<Part> = [operations[0].part, operations[1].part];
    this.parameters(label, operations, paths);
    const bodies = at(parts, "requestBody");
    const body = `the request body of ${label}`;
    if (bodies.every(({ exists }) => exists)) this.value(body, bodies, "request");
    else if (bodies[0].exists) this.add("breaking", `${body} is gone`, [bodies[0], parts[1]]);
    else if (bodies[1].exists) {
      const found = this.apis[1].references.follow(bodies[1]);
      if (!(found instanceof Part)) this.followed(body, bodies);
      else if (isRequired(found)) this.add("breaking", `${body} is new, and required`, [parts[0], found]);
      else this.addNew(body, [parts[0], found]);
    }
    const responses = at(parts, "responses");
    // A client has to cope with any error, listed or not. Where no success is listed, `default` is the success.
    const hasSuccess = responses[0].entries.some(([status]) => isSuccess(status));
    this.entries(responses, (status) => `the response ${quoted(status)} of ${label}`, this.response, {
      isVital: (status) => isSuccess(status) || (status === "default" && !hasSuccess),
      matches: (old, now) => /^\dxx$/i.test(now) && now[0] === old[0],
    });
    this.rest(label, parts, /^(parameters|requestBody|responses)$/);
  }

  private path(paths: Both<ApiPath>): void {
    const parts: Both<Part> = [paths[0].part, paths[1].part];
    const found = paths.map((it) => it.faults[0] ?? it) as Both<ApiPath | Diagnostic>;
    if (!this.read(`the path ${quoted(paths[0].path)}`, found, parts)) return;
    for (const method of METHODS) {
      const label = quoted(`${method.toUpperCase()} ${paths[0].path}`.trim());
      const [old, now] = [operationOf(this.apis[0], paths[0], method), operationOf(this.apis[1], paths[1], method)];
      const written = paths.map(({ fields, part }) => fields.get(method)?.[0] ?? part) as Both<Part>;
      if (old && now) {
        const operations = this.read<Operation>(label, [old, now], written);
        if (operations) this.operation(label, operations, paths);
      } else if (old) this.add("breaking", `${label} is gone`, written);
      else if (now) this.addNew(label, written);
    }
    const servers = paths.map(({ fields, part }) => fields.get("servers")?.[0] ?? part.at("servers")) as Both<Part>;
    if (!this.isSame("servers", servers))
      this.add("unknown", `the servers of ${quoted(paths[0].path)} have changed`, servers);
  }

  private readonly pathItem = (_: string, parts: Both<Part>): void =>
    this.path(
      parts.map((part, side) => ({
        path: "",
        part,
        ...pathItemOf(this.apis[side ? 1 : 0].references, part),
      })) as Both<ApiPath>,
    );

  private paths(roots: Both<Part>): void {
    const lists = this.read<ApiPath[]>(
      "the list of paths",
      [this.apis[0].paths(), this.apis[1].paths()],
      at(roots, "paths"),
    );
    if (!lists) return;
    const [old, now] = lists.map((all) => new Map(all.map((it) => [it.path.replace(/\{[^}]*\}/g, "{}"), it]))) as Both<
      Map<string, ApiPath>
    >;
    for (const [key, path] of old) {
      const heir = now.get(key);
      if (heir) this.path([path, heir]);
      else this.add("breaking", `the path ${quoted(path.path)} is gone`, [path.part, roots[1].at("paths")]);
    }
    for (const [key, { path, part }] of now)
      if (!old.has(key)) this.addNew(`the path ${quoted(path)}`, [roots[0].at("paths"), part]);
  }

  /** A document without paths is there for its components, which others refer to. */
  private components(holders: Both<Part>): void {
    const request = (subject: string, parts: Both<Part>): void => this.value(subject, parts, "request");
    const sections: Record<string, (subject: string, parts: Both<Part>) => void> = {
      schemas: (subject, parts) => this.schema(subject, parts, "request"),
      parameters: request,
      requestBodies: request,
      headers: (subject, parts) => this.value(subject, parts, "response"),
      responses: this.response,
      pathItems: this.pathItem,
    };
    for (const [section, compare] of Object.entries(sections))
      this.entries(at(holders, section), (name) => `the component ${quoted(`${section}/${name}`)}`, compare);
  }

  /** Starts at a whole document, or at a piece of one that a block holds: a path, a parameter or a response. */
  run(): this {
    const roots = this.followed("the document", [this.apis[0].root, this.apis[1].root]);
    if (!roots) return this;
    const has = (...keys: string[]): boolean => keys.some((key) => roots.some((it) => it.at(key).exists));
    if (has("openapi", "swagger", "paths", "components")) {
      this.paths(roots);
      const components = at(roots, "components");
      if (roots[0].at("paths").entries.length === 0) this.components(components);
      this.rest("the components", components, /^(?!securitySchemes$)/);
      this.rest("the API", roots, /^(openapi|swagger|paths|components)$/);
    } else if (has(...METHODS)) this.pathItem("", roots);
    else if (has("in")) this.value(`the parameter ${quoted(roots[0].text("name") ?? "")}`, roots, "request");
    else if (has("content") && has("required")) this.value("the request body", roots, "request");
    else if (has("content", "headers")) this.response("the response", roots);
    else this.rest("the document", roots, /^$/);
    return this;
  }
}
