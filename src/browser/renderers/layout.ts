import { listOf } from "../../form-data/matches.js";
import { splitPointer } from "../../json/pointer.js";
import { isObject, type Json, type JsonObject, member } from "../../json/value.js";
import { ANYTHING, type FormSchema, type Member, textOf } from "./form-schema.js";

/** A member as the UI schema lays it out. */
export interface Placed extends Member {
  options?: JsonObject;
  /** Its control and the groups around that, which may have rules. */
  elements: JsonObject[];
}

/** The keys that a control's scope leads through. */
export const stepsOf = (control: Json): string[] =>
  splitPointer(
    String(member(control, "scope")).replace(/^#/, "").replaceAll("/else/properties/", "/properties/"),
  ).filter((_, index) => index % 2 === 1);

/** The controls under an element, each with the elements that lead to it. */
export function controlsIn(element: Json | undefined, above: JsonObject[] = []): JsonObject[][] {
  if (!isObject(element)) return [];
  if (element.type === "Control") return [[...above, element]];
  return listOf(element.elements).flatMap((inner) => controlsIn(inner, [...above, element]));
}

/** The members that have a field: those of the layout, or without one those that the schema shows. */
export function placedIn(form: FormSchema, view: JsonObject, layout: Json | undefined): Placed[] {
  const members = form.membersOf(view);
  if (!isObject(layout)) return members.filter(({ isShown }) => isShown).map((it) => ({ ...it, elements: [] }));
  return controlsIn(layout).flatMap((elements) => {
    const control = elements.at(-1) as JsonObject;
    const [step] = stepsOf(control);
    const found = members.find(({ key, name }) => step === key || step === name);
    if (!found) return [];
    const written = textOf(control.label) ?? textOf(member(control.label, "text"));
    const label = written?.replace(/ \*$/, "") ?? found.label;
    const isRequired = found.isRequired || written?.endsWith(" *") === true;
    return { ...found, label, isRequired, options: isObject(control.options) ? control.options : ANYTHING, elements };
  });
}
