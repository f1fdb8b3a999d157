import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import { isObject, type Json, type JsonObject } from "../../json/value.js";
import type { SchemaNode } from "../../schema/node.js";
import { constraintsOf } from "../../schema/same-schema.js";
import { alternativesOf, isScalar } from "./alternatives.js";
import { Checks, joinSchemas } from "./checks.js";
import { Definitions } from "./definitions.js";
import type { Dispatcher } from "./dispatcher.js";
import { BOUNDS } from "./drawn-keywords.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { listView } from "./list-view.js";
import { objectView } from "./object-view.js";
import { distinctJson, typeKeyword } from "./outline.js";
import { rulesOf } from "./rules.js";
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
    const effective = effectiveOf(node);
    if (this.isFull) return { schema: { ...annotationsOf(site), ...BLANK, ...unseen(this.checks.of(node)) } };
    return unionView(this, alternativesOf(effective), {
      ...site,
      description: descriptionOf(effective) ?? site.description,
    });
  }

  /** The view of one alternative. */
  single(effective: EffectiveSchema, site: Site): View {
    if (effective.values?.every((value) => !isObject(value) && !Array.isArray(value)) && effective.kind !== "null") {
      return { schema: this.scalar(effective, site, { enum: distinctJson(effective.values) }) };
    }
    if (isScalar(effective)) return { schema: this.scalar(effective, site) };
    if (effective.kind === "object" && !effective.values) return objectView(this, effective, site);
    if (effective.kind === "array" && !effective.values) return listView(this, effective, site);
    const all = this.checks.keywords(effective.merged, constraintsOf(effective.merged));
    const rules = joinSchemas([typeKeyword(effective), all, ...rulesOf(this.checks, effective)]);
    return { schema: { ...annotationsOf(site), ...BLANK, ...unseen(rules) } };
  }

  /** A reference to the view of one alternative, for a tab or a row. */
  shared(effective: EffectiveSchema, site: Site = {}): JsonObject {
    const name = `${site.label ?? ""} ${typeTitle(effective)}`;
    const notes = ["default", ...FLAGS].map((keyword) => effective.annotation(keyword));
    const key = `view ${effective.key} ${JSON.stringify([name, site, notes, !effective.narrowing.subtype])}`;
    const write = (): Json => this.definitions.standAlone(this.single(effective, site).schema);
    return this.definitions.pin(this.definitions.use(key, name, write));
  }

  /** The bounds of an effective schema's own type. For an effective schema without a type, every keyword that `drawn` does not name. */
  boundsOf(effective: EffectiveSchema, drawn: readonly string[] = []): Json {
    const ofTypes = effective.types?.flatMap((type) => BOUNDS[type === "integer" ? "number" : type] ?? []);
    return this.checks.keywords(
      effective.merged,
      ofTypes ?? constraintsOf(effective.merged).filter((it) => !drawn.includes(it)),
    );
  }

  /** Adds what only validates to a view: in the open where JSON Forms ignores it, and hidden where it would not. */
  finish(schema: JsonObject, effective: EffectiveSchema, rules: Json[]): JsonObject {
    const hidden: Json[] = [];

    const fits = (key: string): boolean => HARMLESS.has(key) && !(key in schema);
    for (const rule of distinctJson([...rules, ...rulesOf(this.checks, effective)].filter((it) => it !== true))) {
      if (isObject(rule) && Object.keys(rule).every(fits)) Object.assign(schema, rule);
      else hidden.push(rule);
    }
    for (const flag of FLAGS) if (effective.annotation(flag) === true) schema[flag] = true;
    return Object.assign(schema, unseen(joinSchemas(hidden)));
  }

  private scalar(effective: EffectiveSchema, site: Site, choices?: JsonObject): JsonObject {
    const start = startOf(effective);
    // JSON Forms asserts `format` and the sources do not, so it is kept as a note.
    const format = effective.kind === "string" ? effective.merged.data("format") : undefined;
    const isConstant = effective.merged.has("const") && effective.values?.length === 1;
    const schema: JsonObject = {
      ...annotationsOf(site),
      ...typeKeyword(effective),
      ...(isConstant && { const: effective.values?.[0] as Json }),
      ...choices,
      ...(start && { default: start.value }),
      ...(format !== undefined && { "x-format": format }),
    };
    return this.finish(schema, effective, [this.boundsOf(effective)]);
  }
}
