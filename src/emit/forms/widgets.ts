import { type JsonObject, member } from "../../json/value.js";

interface Widget {
  options: JsonObject;
  /** What the field has to be. */
  needs: string;
  suits(view: JsonObject): boolean;
}

const is = (view: JsonObject, type: string): boolean => [view.type].flat().includes(type);
const isChoice = (view: JsonObject): boolean =>
  view.enum !== undefined || member(member(view.oneOf, "0"), "const") !== undefined;

const forText = (options: JsonObject): Widget => ({
  options,
  needs: "a free text",
  suits: (view) => is(view, "string") && !isChoice(view),
});
const forChoice = (options: JsonObject): Widget => ({ options, needs: "a choice of constants", suits: isChoice });
const forFlag = (options: JsonObject): Widget => ({ options, needs: "a boolean", suits: (it) => is(it, "boolean") });

/** The values of `x-ui.widget`, with the options of the Material renderers that they stand for. */
export const WIDGETS: ReadonlyMap<string, Widget> = new Map([
  ["text", forText({})],
  ["textarea", forText({ multi: true })],
  ["multiline", forText({ multi: true })],
  ["password", forText({ format: "password" })],
  ["date", forText({ format: "date" })],
  ["time", forText({ format: "time" })],
  ["date-time", forText({ format: "date-time" })],
  ["radio", forChoice({ format: "radio" })],
  ["select", forChoice({ autocomplete: false })],
  ["checkbox", forFlag({})],
  ["toggle", forFlag({ toggle: true })],
  [
    "slider",
    {
      options: { slider: true },
      needs: "a number with a minimum, a maximum and a default",
      suits: (view) => ["minimum", "maximum", "default"].every((keyword) => view[keyword] !== undefined),
    },
  ],
]);

const LONG_TEXT = 256;

/** The widget of a field whose author names none. */
export function usualWidget(view: JsonObject): string | undefined {
  if (!is(view, "string") || isChoice(view)) return undefined;
  const format = view["x-format"];
  if (format === "date" || format === "date-time") return format;
  const isProse = /\b(description|abstract|summary|comment|notes?)$/i.test(String(view.title));
  return isProse || Number(view.maxLength) > LONG_TEXT ? "textarea" : undefined;
}
