import { type Diagnostic, warning } from "../../diagnostics/diagnostic.js";
import type { Place } from "../../diagnostics/place.js";
import { didYouMean, nearest } from "../../diagnostics/suggest.js";
import { joinPointer } from "../../json/pointer.js";
import { previewJson } from "../../json/stringify.js";
import { entriesOf, isObject, type Json } from "../../json/value.js";
import type { EffectiveSchema } from "./effective-schema.js";
import { WIDGETS } from "./widgets.js";

/** What an author says about a property with `x-ui`. */
export interface Hints {
  tab?: string;
  order?: number;
  label?: string;
  widget?: string;
  hidden?: boolean;
  /** Where the last of them is written. */
  place?: Place;
}

const aText = { what: "a text", test: (value: Json) => typeof value === "string" && value.trim() !== "" };
const aFlag = { what: "true or false", test: (value: Json) => typeof value === "boolean" };

const KEYS = new Map([
  ["tab", aText],
  ["order", { what: "a number", test: (value: Json) => typeof value === "number" }],
  ["label", aText],
  ["widget", { what: `one of ${[...WIDGETS.keys()].join(", ")}`, test: (value: Json) => WIDGETS.has(value as string) }],
  ["hidden", aFlag],
  ["hide", aFlag],
]);

/** The hints of all the parts of a property; the nearest wins, key by key. */
export function readHints({ parts }: EffectiveSchema): { hints: Hints; faults: Diagnostic[] } {
  const hints: Record<string, unknown> = {};
  const faults: Diagnostic[] = [];
  for (const part of parts) {
    const written = part.data("x-ui");
    if (!isObject(written)) continue;
    const { document, pointer } = part.origin;
    hints.place = part.place("x-ui");
    for (const [key, value] of entriesOf(written)) {
      const expects = KEYS.get(key);
      const place = (): Place => document.place(joinPointer(joinPointer(pointer, "x-ui"), key));
      if (!expects) {
        const hint = didYouMean(nearest(key, KEYS.keys())) ?? "it takes tab, order, label, widget and hidden";
        faults.push(warning("invalid-ui-hint", `x-ui has no key "${key}"`, { ...place(), hint }));
      } else if (expects.test(value)) hints[key === "hide" ? "hidden" : key] = value;
      else
        faults.push(warning("invalid-ui-hint", `x-ui.${key} is ${expects.what}, not ${previewJson(value)}`, place()));
    }
  }
  return { hints, faults };
}
