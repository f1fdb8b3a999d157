import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { alternativesOf, isScalar } from "./alternatives.js";
import { Checks, joinSchemas } from "./checks.js";
import { Definitions } from "./definitions.js";
import type { Dispatcher } from "./dispatcher.js";
import { BOUNDS } from "./drawn-keywords.js";
import { listView } from "./list-view.js";
import { objectView } from "./object-view.js";
import { distinctJson, typeKeyword } from "./outline.js";
import { rulesOf } from "./rules.js";
import { type Shape, shapeOf } from "./shape.js";
import { annotationsOf, BLANK, descriptionOf, type Site, unseen, type View } from "./site.js";
import { startOf } from "./start-values.js";
import { typeTitle } from "./type-titles.js";
import { unionView } from "./union-view.js";

/** JSON Forms draws none of these, so they need not be hidden from it. */
const HARMLESS = new Set(["not", "contains", "dependencies", "propertyNames", ...Object.values(BOUNDS).flat()]);

const FLAGS = ["readOnly", "deprecated"];

/** Writes the schemas of forms. The files for objects, lists and unions call back here for what lies inside. */
export class Views implements Dispatcher {
  readonly definitions = new Definitions();

  readonly checks: Checks;
  /** How many controls the UI schema of the form in hand has so far. */
  controls = 0;
  /** Set once the form in hand is so large that further values get no fields. */
  isFull = false;

  constructor(relax: boolean) {
    this.checks = new Checks(this.definitions, relax);
  }

  get diagnostics(): Diagnostic[] {
    return this.definitions.diagnostics;
  }

  /** The view of a schema, with tabs if it leaves a choice. */
  of(node: SchemaNode, site: Site): View {
    const shape = shapeOf(node);
    if (this.isFull) return { schema: { ...annotationsOf(site), ...BLANK, ...unseen(this.checks.of(node)) } };
    return unionView(this, alternativesOf(shape), { ...site, description: descriptionOf(shape) ?? site.description });
  }

  /** The view of one alternative. */
  single(shape: Shape, site: Site): View {
    if (shape.values?.every((value) => !isObject(value) && !Array.isArray(value)) && shape.kind !== "null") {
      return { schema: this.scalar(shape, site, { enum: distinctJson(shape.values) }) };
    }
    if (isScalar(shape)) return { schema: this.scalar(shape, site) };
    if (shape.kind === "object" && !shape.values) return objectView(this, shape, site);
    if (shape.kind === "array" && !shape.values) return listView(this, shape, site);
    const all = this.checks.keywords(shape.merged, constraintsOf(shape.merged));
    const rules = joinSchemas([typeKeyword(shape), all, ...rulesOf(this.checks, shape)]);
    return { schema: { ...annotationsOf(site), ...BLANK, ...unseen(rules) } };
  }

  /** A reference to the view of one alternative, for a tab or a row. */
  shared(shape: Shape, site: Site = {}): JsonObject {
    const name = `${site.label ?? ""} ${typeTitle(shape)}`;
    const notes = ["default", ...FLAGS].map((keyword) => shape.annotation(keyword));
    const key = `view ${shape.key} ${JSON.stringify([name, site, notes, !shape.narrowing.subtype])}`;
    const write = (): Json => this.definitions.standAlone(this.single(shape, site).schema);
    return this.definitions.pin(this.definitions.use(key, name, write));
  }

  /** The bounds of a shape's own type. For a shape without a type, every keyword that `drawn` does not name. */
  boundsOf(shape: Shape, drawn: readonly string[] = []): Json {
    const ofTypes = shape.types?.flatMap((type) => BOUNDS[type === "integer" ? "number" : type] ?? []);
    return this.checks.keywords(
      shape.merged,
      ofTypes ?? constraintsOf(shape.merged).filter((it) => !drawn.includes(it)),
    );
  }

  /** Adds what only validates to a view: in the open where JSON Forms ignores it, and hidden where it would not. */
  finish(schema: JsonObject, shape: Shape, rules: Json[]): JsonObject {
    const hidden: Json[] = [];

    const fits = (key: string): boolean => HARMLESS.has(key) && !(key in schema);
    for (const rule of distinctJson([...rules, ...rulesOf(this.checks, shape)].filter((it) => it !== true))) {
      if (isObject(rule) && Object.keys(rule).every(fits)) Object.assign(schema, rule);
      else hidden.push(rule);
    }
    for (const flag of FLAGS) if (shape.annotation(flag) === true) schema[flag] = true;
    return Object.assign(schema, unseen(joinSchemas(hidden)));
  }

  private scalar(shape: Shape, site: Site, choices?: JsonObject): JsonObject {
    const start = startOf(shape);
    // JSON Forms asserts `format` and the sources do not, so it is kept as a note.
    const format = shape.kind === "string" ? shape.merged.data("format") : undefined;
    const isConstant = shape.merged.has("const") && shape.values?.length === 1;
    const schema: JsonObject = {
      ...annotationsOf(site),
      ...typeKeyword(shape),
      ...(isConstant && { const: shape.values?.[0] as Json }),
      ...choices,
      ...(start && { default: start.value }),
      ...(format !== undefined && { "x-format": format }),
    };
    return this.finish(schema, shape, [this.boundsOf(shape)]);
  }
}
