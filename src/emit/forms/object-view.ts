import { info, warning } from "../../diagnostics/diagnostic.js";
import { CONSTANT, fieldNameOf, REAL_NAME } from "../../form-data/field-names.js";
import { isObject, type Json, type JsonObject, objectFrom } from "../../json/value.js";
import { soleEffectiveOf } from "./alternatives.js";
import { type Control, controlOf, layOut } from "./controls.js";
import type { Dispatcher } from "./dispatcher.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { guardsOf } from "./exclusions.js";
import { type Field, fieldsOf, hasEditor } from "./fields.js";
import { typeKeyword } from "./outline.js";
import { withMarkedFields } from "./rules.js";
import { annotationsOf, BLANK, type Site, unseen, type View } from "./site.js";
import { startOf } from "./start-values.js";

/** A UI schema has no references, so it repeats each type at each use, and has to end somewhere. */
const MAX_LAID_OUT_DEPTH = 4;
const MAX_CONTROLS = 600;

const DRAWN = ["properties", "patternProperties", "additionalProperties", "required"];

function report(views: Dispatcher, field: Field, isLaidOut: boolean): void {
  const { name, node, hints } = field;
  views.diagnostics.push(...field.faults);
  if (hints.hidden && field.isRequired && field.constant === undefined && !startOf(effectiveOf(node))) {
    const message = `"${name}" is required, hidden and has no default, so the form cannot give a valid record`;
    views.diagnostics.push(warning("invalid-ui-hint", message, hints.place));
  }
  if (hints.widget !== undefined && !isLaidOut) {
    const message = `"${name}" gets its usual widget where it stands on a union's tab or deep in the form`;
    views.diagnostics.push(info("form-limit", message, hints.place));
  }
  if (!field.isShown && field.constant === undefined && !name.startsWith("@") && !hints.hidden) {
    const message = `"${name}" declares no properties, so the form has no field for it; its value is kept`;
    if (!effectiveOf(node).isImpossible && !hasEditor(node))
      views.diagnostics.push(info("form-limit", message, node.place()));
  }
}

function constantNotes({ constant, node }: Field): JsonObject {
  if (constant !== undefined) return { default: constant, [CONSTANT]: true };
  const sole = soleEffectiveOf(node);
  const start = sole && sole.kind !== "object" ? startOf(sole) : undefined;
  return start ? { default: start.value } : {};
}

/** JSON Forms makes up no control for a property whose type it cannot see. */
function withoutControl(views: Dispatcher, field: Field): Json {
  const rules = views.checks.of(field.node);
  if (rules === false) return false;
  const isConst = isObject(rules) && Object.keys(rules).join() === "const";
  return { ...constantNotes(field), ...(isConst ? rules : unseen(rules)) };
}

/** The schemas of an object's properties, and the controls for them where the UI schema lays them out. */
class Members {
  readonly properties = new Map<string, Json>();
  /** Dispatcher that are drawn and do not validate. */
  readonly drawnOnly = new Map<string, Json>();
  readonly controls: Control[] = [];

  constructor(
    private readonly views: Dispatcher,
    private readonly effective: EffectiveSchema,
    private readonly site: Site,
  ) {
    for (const field of fieldsOf(effective)) this.add(field);
  }

  private add(field: Field): void {
    const { views, site } = this;
    const { name, conditions, isShown } = field;
    const key = isShown ? fieldNameOf(name) : name;
    report(views, field, site.within !== undefined);
    if (!conditions && !(isShown && key === name)) this.properties.set(name, this.hidden(field));
    if (!isShown) return;
    const renamed = key !== name && { [REAL_NAME]: name };
    // `@list` and `@set` only wrap the value of the property that holds them.
    const label = /^@(list|set)$/.test(name) ? (site.label ?? field.label) : field.label;
    const inner: Site = { label, isOptional: !field.isRequired };
    if (site.within) {
      const view = views.of(field.node, { ...inner, within: this.withinFor(field), hasLabel: true });
      const constant = field.constant !== undefined && constantNotes(field);
      (conditions ? this.drawnOnly : this.properties).set(key, { ...view.schema, ...constant, ...renamed });
      this.controls.push(controlOf(views, { ...field, label }, view));
    } else if (!conditions || this.isOpen) {
      const isLenient = conditions && true;
      const build = (): Json => ({ ...views.of(field.node, { ...inner, isLenient }).schema, ...renamed });
      const id = `field ${field.node.id} ${JSON.stringify([key, inner, isLenient])}`;
      this.properties.set(key, views.definitions.use(id, `${label} field`, build));
    }
  }

