import type { Json, JsonObject } from "../../json/value.js";
import { isFreeText } from "./alternatives.js";
import type { Dispatcher } from "./dispatcher.js";
import { type EffectiveSchema, effectiveOf } from "./effective-schema.js";
import { distinctJson } from "./outline.js";
import { rulesOf } from "./rules.js";
import { annotationsOf, type Site } from "./site.js";
import { givenTitle } from "./type-titles.js";

const MAX_OPTION = 200;

/** The plain values that an effective schema allows, where a list of them says all that it does. */
function listedValues(views: Dispatcher, effective: EffectiveSchema): Json[] | undefined {
  const values = effective.values ?? (effective.kind === "null" ? [null] : undefined);
  if (!values?.every((value) => value === null || typeof value !== "object")) return undefined;
  return [views.boundsOf(effective), ...rulesOf(views.checks, effective)].every((rule) => rule === true)
    ? values
    : undefined;
}

/** One drop-down for alternatives that are all constants, or a text box with suggestions if one is free text. */
export function choiceView(
  views: Dispatcher,
  alternatives: readonly EffectiveSchema[],
  site: Site,
): JsonObject | undefined {
  const text = alternatives.find(isFreeText);
  const listed = alternatives.filter((effective) => effective !== text);
  const lists = listed.map((effective) => listedValues(views, effective));
  const [first] = listed;
  if (!first || lists.includes(undefined)) return undefined;

  const values = distinctJson(lists.flatMap((list) => list ?? []));
  const types = [...new Set(alternatives.flatMap((effective) => effective.types ?? []))];
  const written = effectiveOf(first.node).annotation("default");
  const hasDefault = written !== undefined && (values.includes(written) || (!!text && typeof written === "string"));
  const head = { ...annotationsOf(site), ...(hasDefault && { default: written }) };
  if (text) {
    return types.length > 1 ? undefined : { ...head, anyOf: [{ type: "string", enum: values }, { type: "string" }] };
  }
  const named = listed.filter(({ values, narrowing }) => values?.length === 1 && narrowing.taken.length > 0);
  const titles = new Map(
    named.reverse().map((effective) => [effective.values?.[0], givenTitle(effective, MAX_OPTION)]),
  );
  const titleOf = (value: Json): string | undefined => titles.get(value);
  const type = types.length === 1 && { type: types[0] as string };
  if (type && !values.some(titleOf)) return { ...head, ...type, enum: values };
  return { ...head, ...type, oneOf: values.map((value) => ({ const: value, title: titleOf(value) ?? String(value) })) };
}
