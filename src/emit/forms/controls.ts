import { warning } from "../../diagnostics/diagnostic.js";
import { fieldNameOf } from "../../form-data/field-names.js";
import { escapeToken } from "../../json/pointer.js";
import type { Json, JsonObject } from "../../json/value.js";
import { listLabels } from "../labels.js";
import { assemble } from "./assemble.js";
import { Checks } from "./checks.js";
import { Definitions } from "./definitions.js";
import type { Dispatcher } from "./dispatcher.js";
import type { Field } from "./fields.js";
import type { View } from "./site.js";
import { usualWidget, WIDGETS } from "./widgets.js";

/** A longer description shows only while its field has the focus. */
const SHORT_HELP = 140;

export interface Control {
  field: Field;
  element: JsonObject;
}

function widgetOptions(views: Dispatcher, { name, hints }: Field, { schema }: View): JsonObject | undefined {
  const asked = WIDGETS.get(hints.widget ?? "");
  if (asked?.suits(schema)) return asked.options;
  if (asked) {
    const message = `the widget "${hints.widget}" needs ${asked.needs}, which "${name}" is not`;
    views.diagnostics.push(warning("invalid-ui-hint", message, hints.place));
  }
  return WIDGETS.get(usualWidget(schema) ?? "")?.options;
}

/** Shows a conditional property in its cases, and whenever it has a value. */
function ruleOf({ name, conditions = [] }: Field): JsonObject | undefined {
  if (conditions.length === 0) return undefined;
  const definitions = new Definitions();
  const checks = new Checks(definitions, false);
  const cases: Json[] = [checks.required([name])];
  for (const { test, holds } of conditions) {
    if (!test) return undefined;
    cases.push(holds ? checks.of(test) : { not: checks.of(test) });
  }
  const { schema } = assemble(definitions, { anyOf: cases });
  return { rule: { effect: "SHOW", condition: { scope: "#", schema, failWhenUndefined: true } } };
}

export function controlOf(views: Dispatcher, field: Field, view: View): Control {
  views.controls++;
  const { name, label, conditions, isRequired } = field;
  const scope = `#${conditions ? "/else" : ""}/properties/${escapeToken(fieldNameOf(name))}`;
  const { description, type } = view.schema;
  const showsHelp = typeof description === "string" && description.length <= SHORT_HELP;
  const options: JsonObject = {
    ...widgetOptions(views, field, view),
    ...(showsHelp && !view.hasTabs && type !== "object" && type !== "array" && { showUnfocusedDescription: true }),
    ...view.options,
  };
  // JSON Forms marks a field as required only if `required` has its key.
  const starred = isRequired ? `${label} *` : label;
  const control = {
    type: "Control",
    scope,
    label: fieldNameOf(name) === name ? label : starred,
    ...(Object.keys(options).length > 0 && { options }),
  };
  const element: JsonObject = view.hasTabs ? { type: "Group", label: starred, elements: [control] } : control;
  return { field, element: { ...element, ...ruleOf(field) } };
}

/** The controls in their order, with those of which one is required in a group that says so. */
export function layOut(controls: readonly Control[]): JsonObject[] {
  const placed = new Set<Control>();
  return controls.flatMap<JsonObject>((control) => {
    if (placed.has(control)) return [];
    const { oneOfRequired } = control.field;
    const together = controls.filter(({ field }) => oneOfRequired && field.oneOfRequired === oneOfRequired);
    if (together.length < 2) return control.element;
    for (const member of together) placed.add(member);
    const labels = together.map(({ field }) => field.label);
    return {
      type: "Group",
      label: `${listLabels(labels, " or ")} *`,
      elements: together.map(({ element }) => element),
    };
  });
}