  /** Whether listing one more name in `properties` changes no verdict. */
  private get isOpen(): boolean {
    const rest = this.effective.merged.child("additionalProperties");
    return !rest || rest.always === true;
  }

  private withinFor({ node }: Field): readonly EffectiveSchema[] | undefined {
    const within = [...(this.site.within ?? []), this.effective];
    const sole = soleEffectiveOf(node);
    const target = sole?.kind === "array" ? soleEffectiveOf(sole.items) : sole;
    const isTooFar = within.length >= MAX_LAID_OUT_DEPTH || this.views.controls > MAX_CONTROLS;
    return isTooFar || within.some(({ key }) => key === target?.key) ? undefined : within;
  }

  private hidden(field: Field): Json {
    const { views } = this;
    if (!this.site.within || effectiveOf(field.node).isImpossible) {
      const id = `hidden ${field.node.id} ${field.name} ${field.constant === undefined}`;
      return views.definitions.use(id, `${field.name} field`, () => withoutControl(views, field));
    }
    // It stays drawable for an author's own UI schema.
    const within = this.withinFor(field);
    return { ...views.of(field.node, { label: field.label, within }).schema, ...constantNotes(field) };
  }
}

/**
 * JSON Forms shows the errors of all a union's tabs on the open one. Two kinds of tab would mark fields that are not
 * missing, so they report only when the value is theirs: a subtype, and a bare reference.
 */
function ownValuesOf(effective: EffectiveSchema, { within, label }: Site): Json | undefined {
  if (within || label !== undefined || effective.required.length === 0 || effective.types?.join() !== "object")
    return undefined;
  if (effective.narrowing.subtype) return guardsOf(effective)[0];
  return [...effective.properties.keys()].join() === "@id" ? { maxProperties: 0 } : undefined;
}

/** @returns the controls too, for a caller that lays them out itself */
export function objectView(views: Dispatcher, effective: EffectiveSchema, site: Site): View & { controls: Control[] } {
  const { properties, drawnOnly, controls } = new Members(views, effective, site);
  const ownValues = ownValuesOf(effective, site);
  const isConstant = (name: string): boolean =>
    fieldsOf(effective).some((it) => it.name === name && it.constant !== undefined);
  const required = effective.required.filter((name) => fieldNameOf(name) === name && (!ownValues || isConstant(name)));
  const schema: JsonObject = {
    ...annotationsOf(site),
    ...typeKeyword(effective),
    ...(properties.size > 0 ? { properties: objectFrom(properties) } : !effective.types && BLANK),
    ...views.checks.otherMembers(effective.merged),
    ...(required.length > 0 && { required: [...new Set(required)] }),
  };
  const others = views.checks.required(effective.required.filter((name) => !required.includes(name)));
  const rule =
    ownValues && isObject(others)
      ? { if: ownValues, then: { type: "object", ...others }, else: others }
      : withMarkedFields(others);
  views.finish(schema, effective, [views.boundsOf(effective, DRAWN), rule]);
  // The `else` of `if: true` never validates, and a control's scope can point into it.
  if (drawnOnly.size > 0) Object.assign(schema, { if: true, else: { properties: objectFrom(drawnOnly) } });
  if (!site.within) return { schema, controls };
  const isWrapper = controls.length === 1 && controls[0]?.field.label === site.label;
  const frame =
    site.label === undefined || isWrapper ? { type: "VerticalLayout" } : { type: "Group", label: site.label };
  return { schema, controls, options: { detail: { ...frame, elements: layOut(controls) } as JsonObject } };
}
