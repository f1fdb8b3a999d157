import { joinPointer, valueAt } from "../json/pointer.js";
import type { Json } from "../json/value.js";

/** The pointer of the first match of a JSONPath made of names and indices. */
export async function selectByJsonPath(value: Json, path: string): Promise<{ pointer?: string; fault?: string }> {
  const steps = path.replace(/^\$/, "");
  const matches = [...steps.matchAll(/(?:^|\.)([^.[\]*]+)|\[(\d+)\]|\['([^']*)'\]|\["([^"]*)"\]/gy)];
  if (matches.map(([text]) => text).join("") !== steps) return { fault: "json-path may hold only names and indices" };
  const pointer = joinPointer("", ...matches.map((match) => match.slice(1).find((it) => it !== undefined) ?? ""));
  return valueAt(value, pointer) === undefined ? {} : { pointer };
}
